#!/usr/bin/env bash
# Each installed header compiles alone, as C11 and as C++.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

unpack '*'
[[ ! -e $prefix/include/ssk/engine ]] || fail "the engines' internal headers are installed"
for layer in core phy models scenarios; do
    diff -r "$source_dir/$layer/include/ssk/$layer" "$prefix/include/ssk/$layer"
done

for header in "$prefix"/include/ssk/*/*.h; do
    name=${header#"$prefix"/include/}
    layer=${name#ssk/}
    includes=$(pkg-config --cflags "ssk-${layer%/*}")
    read -ra flags <<<"$includes -fsyntax-only -Wall -Wextra -Wpedantic -Werror"
    # Twice, for the include guard.
    printf '#include <%s>\n' "$name" "$name" >alone.c
    if grep -q '^namespace ns3' "$header"; then
        "$CXX" -x c++ -std=c++2b "${flags[@]}" -Wno-error alone.c
    else
        "$CC" -std=c11 "${flags[@]}" alone.c
        "$CXX" -x c++ -std=c++17 "${flags[@]}" alone.c
    fi
done
