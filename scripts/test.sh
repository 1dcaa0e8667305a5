#!/usr/bin/env bash
# Installs the engines and the tests' tools, builds everything in build/, and runs all tests.
# Arguments go to CMake. It fails if an adapter or MPI cannot be built, unless an argument such as
# -DSSK_WITH_NS3=OFF turns that part off.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-deps.sh build plot engines package test
cmake -S . -B build -DSSK_BUILD_TESTS=ON -DSSK_REQUIRE_PARTS=ON "$@"
cmake --build build --parallel "$(nproc)"
cd build
ctest --parallel "$(nproc)" --output-on-failure --no-tests=error
