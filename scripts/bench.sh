#!/usr/bin/env bash
# Installs the peers, builds the benchmarks in build/, and runs them. Arguments go to run.py.
set -euo pipefail
cd "$(dirname "$0")/.."

# NumPy would be no fair peer on the reference BLAS.
scripts/install-deps.sh build engines bench blas
cmake -S . -B build -DCMAKE_BUILD_TYPE=Release -DSSK_SANITIZE= -DSSK_BUILD_TESTS=ON -DSSK_BUILD_BENCH=ON
cmake --build build --parallel "$(nproc)"
/usr/bin/python3 -B tests/bench/run.py build "$@"
