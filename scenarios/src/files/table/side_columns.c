#include "files/table/side_columns.h"

#include "files/table/compass.h"
#include "files/table/unit_column.h"

#include <string.h>

/* A column of nothing but N and S, or E and W, holds hemispheres if its name says so. Under another
 * name, right behind its coordinate, it could hold those or headings. */
static ssk_status apply_hemispheres(const ssk_sheet *sheet, const ssk_row *header, size_t place,
                                    const ssk_column *column, ssk_arena *arena, ssk_error *error)
{
    bool reverses = false;
    for (const ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        const char *cell = ssk_row_cell(row, place);
        const int sign = ssk_compass_sign(column, cell, strlen(cell));
        if (sign == 0 && *cell) {
            return SSK_OK;
        }
        reverses |= sign < 0;
    }
    const char *name = header->cells[place];
    const bool is_named = !*name || ssk_cell_find_word(name, column->names) ||
                          ssk_cell_find_word(name, "ns ew n s e w hem hemi hemisphere");
    if (reverses && !is_named && place == column->place + 1) {
        return ssk_fail_at(sheet->name, header->line, error,
                           "the column \"%.40s\" may give the hemisphere of \"%.40s\"; if so, call "
                           "it hemisphere, and if not, move or remove it",
                           name, header->cells[column->place]);
    }
    for (const ssk_row *row = sheet->rows; reverses && is_named && row < sheet->rows + sheet->count;
         row++) {
        char **cell = &row->cells[column->place];
        if (*ssk_row_cell(row, place) &&
            !(*cell = ssk_arena_print(arena, "%s %s", *cell, row->cells[place]))) {
            return SSK_FAIL_MEMORY(error);
        }
    }
    return SSK_OK;
}

ssk_status ssk_sheet_apply_side_columns(const ssk_sheet *sheet, const ssk_row *header,
                                        ssk_column *columns, size_t count, ssk_arena *arena,
                                        ssk_error *error)
{
    SSK_TRY(ssk_sheet_apply_unit_columns(sheet, header, columns, count, arena, error));
    for (const ssk_column *column = columns; column < columns + count; column++) {
        for (size_t place = 0; column->unit == SSK_UNIT_DEGREE && column->place < header->count &&
                               place < header->count;
             place++) {
            if (ssk_place_is_unread(columns, count, place)) {
                SSK_TRY(apply_hemispheres(sheet, header, place, column, arena, error));
            }
        }
    }
    return SSK_OK;
}
