/* Applies an override to the tree. */
#include "sweep/sweep.h"

#include <string.h>

/* As the start of an override's key: the top-level radio, and every node or mode which sets the
 * key.
 */
#define EVERY_RADIO "*.radio."
/* The key is taken out of these, so that the top-level one holds for all. */
static const char *const own_radios[][6] = {
    {"radio", "modes", "*"}, {"nodes", "*", "radio"}, {"nodes", "*", "radio", "modes", "*"}};

/* Takes a key out of the mappings that a path leads to, where "*" is each entry of a list. If
 * memory runs out, the value stays as it is. */
static const ssk_value *unset(ssk_arena *arena, const ssk_value *value, const char *const *path,
                              const char *key)
{
    if (!*path) {
        const ssk_value *rest = ssk_value_without(arena, value, key);
        return rest ? rest : value;
    }
    const bool each = **path == '*';
    const size_t place = ssk_value_key_index(value, *path);
    ssk_value *copy = (each ? value->type == SSK_SEQUENCE : place != SIZE_MAX)
                          ? ssk_value_copy(arena, value)
                          : NULL;
    for (size_t i = 0; copy && i < copy->count; i++) {
        if (each || i == place + 1) {
            copy->items[i] = unset(arena, copy->items[i], path + 1, key);
        }
    }
    return copy ? copy : value;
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
    if (!key || !option.origin || !change->value) {
        return option.origin ? key : NULL;
    }
    const ssk_status status =
        ssk_yaml_parse(change->value, option.origin, false, arena, &value, &reader->error);
    if (status != SSK_OK) {
        arena->failed |= status == SSK_NO_MEMORY;
        ssk_messages_add(reader->faults, "%s, in the value of %s", reader->error.message,
                         key->text);
        reader->fault_count++;
    } else if (strncmp(key->text, "sweep.", strlen("sweep.")) == 0) {
        add_to_sweep(reader, root, key, value);
    } else if (ssk_reader_set(reader, root, key, value) && everywhere) {
        for (size_t i = 0; i < sizeof own_radios / sizeof *own_radios; i++) {
            *root = unset(arena, *root, own_radios[i], change->key + strlen(EVERY_RADIO));
        }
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
