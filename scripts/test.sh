#!/usr/bin/env bash
# Installs the engines and the tests' tools, builds everything in build/, and runs all tests.
# Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-deps.sh build plot engines package test
cmake -S . -B build -DSSK_BUILD_TESTS=ON "$@"
cmake --build build --parallel "$(nproc)"
cd build
ctest --parallel "$(nproc)" --output-on-failure --no-tests=error
