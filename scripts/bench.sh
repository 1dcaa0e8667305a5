#!/usr/bin/env bash
# Installs the peers, builds the benchmarks in build/, and runs them. Arguments go to run.py.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-deps.sh build engines bench
cmake -S . -B build -DCMAKE_BUILD_TYPE=Release -DSSK_SANITIZE= -DSSK_BUILD_TESTS=ON -DSSK_BUILD_BENCH=ON
cmake --build build --parallel "$(nproc)"

# Release 0.1 is a peer too. A checkout without its history has no such column.
release=build/release-0.1
if [[ ! -d $release ]] && git cat-file -e 294e6f2 2>/dev/null; then
    mkdir "$release"
    git archive 294e6f2 | tar -x -C "$release"
fi
if [[ -d $release ]]; then
    cmake -S "$release" -B "$release/build" -DCMAKE_BUILD_TYPE=Release -DSSK_BUILD_TESTS=OFF -DSSK_INSTALL=OFF
    cmake --build "$release/build" --parallel "$(nproc)"
fi
/usr/bin/python3 -B tests/bench/run.py build "$@"
