#!/usr/bin/env bash
# Installs what the program needs, builds it in build/, and runs an example on the built-in engine.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-deps.sh build plot
cmake -S . -B build
cmake --build build --parallel "$(nproc)" --target ssksim
printf '\n$ build/ssksim run scenarios/sensor-star.yaml\n'
build/ssksim run scenarios/sensor-star.yaml
