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

/* a / b, rounded up; 0 if b is 0. */
static inline size_t ssk_divide_up(size_t a, size_t b)
{
    return a == 0 || b == 0 ? 0 : (a - 1) / b + 1;
}

SSK_END_DECLS
#endif
