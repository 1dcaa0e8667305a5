#!/usr/bin/env bash
# Makes the .deb packages, and checks their names and dependencies.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

rm -rf "$BUILD_DIR/packages"
cpack --config "$BUILD_DIR/CPackConfig.cmake"

expected=(ssksim "libssk$SOVERSION" libssk-dev)
for part in $PARTS; do
    expected+=("ssksim-$part")
    [[ $part == mpi ]] || expected+=("libssk-$part-$SOVERSION" "libssk-$part-dev")
done
declare -A depends
mkdir debs
for deb in "$BUILD_DIR"/packages/*.deb; do
    package=$(dpkg-deb --field "$deb" Package)
    depends[$package]=" $(dpkg-deb --field "$deb" Depends | sed -E 's/\([^)]*\)//g; s/[,|]/ /g') "
    dpkg-deb --extract "$deb" "debs/$package"
    expect 'Permission is hereby granted' cat "debs/$package/usr/share/doc/$package/copyright"
done
diff <(printf '%s\n' "${expected[@]}" | sort) <(printf '%s\n' "${!depends[@]}" | sort)

# What dpkg-shlibdeps reads when another package is built against ours.
for deb in "$BUILD_DIR"/packages/libssk*"$SOVERSION"_*.deb; do
    package=$(dpkg-deb --field "$deb" Package)
    diff <(dpkg-deb --info "$deb" shlibs | sort) <(find "debs/$package" -name "*.so.$SOVERSION" -printf '%f\n' |
        sed "s/\.so\./ /; s/\$/ $package (>= $VERSION)/" | sort)
done

shared=$(find debs ! -type d -printf '%P\n' | cut -d / -f 2- | sort | uniq -d)
[[ -z $shared ]] || fail "in two packages: $shared"

# Prints the libraries that the code in a folder loads.
needed() {
    find "$1" -type f \( -name '*.so*' -o -executable \) -exec readelf --dynamic {} + |
        sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' | sort -u
}

# Lines of `PACKAGE: PATH`, for our libraries and the system's.
find debs -name '*.so*' -printf '%P\n' | sed 's|/|: /|' >holders
dpkg-query --search '*/lib*.so.*' >>holders

# Succeeds if a package holds a library, or depends on one that does, directly or through ours.
reaches() {
    local next
    grep -qxF "$1" <<<"$2" && return
    for next in ${depends[$1]:-}; do
        reaches "$next" "$2" && return
    done
    return 1
}

for package in "${!depends[@]}"; do
    libraries=$(needed "debs/$package")
    [[ -n $libraries || $package == *-dev ]] || fail "$package holds no code"
    for library in $libraries; do
        owners=$(grep "/${library//./\\.}\$" holders | cut -d : -f 1)
        reaches "$package" "$owners" || fail "$package lacks a dependency for $library"
    done
done

for package in ssksim "libssk$SOVERSION" libssk-dev; do
    [[ ! ${depends[$package]} =~ ns3|simgrid|mpi|stdc ]] || fail "$package needs${depends[$package]}"
done
for package in ssksim "libssk$SOVERSION"; do
    matio=$(grep -o 'libmatio[^ ,]*' <<<"${depends[$package]}") || fail "$package cannot read .mat files"
    expect '/libmatio\.so\.' dpkg-query --listfiles "$matio"
    zip=$(grep -o 'libzip[^ ,]*' <<<"${depends[$package]}") || fail "$package cannot read .npz files"
    expect '/libzip\.so\.' dpkg-query --listfiles "$zip"
done
for part in $PARTS; do
    reaches "ssksim-$part" ssksim || fail "ssksim-$part does not depend on ssksim"
done
