#!/usr/bin/env bash
# FetchContent from a git URL builds the libraries, and nothing else.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

share_objects
url=$(publish)
build_as_documented FetchContent_Declare -DSSK_URL="$url"

built=$(find manual/_deps/ssk-build -type f \( -name '*.a' -o -name '*.so*' -o -executable \) \
    -printf '%f\n' | sort | xargs)
[[ $built == "libssk-core.a libssk-models.a libssk-phy.a libssk-scenarios.a" ]] || fail "built: $built"
expect SSK_lapacke_LIBRARY cat manual/CMakeCache.txt
if grep -E '^[^:/]*(jansson|sqlite|CHECK_|PKG_CONFIG|CXX_COMPILER|_NS3_|Simgrid|OPEN_MPI)' manual/CMakeCache.txt; then
    fail "it looked for what the libraries do not need"
fi
expect '^CMAKE_BUILD_TYPE:STRING=$' cat manual/CMakeCache.txt
cmake --install manual --prefix installed
[[ ! -e installed ]] || fail "it installs files along with the other project's"
