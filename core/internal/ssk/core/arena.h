/* Memory that is taken piece by piece and given back all at once. Zeroed, an arena is empty. */
#ifndef SSK_CORE_ARENA_H
#define SSK_CORE_ARENA_H

#include <ssk/core/error.h>

SSK_BEGIN_DECLS

typedef struct ssk_arena {
    struct ssk_arena_block *blocks;
    char *free;
    size_t left;
    bool failed; /* Some request got no memory. */
} ssk_arena;

/* Zeroed room, aligned for pointers and doubles. Each of these returns NULL, and sets `failed`,
 * if memory runs out or the request makes no sense. */
void *ssk_arena_take(ssk_arena *arena, size_t count, size_t size);
char *ssk_arena_copy(ssk_arena *arena, const char *text, size_t length);
char *ssk_arena_print(ssk_arena *arena, const char *format, ...) SSK_PRINTF(2, 3);

/* Points `array` to so many zeroed items, and evaluates to a status. */
#define SSK_TAKE(arena, array, count, error)                                                       \
    (((array) = ssk_arena_take(arena, count, sizeof *(array))) ? SSK_OK : SSK_FAIL_MEMORY(error))

/* Makes room for one more item in an array that has grown by this function alone, from a `count`
 * of 0. Its pointer is at `address`, and may change. */
ssk_status ssk_arena_extend(ssk_arena *arena, void *address, size_t count, size_t size,
                            ssk_error *error);

/* Adds an item to such an array and to its count, and evaluates to a status. */
#define SSK_APPEND(arena, array, count, item, error)                                               \
    ((ssk_status)(ssk_arena_extend(arena, &(array), count, sizeof *(array), error) == SSK_OK       \
                      ? ((array)[(count)++] = (item), SSK_OK)                                      \
                      : SSK_NO_MEMORY))

void ssk_arena_free(ssk_arena *arena);

SSK_END_DECLS
#endif
