#!/usr/bin/env bash
# Usage: scripts/test-in-clean-root.sh [SUITE [MIRROR]]
# Makes a minimal Debian or Ubuntu root, and runs the README's two commands in it, on the last
# commit, as a user with sudo. SUITE is trixie (Debian 13) by default; Ubuntu 24.04 is noble.
set -euo pipefail
cd "$(dirname "$0")/.."

suite=${1:-trixie}
mirror=${2:-}

if ((EUID != 0)); then
    exec sudo --preserve-env=http_proxy scripts/test-in-clean-root.sh "$@"
fi
scripts/install-deps.sh root

root=$(mktemp -d -t ssksim-root.XXXXXX)
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"

components=main
if grep -qs ubuntu "/usr/share/debootstrap/scripts/$suite"; then
    components=main,universe
fi
debootstrap --variant=minbase --components="$components" --include=sudo,ca-certificates \
    "$suite" "$root" ${mirror:+"$mirror"}
# Apt inside must reach the packages as it does outside.
apt-config dump Acquire | grep -i proxy >"$root/etc/apt/apt.conf.d/90proxy" || true
cp /etc/hosts "$root/etc/hosts"

chroot "$root" useradd --create-home user
echo 'user ALL=(ALL) NOPASSWD: ALL' >"$root/etc/sudoers.d/user"
git -c safe.directory="$PWD" archive --prefix=ssksim/ HEAD | tar -x -C "$root/home/user"
chroot "$root" chown -R user: /home/user

# The mounts belong to a namespace of their own, and end with it.
# shellcheck disable=SC2016
unshare --mount bash -euc '
    mount --bind "$0" "$0"
    mount -t proc proc "$0/proc"
    mount --rbind /dev "$0/dev"
    mount --rbind /sys "$0/sys"
    chroot "$0" su - user -c "cd ssksim && scripts/quickstart.sh && scripts/test.sh"
' "$root"
echo "Both commands passed in a clean $suite root."
