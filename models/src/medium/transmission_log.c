#include "medium/transmission_log.h"

#include <stdlib.h>

ssk_status ssk_transmission_log_add(ssk_transmission_log *log, size_t node, ssk_point source,
                                    const ssk_frame *frame, ssk_error *error)
{
    while (log->transmissions.count > 0 &&
           ssk_transmission_log_find(log, log->forgotten + 1)->frame.sent_ns <
               frame->sent_ns - log->keep_ns) {
        ssk_fifo_drop(&log->transmissions);
        log->forgotten++;
    }
    const ssk_transmission transmission = {node, *frame};
    SSK_TRY(ssk_fifo_push(&log->transmissions, &transmission, sizeof transmission, error));

    const ssk_cell_entry entry = {ssk_transmission_log_newest(log), frame->sent_ns,
                                  frame->sent_ns + frame->airtime_ns, source};
    uint64_t keys[9];
    const size_t count = ssk_cell_grid_around(&log->cells, source, keys);
    for (size_t i = 0; i < count; i++) {
        size_t cell = 0;
        SSK_TRY(SSK_RESERVE(log->cell_entries, log->cell_capacity, log->cells.numbers.count + 1,
                            error));
        SSK_TRY(ssk_cell_grid_add(&log->cells, keys[i], &cell, error));
        ssk_fifo *list = &log->cell_entries[cell];
        /* Old entries are not in the cache, so they are dropped only when their room is needed. */
        const bool full = list->first + list->count == list->capacity;
        while (full && list->count > 0 &&
               ((ssk_cell_entry *)ssk_fifo_at(list, 0, sizeof entry))->number <= log->forgotten) {
            ssk_fifo_drop(list);
        }
        SSK_TRY(ssk_fifo_push(list, &entry, sizeof entry, error));
    }
    return SSK_OK;
}

size_t ssk_transmission_log_near(const ssk_transmission_log *log, ssk_point point,
                                 const ssk_cell_entry **entries)
{
    const size_t cell = ssk_cell_grid_find(&log->cells, ssk_cell_grid_key(&log->cells, point));
    if (cell == SSK_NO_CELL) {
        return 0;
    }
    *entries = ssk_fifo_at(&log->cell_entries[cell], 0, sizeof **entries);
    return log->cell_entries[cell].count;
}

void ssk_transmission_log_free(ssk_transmission_log *log)
{
    for (size_t i = 0; i < log->cell_capacity; i++) {
        free(log->cell_entries[i].items);
    }
    free(log->cell_entries);
    free(log->transmissions.items);
    ssk_map_free(&log->cells.numbers);
}
