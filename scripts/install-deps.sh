#!/usr/bin/env bash
# Installs those Debian or Ubuntu packages of the given groups that are missing.
set -euo pipefail

declare -A groups=(
    [build]="gcc libc6-dev make cmake librandom123-dev liblapacke-dev libyaml-dev
             zlib1g-dev libxxhash-dev libexpat1-dev libmatio-dev libzip-dev
             libjansson-dev libsqlite3-dev"
    [plot]="gnuplot-nox"
    [engines]="g++ pkg-config libns3-dev libsimgrid-dev libopenmpi-dev openmpi-bin"
    [package]="dpkg-dev file"
    [test]="check pkg-config g++ git ccache tshark chromium sqlite3 python3 python3-jsonschema
            python3-yaml"
    [bench]="check pkg-config g++ git time libitpp-dev libvolk2-dev libfec-dev python3-scipy"
    [blas]="libopenblas0-serial"
    [clang]="clang libclang-rt-dev"
    [lint]="clang-format clang-tidy shellcheck mypy git"
    [root]="debootstrap git"
)

usage() {
    echo "Usage: $0 [--list] [GROUP...]"
    echo "Installs the missing packages of each group (default: build); --list only prints them."
    for group in $(printf '%s\n' "${!groups[@]}" | sort); do
        printf '  %-8s %s\n' "$group" "$(xargs <<<"${groups[$group]}")"
    done
}

installed() {
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

# Other packages do the same job under these names.
satisfied() {
    case $1 in
    gnuplot-nox) command -v gnuplot >/dev/null ;;
    chromium) command -v chromium >/dev/null ;;
    pkg-config) installed pkg-config || installed pkgconf ;;
    libvolk2-dev) installed libvolk2-dev || installed libvolk-dev ;;
    *) installed "$1" ;;
    esac
}

list_only=false
wanted=()
for argument in "$@"; do
    if [[ $argument == --list ]]; then
        list_only=true
    elif [[ $argument == --help || $argument == -h ]]; then
        usage
        exit 0
    elif [[ -n $argument && -n ${groups[$argument]:-} ]]; then
        wanted+=("$argument")
    else
        echo "There is no group '$argument'." >&2
        usage >&2
        exit 2
    fi
done
mapfile -t packages < <(for group in "${wanted[@]:-build}"; do
    xargs -n 1 <<<"${groups[$group]}"
done | sort -u)

if ! command -v apt-get >/dev/null; then
    echo "This script needs apt. Install your system's equivalents of: ${packages[*]}" >&2
    exit 1
fi

missing=()
for package in "${packages[@]}"; do
    satisfied "$package" || missing+=("$package")
done
if $list_only; then
    echo "${missing[*]}"
    exit 0
fi
if ((${#missing[@]} == 0)); then
    echo "Already installed: ${packages[*]}"
    exit 0
fi

apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
        echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
        exit 1
    fi
    apt=(sudo "${apt[@]}")
fi
echo "Installing with apt: ${missing[*]}"
# One unreachable source, which may have nothing to do with us, makes the update fail.
"${apt[@]}" update || echo "Going on with the package lists that there are." >&2

# Ubuntu has Chromium only as a snap, and its older clang includes the runtime.
offered=()
for package in "${missing[@]}"; do
    if [[ $package =~ ^(chromium|libclang-rt-dev)$ &&
        $(LC_ALL=C apt-cache policy "$package") != *'Candidate: '[0-9]* ]]; then
        echo "Left out, because apt does not offer it here: $package" >&2
    else
        offered+=("$package")
    fi
done
"${apt[@]}" install -y --no-install-recommends "${offered[@]}"
