#!/usr/bin/env bash
# The packages of ns-3: the engine, a script by CMake, and a C program by pkg-config.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

unpack '*'
examples=$source_dir/adapters/ns3/examples

build_outside -DPROGRAM="$examples/udp_link.cc" -DLIBRARY=ns3 -DCOMPONENT=ns3 -DLANGUAGES=CXX
is_shared outside/shared
for program in outside/{shared,static}; do
    expect '^100 of 100 arrived' "$program" --ns3::SskNetDevice::Pilots=2
    expect '^0 of 100 arrived' "$program" --distance=5000
done
build_with_pkg_config walk_away "$CC" "$examples/walk_away.c" ssk-ns3
./walk_away | diff - <("$BUILD_DIR/adapters/ns3/walk_away")

rm -rf outside
expect_failure 'needs CXX' build_outside -DCOMPONENT=ns3

mv "$prefix" moved
check_example "$scratch/moved" --engine ns3
