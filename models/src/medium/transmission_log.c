#include "medium/transmission_log.h"

#include <math.h>
#include <stdlib.h>

static ssk_status list_in_cell(ssk_transmission_log *log, size_t cell, const ssk_cell_entry *entry,
                               ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(log->cell_entries, log->cell_capacity, cell + 1, error));
    ssk_fifo *list = &log->cell_entries[cell];
    /* Old entries are not in the cache, so they are dropped only when their room is needed. */
    const bool full = list->first + list->count == list->capacity;
    while (full && list->count > 0 &&
           ((ssk_cell_entry *)ssk_fifo_at(list, 0, sizeof *entry))->number <= log->forgotten) {
        ssk_fifo_drop(list);
    }
    return ssk_fifo_push(list, entry, sizeof *entry, error);
}

static ssk_status list_in_cells(ssk_transmission_log *log, const ssk_cell_entry *entry,
                                ssk_error *error)
{
    if (isinf(log->cells.size_m)) {
        return list_in_cell(log, 0, entry, error);
    }
    uint64_t keys[9];
    const size_t count = ssk_cell_grid_around(&log->cells, entry->source, keys);
    for (size_t i = 0; i < count; i++) {
        size_t cell = 0;
        SSK_TRY(ssk_cell_grid_add(&log->cells, keys[i], &cell, error));
        SSK_TRY(list_in_cell(log, cell, entry, error));
    }
    return SSK_OK;
}

ssk_status ssk_transmission_log_add(ssk_transmission_log *log, ssk_cell_entry entry,
                                    const ssk_frame *frame, ssk_error *error)
{
    while (log->frames.count > 0 && ssk_transmission_log_find(log, log->forgotten + 1)->sent_ns <
                                        frame->sent_ns - log->keep_ns) {
        ssk_fifo_drop(&log->frames);
        log->forgotten++;
    }
    entry.number = ssk_transmission_log_newest(log) + 1;
    entry.sent_ns = frame->sent_ns;
    entry.end_ns = frame->sent_ns + frame->airtime_ns;
    const ssk_transmission kept = {entry, *frame};
    SSK_TRY(ssk_fifo_push(&log->frames, &kept, sizeof kept, error));
    return list_in_cells(log, &entry, error);
}

static void free_cells(ssk_transmission_log *log)
{
    for (size_t i = 0; i < log->cell_capacity; i++) {
        free(log->cell_entries[i].items);
    }
    free(log->cell_entries);
    ssk_map_free(&log->cells.numbers);
}

ssk_status ssk_transmission_log_resize_cells(ssk_transmission_log *log, double size_m,
                                             ssk_error *error)
{
    free_cells(log);
    log->cells = (ssk_cell_grid){.size_m = size_m};
    log->cell_entries = NULL;
    log->cell_capacity = 0;
    for (size_t i = 0; i < log->frames.count; i++) {
        const ssk_transmission *kept = ssk_fifo_at(&log->frames, i, sizeof *kept);
        SSK_TRY(list_in_cells(log, &kept->entry, error));
    }
    return SSK_OK;
}

size_t ssk_transmission_log_near(const ssk_transmission_log *log, ssk_point point,
                                 const ssk_cell_entry **entries)
{
    size_t cell = 0;
    if (!isinf(log->cells.size_m)) {
        cell = ssk_cell_grid_find(&log->cells, ssk_cell_grid_key(&log->cells, point));
    }
    if (cell >= log->cell_capacity || log->cell_entries[cell].count == 0) {
        return 0;
    }
    *entries = ssk_fifo_at(&log->cell_entries[cell], 0, sizeof **entries);
    return log->cell_entries[cell].count;
}

void ssk_transmission_log_free(ssk_transmission_log *log)
{
    free_cells(log);
    free(log->frames.items);
}
