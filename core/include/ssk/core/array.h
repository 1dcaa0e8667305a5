/* Arrays that grow. */
#ifndef SSK_CORE_ARRAY_H
#define SSK_CORE_ARRAY_H

#include <ssk/core/error.h>

SSK_BEGIN_DECLS

/* Makes room for `count` items in the malloc'ed array whose pointer is at `address`. New room is
 * zeroed. On failure the array is unchanged. */
ssk_status ssk_array_grow(void *address, size_t *capacity, size_t count, size_t item_size,
                          ssk_error *error);

#define SSK_RESERVE(array, capacity, count, error)                                                 \
    ((count) <= (capacity) ? SSK_OK                                                                \
                           : ssk_array_grow(&(array), &(capacity), count, sizeof *(array), error))

#define SSK_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define SSK_MIN(a, b) ((a) < (b) ? (a) : (b))
#define SSK_MAX(a, b) ((a) > (b) ? (a) : (b))

/* a / b, rounded up. */
static inline size_t ssk_divide_up(size_t a, size_t b)
{
    return (a + b - 1) / b;
}

SSK_END_DECLS
#endif
