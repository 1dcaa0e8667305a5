#include <ssk/core/array.h>

#include <stdlib.h>
#include <string.h>

ssk_status ssk_array_grow(void *address, size_t *capacity, size_t count, size_t item_size,
                          ssk_error *error)
{
    if (count <= *capacity) {
        return SSK_OK;
    }
    if (item_size == 0) {
        return SSK_FAIL(error, SSK_INVALID, "the items of an array need a size");
    }
    /* Doubling keeps the cost of appending constant on average. */
    const size_t grown = SSK_MAX(count, 2 * *capacity);
    if (grown > SIZE_MAX / 2 / item_size) {
        return SSK_FAIL_MEMORY(error);
    }
    char *items = NULL;
    memcpy(&items, address, sizeof items);
    items = realloc(items, grown * item_size);
    if (!items) {
        return SSK_FAIL_MEMORY(error);
    }
    memset(items + *capacity * item_size, 0, (grown - *capacity) * item_size);
    memcpy(address, &items, sizeof items);
    *capacity = grown;
    return SSK_OK;
}
