#include "medium/air.h"

#include <stdlib.h>

ssk_status ssk_air_add(ssk_air *air, size_t node, ssk_point source, const ssk_frame *frame,
                       ssk_error *error)
{
    while (air->transmissions.count > 0 &&
           ssk_air_find(air, air->forgotten + 1)->frame.sent_ns < frame->sent_ns - air->memory_ns) {
        ssk_fifo_drop(&air->transmissions);
        air->forgotten++;
    }
    const ssk_transmission transmission = {node, *frame};
    SSK_TRY(ssk_fifo_push(&air->transmissions, &transmission, sizeof transmission, error));

    const ssk_notice notice = {ssk_air_newest(air), frame->sent_ns,
                               frame->sent_ns + frame->airtime_ns, source};
    uint64_t keys[9];
    const size_t count = ssk_cells_around(&air->cells, source, keys);
    for (size_t i = 0; i < count; i++) {
        size_t cell = 0;
        SSK_TRY(
            SSK_RESERVE(air->notices, air->notice_capacity, air->cells.numbers.count + 1, error));
        SSK_TRY(ssk_cells_add(&air->cells, keys[i], &cell, error));
        ssk_fifo *list = &air->notices[cell];
        /* Old notices are not in the cache, so they are dropped only when their room is needed. */
        const bool full = list->first + list->count == list->capacity;
        while (full && list->count > 0 &&
               ((ssk_notice *)ssk_fifo_at(list, 0, sizeof notice))->number <= air->forgotten) {
            ssk_fifo_drop(list);
        }
        SSK_TRY(ssk_fifo_push(list, &notice, sizeof notice, error));
    }
    return SSK_OK;
}

size_t ssk_air_notices(const ssk_air *air, ssk_point point, const ssk_notice **notices)
{
    const size_t cell = ssk_cells_find(&air->cells, ssk_cells_key(&air->cells, point));
    if (cell == SSK_NO_CELL) {
        return 0;
    }
    *notices = ssk_fifo_at(&air->notices[cell], 0, sizeof **notices);
    return air->notices[cell].count;
}

void ssk_air_free(ssk_air *air)
{
    for (size_t i = 0; i < air->notice_capacity; i++) {
        free(air->notices[i].items);
    }
    free(air->notices);
    free(air->transmissions.items);
    ssk_map_free(&air->cells.numbers);
}
