#include "files/positions.h"

#include "files/coordinate_columns.h"
#include "files/id_column.h"
#include "files/table/comments.h"
#include "files/table/lines.h"
#include "files/table/row_labels.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

#define ID_NAMES "id name node nodeid mote moteid sensor label no nr index"

enum {
    X,
    Y,
    Z,
    ID,
    COLUMNS
};

static ssk_status place_unnamed_columns(const ssk_sheet *sheet, ssk_column *columns,
                                        ssk_positions *positions, ssk_error *error)
{
    const size_t width = sheet->rows->count;
    const ssk_first_column first =
        width == 3 || width == 4 ? ssk_sheet_first_column(sheet) : SSK_FIRST_IS_X;
    if (width < 2 || width > 4 || first == SSK_FIRST_IS_UNCLEAR) {
        return ssk_fail_at(sheet->name, sheet->rows->line, error,
                           "without a header, %zu column%s; add a header, or say `columns: [id, x, "
                           "y]` or `columns: [x, y, z]`",
                           width,
                           width == 3 ? "s are ambiguous" : "(s) cannot be read as positions");
    }
    const size_t skipped = first == SSK_FIRST_IS_ID;
    columns[ID].place = skipped ? 0 : SSK_ABSENT;
    for (size_t axis = 0; axis + skipped < width; axis++) {
        columns[axis].place = axis + skipped;
    }
    if (width == 4) {
        positions->guess = "id, x, y, z";
    } else if (width == 3) {
        positions->guess = skipped ? "id, x, y" : "x, y, z";
    }
    return SSK_OK;
}

static bool labels_a_total(const char *cell)
{
    static const char *const words[] = {
        "total",  "totals",   "grand total", "sum",   "mean",    "average", "summe",
        "gesamt", "ergebnis", "mittelwert",  "somme", "moyenne", NULL};
    int choice = 0;
    return ssk_choice_parse(cell, words, &choice, NULL) == SSK_OK;
}

static ssk_status read_rows(ssk_sheet *sheet, const ssk_column *columns, ssk_positions *positions,
                            ssk_error *error)
{
    for (size_t i = 0; i < sheet->count; i++) {
        const ssk_row *row = &sheet->rows[i];
        double at[3] = {0, 0, 0};
        for (size_t axis = X; axis <= Z && columns[axis].place != SSK_ABSENT; axis++) {
            SSK_TRY(ssk_sheet_number(sheet, row, &columns[axis], &at[axis], error));
            if (fabs(at[axis]) > SSK_MAX_COORDINATE_M) {
                return ssk_fail_at(sheet->name, row->line, error,
                                   "a coordinate must be within %g m", SSK_MAX_COORDINATE_M);
            }
        }
        positions->points[i] = (ssk_point){at[X], at[Y], at[Z]};
        if (positions->ids) {
            positions->ids[i] = row->cells[columns[ID].place];
            if (!*positions->ids[i]) {
                return ssk_fail_at(sheet->name, row->line, error, "the id is empty");
            }
        }
        if (i > 0 && i + 1 == sheet->count && labels_a_total(row->cells[0])) {
            return ssk_fail_at(
                sheet->name, row->line, error,
                "the row \"%s\" seems to sum up the others; remove it, or rename the node",
                row->cells[0]);
        }
    }
    return SSK_OK;
}

static ssk_status refuse_repeated_id(const ssk_sheet *sheet, size_t place, ssk_error *error)
{
    ssk_repeated_cell repeated;
    SSK_TRY(ssk_sheet_find_repeated_cell(sheet, place, &repeated, error));
    if (!repeated.first) {
        return SSK_OK;
    }
    return ssk_fail_at(sheet->name, repeated.second->line, error,
                       "the id \"%.40s\" in column %zu is also on line %zu; give each row its own, "
                       "or leave the ids out, as `columns: [unused, x, y]` does",
                       repeated.second->cells[place], place + 1, repeated.first->line);
}

/* NumPy and MATLAB write the id 7 as 7.000e+00, which must not become a node's name. */
static ssk_status simplify_ids(ssk_positions *positions, ssk_arena *arena, ssk_error *error)
{
    double value = 0;
    for (size_t i = 0; i < positions->count; i++) {
        if (!ssk_cell_integer(positions->ids[i], &value)) {
            return SSK_OK;
        }
    }
    for (size_t i = 0; i < positions->count; i++) {
        if (strpbrk(positions->ids[i], ".,") && ssk_cell_integer(positions->ids[i], &value)) {
            positions->ids[i] = ssk_arena_print(arena, "%.0f", value + 0.0);
        }
    }
    return arena->failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

ssk_status ssk_read_position_table(ssk_input *input, const char *columns, ssk_coordinates stated,
                                   ssk_arena *arena, ssk_position_table *table, ssk_error *error)
{
    ssk_sheet sheet;
    ssk_row given = {.line = 1};
    ssk_column found[COLUMNS] = {[ID] = {.names = ID_NAMES, .takes_row_labels = true}};
    ssk_coordinate_columns wanted = {
        .all = found, .count = COLUMNS, .xyz = &found[X], .stated = stated};
    ssk_positions *positions = &table->positions;
    *table = (ssk_position_table){0};
    SSK_TRY(ssk_sheet_read(input, arena, &sheet, error));
    if (columns) {
        char *line = ssk_arena_copy(arena, columns, strlen(columns));
        SSK_TRY(line ? ssk_line_split(line, ' ', arena, &given, error) : SSK_FAIL_MEMORY(error));
    }
    SSK_TRY(ssk_sheet_find_coordinates(&sheet, columns ? &given : NULL, &wanted, arena, error));
    if (found[X].place == SSK_ABSENT) {
        SSK_TRY(place_unnamed_columns(&sheet, found, positions, error));
        SSK_TRY(ssk_sheet_refuse_contrary_headings(&sheet, found, COLUMNS, arena, error));
    }
    table->other_height = wanted.other_height;
    positions->count = sheet.count;
    positions->points = ssk_arena_take(arena, sheet.count, sizeof *positions->points);
    if (found[ID].place != SSK_ABSENT) {
        positions->ids = ssk_arena_take(arena, sheet.count, sizeof *positions->ids);
    }
    positions->unused = columns ? NULL : sheet.unused;
    if (!positions->points || arena->failed) {
        return SSK_FAIL_MEMORY(error);
    }
    SSK_TRY(read_rows(&sheet, found, positions, error));
    SSK_TRY(positions->ids ? refuse_repeated_id(&sheet, found[ID].place, error) : SSK_OK);
    SSK_TRY(positions->ids ? simplify_ids(positions, arena, error) : SSK_OK);
    table->points = (ssk_point_set){.file_name = input->name,
                                    .first = positions->points,
                                    .count = positions->count,
                                    .stride = sizeof(ssk_point)};
    return ssk_points_interpret(&table->points, wanted.stated, error);
}
