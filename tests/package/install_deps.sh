#!/usr/bin/env bash
# scripts/install-deps.sh, against stand-ins for dpkg, apt and sudo.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

mkdir bin
cat >bin/dpkg-query <<'END'
#!/bin/bash
case " $ABSENT " in
*" ${!#} "*) exit 1 ;;
*" removed:${!#} "*) echo config-files ;;
*) echo installed ;;
esac
END
cat >bin/apt-get <<'END'
#!/bin/bash
echo "apt-get $*"
exit "${APT_STATUS:-0}"
END
printf '#!/bin/bash\nexec "$@"\n' >bin/sudo
printf '#!/bin/bash\necho "  Candidate: (none)"\n' >bin/apt-cache
chmod +x bin/*
PATH=$scratch/bin:$PATH
script=$source_dir/scripts/install-deps.sh

export ABSENT="libns3-dev"
expect '^Already installed: .*libyaml-dev' "$script"
[[ $("$script") != *apt-get* ]] || fail "apt ran with nothing to install"

ABSENT="libns3-dev libyaml-dev removed:cmake"
expect '^Installing with apt: cmake libyaml-dev$' "$script" build
expect 'install -y --no-install-recommends cmake libns3-dev libyaml-dev$' "$script" build engines
[[ $("$script" --list engines) == libns3-dev ]] || fail "--list is wrong"
expect_failure 'apt-get .* install' env APT_STATUS=100 "$script" build
expect_failure "no group 'engine'" "$script" engine

ABSENT="libclang-rt-dev clang"
expect 'Left out.*: libclang-rt-dev$' "$script" clang
expect 'install -y --no-install-recommends clang$' "$script" clang
