/* Reads the JSON of the store's records. If memory runs out, the arena says so. */
#ifndef APP_STORED_JSON_H
#define APP_STORED_JSON_H

#include <ssk/core/arena.h>
#include <ssk/core/error.h>

#include <jansson.h>

#define JSON_SPACES " \t\r\n"

/* The array or object at `*text`, which moves past it; or NULL. */
json_t *stored_json_next(const char **text, const char *end, ssk_arena *arena);

/* A copy of a string. Anything else gives "", and clears `valid`. */
const char *stored_json_text(ssk_arena *arena, const json_t *value, bool *valid);

/* The error for a record that was not valid. */
ssk_status stored_json_damaged(const ssk_arena *arena, ssk_error *error);

#endif
