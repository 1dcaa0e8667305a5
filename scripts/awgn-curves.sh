#!/usr/bin/env bash
# Makes the codes' AWGN curves again, which the miesm fidelity reads. Run it after a change to a
# decoder. It takes some ten minutes. The argument is a build folder with tests (default: build).
set -euo pipefail
cd "$(dirname "$0")/.."

build=${1:-build}
[[ -f $build/CMakeCache.txt ]] || cmake -S . -B "$build" -DSSK_BUILD_TESTS=ON
cmake --build "$build" --parallel "$(nproc)" --target awgn_curves
"$build/tests/awgn_curves" >"$build/awgn_table.c"
mv "$build/awgn_table.c" phy/src/code/awgn_table.c
