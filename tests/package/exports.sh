#!/usr/bin/env bash
# A shared library exports what its headers declare for users and for the layers above: all of it,
# and nothing else.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

unpack '*'

symbols() {
    nm --defined-only --extern-only --demangle "$@" | sed -n 's/^[0-9a-f]* . //p' | sort -u
}

# check_exports LAYER LIBRARY. The static library tells which of the headers' words are defined.
check_exports() {
    # A macro declares nothing, so its continuation lines go with it.
    find "$prefix/include/ssk/$1" "$source_dir"/*/internal -path "*/ssk/$1/*.h" -exec cat {} + |
        sed -z 's/\\\n//g' | grep -v '^#' |
        "$CC" -x c -fpreprocessed -E -P -w - >text
    symbols --dynamic "$2" >exported
    symbols "$libdir/libssk-$1.a" >defined
    grep -oE '\w+' text | sort -u | comm -12 - defined >declared
    [[ -s declared ]] || fail "ssk-$1 declares nothing"

    # A public C++ class brings its members, its tables and its thunks.
    sed -nE 's/^(class|struct) (Ssk\w+)( .*[^;])?$/^([a-zA-Z -]+ (for|to) )?ns3::\2($|::)/p' text >classes
    { grep -vEf classes exported || true; } | diff declared -
}

for library in "$libdir"/libssk-*.so; do
    layer=${library##*/libssk-}
    layer=${layer%.so}
    expect "SONAME.*\[libssk-$layer\.so\.$SOVERSION\]" readelf --dynamic "$library"
    check_exports "$layer" "$library" || fail "ssk-$layer: < is declared only, > is exported only"
done

echo 'int ssk_leak(void) { return 0; }' >leak.c
"$CC" -shared -fPIC -o leaky.so leak.c -Wl,--whole-archive "$libdir/libssk-core.a" -Wl,--no-whole-archive
expect_failure '^> ssk_leak$' check_exports core leaky.so
