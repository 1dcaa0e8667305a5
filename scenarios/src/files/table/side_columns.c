#include "files/table/side_columns.h"

#include "files/table/compass.h"
#include "files/table/units.h"

#include <string.h>

#define UNIT_WORDS "unit units uom einheit unit\u00e9 unite unidad unit\u00e0"
/* With these, a column of units is not one of another quantity, as "temperature_unit" is. */
#define GENERAL_WORDS                                                                              \
    UNIT_WORDS " of measure measurement xy xyz pos position coord coords coordinate coordinates "  \
               "distance length"

static const char *cell_at(const ssk_row *row, size_t place)
{
    return place < row->count ? row->cells[place] : "";
}

static bool is_quantity(const ssk_column *column)
{
    return column->place != SSK_ABSENT && column->unit != SSK_UNIT_NONE;
}

static bool has_only_general_words(const char *name)
{
    for (const char *at = name + strspn(name, SSK_WORD_BREAKS); *at;
         at += strspn(at, SSK_WORD_BREAKS)) {
        const size_t length = strcspn(at, SSK_WORD_BREAKS);
        if (!ssk_word_rank(GENERAL_WORDS, at, length)) {
            return false;
        }
        at += length;
    }
    return true;
}

/* `header_symbol` is NULL, or the unit that the header gives the column. The first row's unit
 * becomes the column's, so that only cells with another need new text. */
static ssk_status give_unit(const ssk_sheet *sheet, const ssk_row *row, const char *symbol,
                            const char *header_symbol, ssk_column *column, ssk_arena *arena,
                            ssk_error *error)
{
    double value = 0;
    if (header_symbol &&
        ssk_unit_factor(symbol, column->unit) != ssk_unit_factor(header_symbol, column->unit)) {
        return ssk_fail_at(sheet->name, row->line, error,
                           "this row's unit is %.20s, but the header says %s", symbol,
                           header_symbol);
    }
    char **cell = &row->cells[column->place];
    if (!column->symbol) {
        column->symbol =
            ssk_unit_factor(symbol, column->unit) == 1 ? ssk_unit_symbol(column->unit) : symbol;
    }
    if (strcmp(symbol, column->symbol) != 0 && ssk_cell_value(*cell, &value) &&
        ssk_unit_factor(symbol, column->unit) != ssk_unit_factor(column->symbol, column->unit)) {
        *cell = ssk_arena_print(arena, "%s %s", *cell, symbol);
    }
    return *cell ? SSK_OK : SSK_FAIL_MEMORY(error);
}

/* "time_unit" serves the column that it names. A bare "unit" serves those that it can be a unit of,
 * and must be of one kind in all rows. */
static ssk_status apply_units(const ssk_sheet *sheet, const char *name, size_t place,
                              ssk_column *columns, size_t count, ssk_arena *arena, ssk_error *error)
{
    bool names_one = false;
    for (size_t i = 0; i < count; i++) {
        names_one |= is_quantity(&columns[i]) && ssk_cell_find_word(name, columns[i].names);
    }
    /* Numbers count devices or flats. */
    const char *first = cell_at(sheet->rows, place);
    if ((!names_one && !has_only_general_words(name)) || ssk_cell_is_numeric(first)) {
        return SSK_OK;
    }
    const ssk_row *end = sheet->rows + sheet->count;
    const ssk_row *misfit = sheet->rows;
    for (ssk_column *column = columns; column < columns + count; column++) {
        if (!is_quantity(column) || (names_one && !ssk_cell_find_word(name, column->names)) ||
            ssk_unit_factor(first, column->unit) == 0) {
            continue;
        }
        const char *header_symbol = column->symbol;
        for (misfit = sheet->rows; misfit < end; misfit++) {
            const char *symbol = cell_at(misfit, place);
            if (strcmp(symbol, first) != 0 && ssk_unit_factor(symbol, column->unit) == 0) {
                break;
            }
            SSK_TRY(give_unit(sheet, misfit, symbol, header_symbol, column, arena, error));
        }
    }
    return misfit == end
               ? SSK_OK
               : ssk_fail_at(sheet->name, misfit->line, error,
                             "\"%.40s\" in the column \"%.40s\" is no unit of the numbers "
                             "that are read; mend it, or rename the column",
                             cell_at(misfit, place), name);
}

/* A column of nothing but N and S, or E and W, holds hemispheres if its name says so. Under another
 * name, right behind its coordinate, it could hold those or headings. */
static ssk_status apply_hemispheres(const ssk_sheet *sheet, const ssk_row *header, size_t place,
                                    const ssk_column *column, ssk_arena *arena, ssk_error *error)
{
    bool reverses = false;
    for (const ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        const char *cell = cell_at(row, place);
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
        if (*cell_at(row, place) &&
            !(*cell = ssk_arena_print(arena, "%s %s", *cell, row->cells[place]))) {
            return SSK_FAIL_MEMORY(error);
        }
    }
    return SSK_OK;
}

bool ssk_row_names_unit_column(const ssk_row *header)
{
    for (size_t place = 0; place < header->count; place++) {
        if (ssk_cell_find_word(header->cells[place], UNIT_WORDS)) {
            return true;
        }
    }
    return false;
}

static bool is_spare(const ssk_column *columns, size_t count, size_t place)
{
    for (size_t i = 0; i < count; i++) {
        if (columns[i].place == place) {
            return false;
        }
    }
    return true;
}

ssk_status ssk_sheet_apply_side_columns(const ssk_sheet *sheet, const ssk_row *header,
                                        ssk_column *columns, size_t count, ssk_arena *arena,
                                        ssk_error *error)
{
    for (size_t place = 0; place < header->count; place++) {
        const char *name = header->cells[place];
        if (is_spare(columns, count, place) && ssk_cell_find_word(name, UNIT_WORDS)) {
            SSK_TRY(apply_units(sheet, name, place, columns, count, arena, error));
        }
    }
    for (const ssk_column *column = columns; column < columns + count; column++) {
        for (size_t place = 0; column->unit == SSK_UNIT_DEGREE && column->place < header->count &&
                               place < header->count;
             place++) {
            if (is_spare(columns, count, place)) {
                SSK_TRY(apply_hemispheres(sheet, header, place, column, arena, error));
            }
        }
    }
    return SSK_OK;
}
