#include "review/entries.h"

#include "builder/builder.h"

#include <stdio.h>

/* `starts` is as in ssk_built, or NULL. A member that no entry made is placed at the list. */
static void remark(const ssk_scenario *scenario, const char *list, const size_t *starts,
                   size_t member, const char *key, const char *cause, ssk_messages *messages)
{
    const ssk_built *built = scenario->source;
    const ssk_value *entries = starts ? ssk_value_get(built->root, list) : NULL;
    for (size_t i = 0; entries && i < entries->count; i++) {
        if (member < starts[i + 1]) {
            char path[64];
            bool found = false;
            snprintf(path, sizeof path, "%s.%zu.%s", list, i, key);
            ssk_messages_add_at(messages, ssk_value_nearest(entries->items[i], key, &found), path,
                                cause);
            return;
        }
    }
    ssk_scenario_remark(scenario, list, cause, messages);
}

void ssk_remark_on_node(const ssk_scenario *scenario, size_t node, const char *key,
                        const char *cause, ssk_messages *messages)
{
    const ssk_built *built = scenario->source;
    remark(scenario, "nodes", built ? built->node_starts : NULL, node, key, cause, messages);
}

void ssk_remark_on_flow(const ssk_scenario *scenario, size_t flow, const char *key,
                        const char *cause, ssk_messages *messages)
{
    const ssk_built *built = scenario->source;
    remark(scenario, "flows", built ? built->flow_starts : NULL, flow, key, cause, messages);
}
