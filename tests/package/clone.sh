#!/usr/bin/env bash
# Built from a git URL without any optional part, the program outlives its source and build trees.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

share_objects
git clone --quiet "$(publish)" ssk-src
# Unoptimised, because that compiles faster and must give the same results.
CXX=/no/compiler cmake -S ssk-src -B ssk-build -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON
cmake --build ssk-build
cmake --install ssk-build --prefix "$scratch/first"
cpack --config ssk-build/CPackConfig.cmake
dpkg-deb --extract ssk-build/packages/ssksim_*.deb root
rm -rf ssk-src ssk-build origin.git

check_example "$prefix"
check_example "$scratch/first"
prefix="$scratch/moved here"
mv first "$prefix"
check_example "$prefix"
expect_failure 'install the package ssksim-ns3' "$prefix/bin/ssksim" run \
    "$prefix/share/ssksim/scenarios/single-link.yaml" --engine ns3

build_outside -DPROGRAM="$source_dir/examples/link.c" -DLIBRARY=phy
expect 'of 10000 frames lost' outside/shared
expect_failure 'component simgrid is not installed' build_outside -DCOMPONENT=simgrid
