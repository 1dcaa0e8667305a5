#!/usr/bin/env bash
# The package ssksim works alone, and nothing installed leads back to the source or build tree.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

unpack ssksim
check_example "$prefix"
diff -r -x src -x include -x internal -x CMakeLists.txt "$source_dir/scenarios" "$prefix/share/ssksim/scenarios"
# The build tree has these, and the installed program must not find them there.
for engine in ns3 simgrid; do
    expect_failure "install the package ssksim-$engine" "$prefix/bin/ssksim" run \
        "$prefix/share/ssksim/scenarios/single-link.yaml" --engine "$engine"
done

expect '^\.TH' cat "$prefix/share/man/man1/ssksim.1"
"$prefix/bin/ssksim" schema | cmp - "$prefix/share/ssksim/scenario.schema.json"
diff -r "$source_dir/docs" "$prefix/share/doc/ssksim/docs"
# shellcheck source=/dev/null
source "$prefix/share/bash-completion/completions/ssksim.bash"
expect ssksim complete -p ssksim

unpack '*'
while read -r file; do
    ! is_shared "$file" || fail "$file loads a library of ours"
done < <(find "$prefix" -type f -name 'ssksim*' \( -executable -o -name '*.so' \))
paths=$(find "$prefix" -type f \( -name '*.so*' -o -executable \) -exec readelf --dynamic {} + &&
    find "$prefix" \( -name '*.cmake' -o -name '*.pc' \) -exec cat {} +)
if grep -F -e "$source_dir/" -e "$BUILD_DIR" <<<"$paths"; then
    fail "an installed file names the source or build tree"
fi
