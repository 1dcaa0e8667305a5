/* Applies an override to the tree. */
#include "sweep/sweep.h"

#include <string.h>

/* As the start of an override's key: the top-level radio, and every node or mode which sets the
 * key.
 */
#define EVERY_RADIO "*.radio."

/* Replaces the value of a key that the mapping has. */
static const ssk_value *with_value(ssk_arena *arena, const ssk_value *map, const char *key,
                                   const ssk_value *value)
{
    return value == ssk_value_get(map, key)
               ? map
               : ssk_value_with(arena, map, map->items[ssk_value_key_index(map, key)], value);
}

/* Changes each entry of one of the mapping's lists. */
static const ssk_value *
unset_in_list(ssk_arena *arena, const ssk_value *map, const char *list_key,
              const ssk_value *(*unset)(ssk_arena *arena, const ssk_value *item, const char *key),
              const char *key)
{
    const ssk_value *list = ssk_value_get(map, list_key);
    if (!list || list->type != SSK_SEQUENCE) {
        return map;
    }
    ssk_value *copy = ssk_value_list(arena, list, list->count);
    for (size_t i = 0; copy && i < list->count; i++) {
        copy->items[i] = unset(arena, list->items[i], key);
    }
    return arena->failed ? map : with_value(arena, map, list_key, copy);
}

static const ssk_value *unset_in(ssk_arena *arena, const ssk_value *map, const char *key)
{
    return ssk_value_get(map, key) ? ssk_value_without(arena, map, key) : map;
}

static const ssk_value *unset_at_node(ssk_arena *arena, const ssk_value *node, const char *key)
{
    const ssk_value *radio = unset_in(arena, ssk_value_get(node, "radio"), key);
    return with_value(arena, node, "radio", unset_in_list(arena, radio, "modes", unset_in, key));
}

/* Takes the key out of the modes and the nodes' own radios, so that the top-level one holds for
 * all.
 */
static const ssk_value *unset_below_top(ssk_arena *arena, const ssk_value *root, const char *key)
{
    const ssk_value *radio =
        unset_in_list(arena, ssk_value_get(root, "radio"), "modes", unset_in, key);
    root =
        unset_in_list(arena, with_value(arena, root, "radio", radio), "nodes", unset_at_node, key);
    return arena->failed ? NULL : root;
}

/* For a key that starts with "sweep.". */
static void add_to_sweep(ssk_reader *reader, const ssk_value **root, const ssk_value *key,
                         const ssk_value *value)
{
    ssk_arena *arena = reader->arena;
    const ssk_value *sweep =
        ssk_value_as_mapping(arena, ssk_top_keys, ssk_value_get(*root, "sweep"), key);
    if (sweep && sweep->type == SSK_MAPPING) {
        sweep = ssk_value_with(arena, sweep,
                               ssk_value_scalar(arena, key, key->text + strlen("sweep.")), value);
        const ssk_value *changed =
            ssk_value_with(arena, *root, ssk_value_scalar(arena, key, "sweep"), sweep);
        *root = changed ? changed : *root;
    }
}

const ssk_value *ssk_override_apply(ssk_reader *reader, const ssk_override *change,
                                    const ssk_value **root)
{
    ssk_arena *arena = reader->arena;
    const bool everywhere = strncmp(change->key, EVERY_RADIO, strlen(EVERY_RADIO)) == 0;
    const ssk_value option = {
        .origin = ssk_arena_print(arena, "%s", change->origin ? change->origin : "override")};
    const ssk_value *key = ssk_value_scalar(
        arena, &option, ssk_arena_print(arena, "%s", change->key + (everywhere ? 2 : 0)));
    const ssk_value *value = NULL;
    ssk_error error;
    if (!key || !option.origin || !change->value) {
        return option.origin ? key : NULL;
    }
    const ssk_status status =
        ssk_yaml_parse(change->value, option.origin, false, arena, &value, &error);
    if (status != SSK_OK) {
        arena->failed |= status == SSK_NO_MEMORY;
        ssk_messages_add(reader->faults, "%s, in the value of %s", error.message, key->text);
        reader->fault_count++;
    } else if (strncmp(key->text, "sweep.", strlen("sweep.")) == 0) {
        add_to_sweep(reader, root, key, value);
    } else if (ssk_reader_set(reader, root, key, value) && everywhere) {
        const ssk_value *changed = unset_below_top(arena, *root, change->key + strlen(EVERY_RADIO));
        *root = changed ? changed : *root;
    }
    return key;
}

ssk_status ssk_overrides_check(const ssk_override *overrides, size_t count, ssk_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!overrides || !overrides[i].key) {
            return SSK_FAIL(error, SSK_INVALID, "override %zu of %zu has no key", i + 1, count);
        }
    }
    return SSK_OK;
}
