# shellcheck shell=bash
# Read by every test here. CTest sets BUILD_DIR, VERSION, SOVERSION, PARTS (the optional ones
# built), CC and CXX.
set -Eeuo pipefail
shopt -s inherit_errexit
trap 'echo "${BASH_SOURCE[0]}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
export LC_ALL=C

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
source_dir=${here%/tests/package}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
prefix=$scratch/root/usr

# Lets the tests that build the whole tree share their objects. Each must put the sources in
# ssk-src and build in ssk-build beside it, as FetchContent does.
share_objects() {
    export CMAKE_C_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$scratch CCACHE_DIR=$BUILD_DIR/shared-objects
}

fail() {
    echo "$*" >&2
    exit 1
}

# expect PATTERN COMMAND...: it succeeds, and prints a line that matches.
expect() {
    local printed
    printed=$("${@:2}" 2>&1) || fail "${*:2} failed: $printed"
    grep -Eq -- "$1" <<<"$printed" || fail "${*:2} printed no '$1' in: $printed"
}

# expect_failure PATTERN COMMAND...: it fails, and prints a line that matches.
expect_failure() {
    local printed
    if printed=$("${@:2}" 2>&1); then
        fail "${*:2} did not fail: $printed"
    fi
    grep -Eq -- "$1" <<<"$printed" || fail "${*:2} printed no '$1' in: $printed"
}

# Extracts into $prefix the build's packages whose names match one of these patterns.
unpack() {
    local pattern
    for pattern in "$@"; do
        find "$BUILD_DIR/packages" -maxdepth 1 -name "${pattern}_${VERSION}_*.deb" -print0 |
            xargs -0 -I DEB dpkg-deb --extract DEB "$scratch/root"
    done
    libdir=$(find "$prefix" -name 'libssk-core.so.*' -printf '%h' -quit)
    export PKG_CONFIG_PATH=$libdir/pkgconfig
}

# Commits the source tree as it is now to a repository of its own, and prints that one's URL.
publish() {
    local git=(git -C "$source_dir" --git-dir="$scratch/origin.git" --work-tree="$source_dir")
    git init --quiet --bare "$scratch/origin.git"
    "${git[@]}" symbolic-ref HEAD refs/heads/main
    echo "/${BUILD_DIR#"$source_dir"/}/" >"$scratch/ignored"
    "${git[@]}" -c core.excludesFile="$scratch/ignored" add --all
    "${git[@]}" -c user.name=test -c user.email= -c commit.gpgSign=false commit --quiet -m Snapshot
    echo "file://$scratch/origin.git"
}

# The program under a prefix must give the build tree's results for an example that came with it.
check_example() {
    local options=(--set duration=1s --set replications=2 --format csv)
    "$BUILD_DIR/ssksim" run "$source_dir/scenarios/sensor-star.yaml" "${options[@]}" \
        --out "$(mktemp -d -p "$scratch")" >expected.csv
    "$1/bin/ssksim" run "$1/share/ssksim/scenarios/sensor-star.yaml" "${options[@]}" "${@:2}" \
        --out "$(mktemp -d -p "$scratch")" >found.csv
    expect goodput cat found.csv
    diff expected.csv found.csv
}

# Configures the project in outside/ against $prefix, with these options, and builds it in ./outside.
build_outside() {
    cmake -S "$here/outside" -B outside -DCMAKE_PREFIX_PATH="$prefix" "$@"
    cmake --build outside
}

# build_with_pkg_config PROGRAM COMPILER SOURCE MODULE
build_with_pkg_config() {
    local flags
    flags=$(pkg-config --cflags --libs "$4")
    read -ra flags <<<"$flags"
    "$2" "$3" -o "$1" "${@:5}" "${flags[@]}" -Wl,-rpath,"$libdir"
}

# snippet PAGE WORD: prints the fenced block of a page in docs/ that holds the word.
snippet() {
    awk -v RS='```' -v word="$2" 'NR % 2 == 0 && index($0, word) { sub(/^[a-z]*\n/, ""); print; found++ }
        END { exit found != 1 }' "$source_dir/docs/$1" || fail "$1 has not just one block with '$2'"
}

# build_as_documented WORD OPTION...: builds manual/my_simulator by the CMake block of library.md
# that holds the word.
build_as_documented() {
    snippet library.md "$1" >snippet.cmake
    cmake -S "$here/manual" -B manual -DSNIPPET="$PWD/snippet.cmake" \
        -DPROGRAM="$source_dir/examples/link.c" "${@:2}"
    cmake --build manual
    [[ $(manual/my_simulator) == "$("$BUILD_DIR/examples/example.link")" ]] || fail "the results differ"
}

# Whether a program loads a library of ours.
is_shared() {
    [[ $(readelf --dynamic "$1") == *'[libssk-'* ]]
}
