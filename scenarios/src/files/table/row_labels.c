#include "files/table/row_labels.h"

#include <ssk/core/array.h>
#include <ssk/core/map.h>
#include <ssk/core/stream.h>

#include <string.h>

ssk_status ssk_sheet_find_repeated_cell(const ssk_sheet *sheet, size_t place,
                                        ssk_repeated_cell *repeated, ssk_error *error)
{
    ssk_map rows = {0}; /* From a cell's hash to its row's index, plus 1. */
    ssk_status status = SSK_OK;
    *repeated = (ssk_repeated_cell){0};
    for (size_t i = 0; i < sheet->count && status == SSK_OK && !repeated->first; i++) {
        const uint64_t key = ssk_hash_text(ssk_row_cell(&sheet->rows[i], place));
        const uint64_t earlier = ssk_map_get(&rows, key);
        if (earlier) {
            *repeated = (ssk_repeated_cell){&sheet->rows[earlier - 1], &sheet->rows[i]};
        }
        status = ssk_map_set(&rows, key, i + 1, error);
    }
    ssk_map_free(&rows);
    return status;
}

/* A table that was read and saved again has new labels in front of its own. MATLAB heads them
 * "Row", and never repeats one, as the rows of a hall or an orchard do. */
static ssk_status find_labels(const ssk_sheet *sheet, const ssk_row *header, size_t *place,
                              ssk_error *error)
{
    bool leading = true;
    for (size_t i = 0; i < SSK_MIN(header->count, sheet->rows->count); i++) {
        const char *name = header->cells[i];
        if (leading && strcmp(name, "Row") == 0) {
            ssk_repeated_cell repeated;
            SSK_TRY(ssk_sheet_find_repeated_cell(sheet, i, &repeated, error));
            leading = !repeated.first;
        } else {
            leading &= ssk_cell_heads_row_labels(name);
        }
        /* Behind named columns, one without a name holds remarks. */
        const bool is_marked = ssk_is_listed(SSK_NUMBER_SIGNS, name);
        *place = (leading || is_marked) && *sheet->rows->cells[i] ? i : *place;
    }
    return SSK_OK;
}

ssk_status ssk_sheet_place_row_labels(const ssk_sheet *sheet, const ssk_row *header,
                                      ssk_column *columns, size_t count, ssk_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (columns[i].takes_row_labels && columns[i].place == SSK_ABSENT) {
            SSK_TRY(find_labels(sheet, header, &columns[i].place, error));
        }
    }
    return SSK_OK;
}
