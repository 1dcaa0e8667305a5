#include "store/stored_json.h"

#include <stdlib.h>

static bool out_of_memory;

static void *malloc_until_failure(size_t size)
{
    void *memory = out_of_memory ? NULL : malloc(size);
    out_of_memory = !memory;
    return memory;
}

/* Jansson drops a character of a string, and reads on, if its buffer cannot grow. So one failure
 * must make all further allocations fail. No other thread runs while records are read. */
json_t *stored_json_next(const char **text, const char *end, ssk_arena *arena)
{
    json_error_t outcome;
    out_of_memory = false;
    json_set_alloc_funcs(malloc_until_failure, free);
    json_t *value = json_loadb(*text, (size_t)(end - *text), JSON_DISABLE_EOF_CHECK, &outcome);
    json_set_alloc_funcs(malloc, free);
    arena->failed |= out_of_memory;
    *text += value ? outcome.position : 0;
    return value;
}

const char *stored_json_text(ssk_arena *arena, const json_t *value, bool *valid)
{
    const char *copy = json_is_string(value) ? ssk_arena_copy(arena, json_string_value(value),
                                                              json_string_length(value))
                                             : NULL;
    *valid &= copy != NULL;
    return copy ? copy : "";
}

ssk_status stored_json_damaged(const ssk_arena *arena, ssk_error *error)
{
    return arena->failed
               ? SSK_FAIL_MEMORY(error)
               : SSK_FAIL(error, SSK_FAILED, "the store's record of the campaign cannot be read");
}
