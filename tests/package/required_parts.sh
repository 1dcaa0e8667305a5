#!/usr/bin/env bash
# A part that cannot be built is left out with a message, but stops scripts/test.sh.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

# Without a C++ compiler and pkg-config, no optional part can be built.
configure() {
    CXX=/no/compiler cmake -S "$source_dir" -B build -DSSK_BUILD_TESTS=OFF -DSSK_INSTALL=OFF \
        -DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON "$@"
}

required=$(grep -o -- '-DSSK_REQUIRE_PARTS=ON' "$source_dir/scripts/test.sh")
for part in "The ns-3 adapter" "The SimGrid adapter" MPI; do
    expect "$part is left out" configure -DSSK_REQUIRE_PARTS=OFF
    expect_failure "$part cannot be built" configure "$required"
done
expect 'Generating done' configure "$required" -DSSK_WITH_{NS3,SIMGRID,MPI}=OFF
