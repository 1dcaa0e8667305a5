#!/usr/bin/env bash
# Includes point down the layers, and never into the private files of another.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

declare -A may_include=(
    [core]="core"
    [phy]="core phy"
    [models]="core phy models"
    [scenarios]="core phy models scenarios"
    [adapters/engine]="core phy models scenarios engine"
    [adapters/mpi]="core phy models scenarios engine"
    [adapters/ns3]="core phy models scenarios engine ns3"
    [adapters/simgrid]="core phy models scenarios engine simgrid"
    [campaign]="core phy models scenarios engine campaign"
    [app]="core phy models scenarios engine campaign"
)

# The build gives no layer another's private folders, so only `..` or `/` could lead into them.
check_tree() {
    local folder file line text status=0
    for folder in "${!may_include[@]}"; do
        while IFS=: read -r file line text; do
            if [[ $text =~ [\<\"](/|[^\>\"]*\.\./) ]] ||
                [[ $text =~ [\<\"]ssk/([^/]+)/ && " ${may_include[$folder]} " != *" ${BASH_REMATCH[1]} "* ]]; then
                echo "${file#"$1"/}:$line: forbidden in $folder: $text"
                status=1
            fi
        done < <(grep -rnE '^\s*#\s*include' --include='*.[ch]' --include='*.cc' "$1/$folder")
    done
    return $status
}

for folder in "$source_dir"/adapters/*/; do
    [[ -n ${may_include[adapters/$(basename "$folder")]:-} ]] || fail "$folder has no rule"
done
check_tree "$source_dir"

while read -r folder include; do
    rm -rf planted
    printf 'planted/%s\n' "${!may_include[@]}" | xargs mkdir -p
    echo "#include $include" >"planted/$folder/up.c"
    expect_failure "$folder/up.c:1: forbidden" check_tree planted
done <<'END'
core <ssk/phy/link.h>
phy "ssk/models/radio.h"
models <ssk/scenarios/study.h>
scenarios <ssk/engine/engine.h>
adapters/engine <ssk/campaign/campaign.h>
app <ssk/ns3/shim.h>
models "../../phy/src/blocks.h"
END
