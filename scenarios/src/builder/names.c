/* The names of nodes and of groups. */
#include "builder/builder.h"

#include <ssk/core/array.h>
#include <ssk/core/stream.h>

#include <string.h>

/* Misspelt names are compared with this many. */
#define SUGGESTIONS 2000

const ssk_named_nodes *ssk_builder_find(const ssk_builder *builder, const char *name,
                                        ssk_error *cause)
{
    const uint64_t place = ssk_map_get(&builder->names, ssk_hash_text(name));
    if (place) {
        return &builder->named[place - 1];
    }
    const char *nearest = NULL;
    for (size_t i = 0, least = SIZE_MAX;
         cause && !builder->reader->faults->more && i < SSK_MIN(builder->named_count, SUGGESTIONS);
         i++) {
        const size_t distance = ssk_spelling_distance(name, builder->named[i].name);
        nearest = distance < least ? builder->named[i].name : nearest;
        least = SSK_MIN(least, distance);
    }
    ssk_error_set(cause, SSK_INVALID, "unknown node \"%.60s\"%s%.60s%s", name,
                  nearest ? "; did you mean \"" : "", nearest ? nearest : "", nearest ? "\"?" : "");
    return NULL;
}

bool ssk_builder_find_node(const ssk_builder *builder, const char *name, size_t *node,
                           ssk_error *cause)
{
    const ssk_named_nodes *nodes = ssk_builder_find(builder, name, cause);
    if (nodes && nodes->group) {
        ssk_error_set(cause, SSK_INVALID, "\"%.60s\" is a group, but this must be one node", name);
    }
    *node = nodes ? nodes->first : 0;
    return nodes && !nodes->group;
}

ssk_status ssk_builder_add_name(ssk_builder *builder, ssk_named_nodes nodes)
{
    ssk_error *error = &builder->reader->error;
    if (!nodes.name) {
        return SSK_FAIL_MEMORY(error);
    }
    if (strcmp(nodes.name, "broadcast") == 0 || strlen(nodes.name) > 200) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a name has at most 200 bytes, and cannot be \"broadcast\"");
    }
    if (ssk_builder_find(builder, nodes.name, NULL)) {
        return SSK_FAIL(error, SSK_INVALID, "the name \"%.60s\" is given twice", nodes.name);
    }
    SSK_TRY(SSK_APPEND(builder->scratch, builder->named, builder->named_count, nodes, error));
    return ssk_map_set(&builder->names, ssk_hash_text(nodes.name), builder->named_count, error);
}
