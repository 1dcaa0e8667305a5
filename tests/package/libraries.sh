#!/usr/bin/env bash
# C and C++ programs build against the packages by CMake and by pkg-config, shared and static.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

unpack "libssk$SOVERSION" libssk-dev

# check_ways SOURCE LAYER COMPILER LANGUAGES PATTERN
check_ways() {
    local program flags
    rm -rf outside
    build_outside -DPROGRAM="$1" -DLIBRARY="$2" -DLANGUAGES="$4"
    build_with_pkg_config shared "$3" "$1" "ssk-$2"
    flags=$(pkg-config --static --cflags --libs "ssk-$2" | sed -E 's/-l(ssk-\w+)/-l:lib\1.a/g')
    read -ra flags <<<"$flags"
    "$3" "$1" -o static "${flags[@]}"
    for program in {outside,.}/{shared,static}; do
        expect "$5" "$program" "$source_dir/scenarios/single-link.yaml"
        if is_shared "$program"; then
            [[ $program == */shared ]] || fail "$program is not static"
        else
            [[ $program == */static ]] || fail "$program is not shared"
        fi
    done
}

check_ways "$source_dir/examples/link.c" phy "$CC" C "^$("$BUILD_DIR/examples/example.link")\$"
check_ways "$here/outside/study.cc" scenarios "$CXX" CXX '^[1-9][0-9]* packets delivered$'

build_as_documented find_package -DCMAKE_PREFIX_PATH="$prefix"
ln -s "$source_dir/examples" examples
snippet library.md '--cflags' | bash -e
expect 'of 10000 frames lost' env LD_LIBRARY_PATH="$libdir" ./link

# At 10 m the SNR is 37 dB, so the program of the library's page loses none of its packets.
snippet library.md ssk_builtin_run >network.c
build_with_pkg_config network "$CC" network.c ssk-models
expect '^100 of 100 delivered$' ./network

expect "^$VERSION\$" pkg-config --modversion ssk-core
expect_failure 'component wifi does not exist' build_outside -DCOMPONENT=wifi
expect_failure 'component ns3 is not installed' build_outside -DCOMPONENT=ns3
expect_failure 'requested version "99"' build_outside -DCOMPONENT= -DWANTED=99
