/* What a scenario knows of the text that it was built from. */
#include "builder/builder.h"

#include <stdlib.h>

/* NULL for a scenario that no study made. A copy of a scenario has the source of the original. */
static const ssk_built *source_of(const ssk_scenario *scenario)
{
    return scenario ? scenario->source : NULL;
}

void ssk_scenario_destroy(ssk_scenario *scenario)
{
    /* The original is the first member of its source, and owns it. */
    if (scenario && scenario->source == scenario) {
        ssk_arena_free(&((ssk_built *)scenario)->arena);
        free(scenario);
    }
}

ssk_status ssk_scenario_write(const ssk_scenario *scenario, FILE *stream, ssk_error *error)
{
    const ssk_built *source = source_of(scenario);
    if (!source) {
        return SSK_FAIL(error, SSK_INVALID, "only a scenario from a study can be written");
    }
    return ssk_yaml_write(source->root, (ssk_path_style){.in_full = true}, stream, error);
}

ssk_digest ssk_scenario_digest(const ssk_scenario *scenario)
{
    const ssk_built *source = source_of(scenario);
    return source ? source->digest : (ssk_digest){0};
}

void ssk_scenario_remark(const ssk_scenario *scenario, const char *key, const char *cause,
                         ssk_messages *messages)
{
    const ssk_built *source = source_of(scenario);
    const ssk_value nowhere = {.origin = "scenario"};
    bool found = false;
    key = key ? key : "";
    const ssk_value *place = source ? ssk_value_nearest(source->root, key, &found) : &nowhere;
    ssk_messages_add_at(messages, place, key, cause ? cause : "");
}
