/* A queue of equal items that grows at its back and can be read anywhere. Zeroed, it is empty. */
#ifndef SSK_FIFO_H
#define SSK_FIFO_H

#include <ssk/core/array.h>

#include <string.h>

typedef struct ssk_fifo {
    char *items;
    size_t first;
    size_t count;
    size_t capacity;
} ssk_fifo;

static inline void *ssk_fifo_at(const ssk_fifo *fifo, size_t index, size_t size)
{
    return fifo->items + (fifo->first + index) * size;
}

static inline ssk_status ssk_fifo_push(ssk_fifo *fifo, const void *item, size_t size,
                                       ssk_error *error)
{
    if (fifo->first + fifo->count == fifo->capacity) {
        if (fifo->first > fifo->count) {
            memcpy(fifo->items, ssk_fifo_at(fifo, 0, size), fifo->count * size);
            fifo->first = 0;
        } else {
            SSK_TRY(ssk_array_grow(&fifo->items, &fifo->capacity, fifo->capacity + 1, size, error));
        }
    }
    memcpy(ssk_fifo_at(fifo, fifo->count++, size), item, size);
    return SSK_OK;
}

static inline void ssk_fifo_drop(ssk_fifo *fifo)
{
    fifo->first++;
    fifo->count--;
}

#endif
