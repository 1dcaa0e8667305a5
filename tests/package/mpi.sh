#!/usr/bin/env bash
# Under mpirun the installed program needs the package ssksim-mpi, and finds it in a moved prefix.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

run=(mpirun --allow-run-as-root --oversubscribe --mca btl "self,vader" -n 2)
options=(run "$source_dir/scenarios/sensor-star.yaml" --set duration=1s --jobs 1)

unpack ssksim
expect_failure 'the package ssksim-mpi' "${run[@]}" "$prefix/bin/ssksim" "${options[@]}" --out none

unpack ssksim-mpi
mv "$prefix" moved
"${run[@]}" moved/bin/ssksim "${options[@]}" --out ranks
moved/bin/ssksim "${options[@]}" --out alone
cmp ranks/summary.csv alone/summary.csv
