#!/usr/bin/env bash
# Usage: scripts/fuzz.sh [SECONDS [NAME...]]
# Builds the fuzz targets in build-fuzz/, and runs each, or those named, for SECONDS (default 60).
# A target starts from tests/fuzz/seeds/NAME and tests/fuzz/NAME.dict, if they exist. What it learns
# stays in build-fuzz/corpus/NAME, and an input that fails in build-fuzz/findings.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD

seconds=${1:-60}
if [[ ! $seconds =~ ^[1-9][0-9]*$ ]]; then
    echo "Usage: $0 [SECONDS [NAME...]]" >&2
    exit 2
fi
names=("${@:2}")

scripts/install-deps.sh build clang
CC=clang CXX=clang++ cmake -S . -B build-fuzz -DSSK_BUILD_FUZZ=ON -DSSK_SANITIZE=address,undefined \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="-O1 -g -fsanitize=fuzzer-no-link" \
    -DSSK_BUILD_TESTS=OFF -DSSK_INSTALL=OFF -DSSK_WITH_NS3=OFF -DSSK_WITH_SIMGRID=OFF -DSSK_WITH_MPI=OFF
cmake --build build-fuzz --target fuzzers --parallel "$(nproc)"

cd build-fuzz
if ((${#names[@]} == 0)); then
    mapfile -t names < <(find fuzz -maxdepth 1 -type f -executable -printf '%f\n' | sort)
fi
if ((${#names[@]} == 0)); then
    echo "No fuzz target was built." >&2
    exit 1
fi
for name in "${names[@]}"; do
    if [[ ! -x fuzz/$name ]]; then
        echo "There is no fuzz target '$name' in build-fuzz/fuzz." >&2
        exit 2
    fi
    mkdir -p "corpus/$name" findings
    inputs=("corpus/$name")
    [[ ! -d $root/tests/fuzz/seeds/$name ]] || inputs+=("$root/tests/fuzz/seeds/$name")
    [[ ! -f $root/tests/fuzz/$name.dict ]] || inputs+=("-dict=$root/tests/fuzz/$name.dict")
    echo "Fuzzing $name for $seconds s"
    "fuzz/$name" -max_total_time="$seconds" -timeout=30 -verbosity=0 -print_final_stats=1 \
        -artifact_prefix="findings/$name-" "${inputs[@]}"
done
