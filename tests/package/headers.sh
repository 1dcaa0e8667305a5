#!/usr/bin/env bash
# Each installed header compiles alone, as C11 and as C++, and they suffice for the examples and for
# the programs that were written against earlier releases.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

unpack '*'
for internal in engine campaign core/arena.h core/map.h; do
    [[ ! -e $prefix/include/ssk/$internal ]] || fail "$internal is installed"
done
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

for program in "$source_dir"/{examples/*.c,tests/compat/*/program.c}; do
    build_with_pkg_config program "$CC" "$program" ssk-scenarios -std=c11 -Wall -Wextra -Werror
done
