#include "files/sheet.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>
#include <strings.h>

enum {
    X,
    Y,
    Z,
    ID,
    COLUMNS
};

static ssk_status guess_columns(const ssk_sheet *sheet, ssk_column *columns,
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
    columns[ID].place = skipped ? 0 : SIZE_MAX;
    for (size_t axis = 0; axis + skipped < width; axis++) {
        columns[axis].place = axis + skipped;
    }
    positions->guess = width == 2   ? NULL
                       : width == 4 ? "id, x, y, z"
                       : skipped    ? "id, x, y"
                                    : "x, y, z";
    return SSK_OK;
}

static ssk_status refuse_degrees(const ssk_sheet *sheet, ssk_error *error)
{
    for (size_t i = 0; i <= SSK_MIN(sheet->count, 4); i++) {
        const ssk_row *row = i ? &sheet->rows[i - 1] : &sheet->comment;
        size_t found = 0;
        bool in_metres = false;
        for (size_t cell = 0; cell < row->count; cell++) {
            const char *name = row->cells[cell];
            found += !strncasecmp(name, "lat", 3) || !strncasecmp(name, "lon", 3) ||
                     !strcasecmp(name, "lng");
            in_metres |= *name == 'x' || *name == 'X';
        }
        if (found == 2 && !in_metres) {
            return ssk_fail_at(sheet->name, row->line, error,
                               "positions are x and y in metres, not latitude and longitude");
        }
    }
    return SSK_OK;
}

static bool sums_up(const char *cell)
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
        for (size_t axis = X; axis <= Z && columns[axis].place != SIZE_MAX; axis++) {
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
        if (i > 0 && i + 1 == sheet->count && sums_up(row->cells[0])) {
            return ssk_fail_at(
                sheet->name, row->line, error,
                "the row \"%s\" seems to sum up the others; remove it, or rename the node",
                row->cells[0]);
        }
    }
    return SSK_OK;
}

/* NumPy and MATLAB write the id 7 as 7.000e+00, which must not become a node's name. */
static ssk_status simplify_ids(ssk_positions *positions, ssk_arena *arena, ssk_error *error)
{
    double value = 0;
    for (size_t i = 0; i < positions->count; i++) {
        if (!ssk_cell_index(positions->ids[i], &value)) {
            return SSK_OK;
        }
    }
    for (size_t i = 0; i < positions->count; i++) {
        if (strpbrk(positions->ids[i], ".,") && ssk_cell_index(positions->ids[i], &value)) {
            positions->ids[i] = ssk_arena_print(arena, "%.0f", value);
        }
    }
    return arena->failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

ssk_status ssk_read_positions(const ssk_file *file, const char *columns, ssk_arena *arena,
                              ssk_positions *positions, ssk_error *error)
{
    ssk_column known[COLUMNS] = {
        {"x xpos posx xcoord xposition xlocation east easting", SSK_UNIT_METRE, true, SIZE_MAX,
         NULL},
        {"y ypos posy ycoord yposition ylocation north northing", SSK_UNIT_METRE, true, SIZE_MAX,
         NULL},
        {"z zpos posz zcoord zposition zlocation height altitude alt elevation", SSK_UNIT_METRE,
         false, SIZE_MAX, NULL},
        {"id name node nodeid mote moteid sensor label no nr index", SSK_UNIT_NONE, false, SIZE_MAX,
         NULL},
    };
    ssk_sheet sheet;
    ssk_row header = {.line = 1};
    *positions = (ssk_positions){0};
    SSK_TRY(ssk_sheet_read(file, arena, &sheet, error));
    if (columns) {
        char *line = ssk_arena_copy(arena, columns, strlen(columns));
        SSK_TRY(line ? ssk_sheet_split(line, ' ', arena, &header, error) : SSK_FAIL_MEMORY(error));
    } else {
        SSK_TRY(refuse_degrees(&sheet, error));
    }
    SSK_TRY(ssk_sheet_find_columns(&sheet, columns ? &header : NULL, known, COLUMNS, arena, error));
    const char *lone = !known[X].symbol  ? known[Y].symbol
                       : known[Y].symbol ? NULL
                                         : known[X].symbol;
    if (lone && strcmp(lone, "m") != 0) {
        return SSK_FAIL(error, SSK_INVALID, "%s: only one of x and y is in %s; give each its unit",
                        file->name, lone);
    }
    if (known[X].place == SIZE_MAX) {
        SSK_TRY(guess_columns(&sheet, known, positions, error));
    }
    positions->count = sheet.count;
    positions->points = ssk_arena_take(arena, sheet.count, sizeof *positions->points);
    if (known[ID].place != SIZE_MAX) {
        positions->ids = ssk_arena_take(arena, sheet.count, sizeof *positions->ids);
    }
    positions->unused = columns ? NULL : sheet.unused;
    SSK_TRY(positions->points && !arena->failed ? read_rows(&sheet, known, positions, error)
                                                : SSK_FAIL_MEMORY(error));
    return positions->ids ? simplify_ids(positions, arena, error) : SSK_OK;
}
