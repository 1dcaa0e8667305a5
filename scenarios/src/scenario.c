/* What a scenario knows of the text that it was built from. */
#include "builder/builder.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void ssk_scenario_destroy(ssk_scenario *scenario)
{
    /* The original is the first member of its source, and owns it. */
    if (scenario && scenario->source == scenario) {
        ssk_arena_free(&((ssk_built *)scenario)->arena);
        free(scenario);
    }
}

ssk_digest ssk_scenario_digest(const ssk_scenario *scenario)
{
    return ((const ssk_built *)scenario->source)->digest;
}

void ssk_scenario_remark(const ssk_scenario *scenario, ssk_messages *messages, const char *key,
                         const char *format, ...)
{
    char cause[SSK_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const ssk_built *source = scenario->source;
    const ssk_value nowhere = {.origin = "scenario"};
    bool found = false;
    ssk_messages_add_at(messages, source ? ssk_value_nearest(source->root, key, &found) : &nowhere,
                        key, cause);
}

const char *ssk_key_of_member(const ssk_scenario *scenario, const char *list, size_t member,
                              const char *key, char *room)
{
    const ssk_built *source = scenario->source;
    const ssk_value *entries = source ? ssk_value_get(source->root, list) : NULL;
    for (size_t i = 0; entries && i < entries->count; i++) {
        if (member <
            (strcmp(list, "nodes") == 0 ? source->node_starts : source->flow_starts)[i + 1]) {
            snprintf(room, SSK_KEY_SIZE, "%s.%zu.%s", list, i, key);
            return room;
        }
    }
    return list;
}
