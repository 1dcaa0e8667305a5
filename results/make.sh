#!/usr/bin/env bash
# Remakes everything in this folder: results/make.sh [paper] [studies] [miesm]. It needs build/ssksim,
# or the program that SSKSIM names, gnuplot and Python 3.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
root=$(dirname "$here")
ssksim=$(realpath "${SSKSIM:-$root/build/ssksim}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

run() {
    "$ssksim" "$@" --format csv 2>messages || { cat messages >&2 && return 1; }
}

tabulate() {
    local program=$1
    shift
    LC_ALL=C awk -F, -f "$here/source/columns.awk" -f "$here/source/$program.awk" "$@"
}

# The script that --plot leaves is cut to six decades, and run again.
figure() {
    local name=$1 top=$2
    shift 2
    run link "$@" --pilots 1,3,10,perfect --em-n0 "0..${top}by3" --bytes 3 --precision 8% --packets 2e5 \
        --plot "$name.svg" >/dev/null
    sed -i 's/^set yrange.*/set yrange [1e-6:1]/' "$name.gp"
    gnuplot "$name.gp"
    mv "$name.svg" "$here/paper/"
}

paper() {
    mkdir -p "$here/paper"
    run pulses --pulse rectangular,half-sine,raised-cosine,hermite --nt 1 --plot spectra.svg >widths.csv
    mv spectra.svg "$here/paper/"
    tabulate table1 widths.csv "$root/tests/reference/table1.csv" >"$here/paper/table1.csv"
    run required --scheme ssk,tosd,qam,alamouti --nt 2,4,8,16 --order 2,4,8,16 --mapping natural --nr 1,2,4 \
        --pilots 1,3,10,perfect --target 1e-2,1e-4 >levels.csv
    tabulate table2 levels.csv "$root/tests/reference/table2.csv" >"$here/paper/table2.csv"
    for nt in 2 8 16; do
        figure "ssk-$nt" 45 --scheme ssk --nt "$nt" --nr 1,2,4
        figure "tosd-$nt" 36 --scheme tosd --nt "$nt" --nr 1,2
    done
    for order in 8 16; do
        figure "qam-$order" 45 --scheme qam --order "$order" --mapping natural --nr 1,2,4
    done
    figure alamouti-16 45 --scheme alamouti --order 16 --mapping natural --nr 1,2
}

studies() {
    mkdir -p "$here/studies"
    for study in best_formats winner_map limits network_studies; do
        SSKSIM=$ssksim python3 -B "$here/source/$study.py"
    done
}

# crossing TARGET PACKETS SNR STEP OPTION...: the SNR at which a link loses that share of its packets.
# It walks there in steps, and interpolates the logarithm of the rate between the last two.
crossing() {
    local target=$1 packets=$2 snr=$3 step=$4 state=""
    shift 4
    while [[ $snr != found* ]]; do
        state=$(run link "$@" --snr="$snr" --packets "$packets" |
            tabulate crossing -v target="$target" -v step="$step" -v last="$state") || return 1
        snr=${state%% *}
    done
    echo "${snr#found}"
}

# The cases are rows of options. Fewer packets lead each search to its start.
miesm() {
    local code options rough symbol approximate
    {
        echo "code,command,per,symbol_snr_db,miesm_snr_db,error_db"
        for code in conv ldpc; do
            while read -ra options; do
                rough=4
                for point in 0.1:5000 0.01:20000; do
                    set -- "${point%:*}" "${point#*:}"
                    rough=$(crossing "$1" $(($2 / 10)) "$rough" 1.5 --code $code "${options[@]}")
                    symbol=$(crossing "$@" "$rough" 0.5 --code $code "${options[@]}" --fidelity symbol)
                    approximate=$(crossing "$@" "$symbol" 0.5 --code $code "${options[@]}" --fidelity miesm)
                    LC_ALL=C awk -v row="$code,ssksim link --code $code ${options[*]},$1" -v a="$symbol" -v b="$approximate" \
                        'BEGIN { printf "%s,%.2f,%.2f,%.2f\n", row, a, b, b - a }'
                done
            done < <(grep -v '^#' "$here/source/miesm-cases.txt")
        done
    } >miesm.csv
    mv miesm.csv "$here/"
}

(($#)) || set -- paper studies miesm
for part; do
    case $part in
    paper) paper ;;
    studies) studies ;;
    miesm) miesm ;;
    *) echo "usage: $0 [paper] [studies] [miesm]" >&2 && exit 2 ;;
    esac
done
