#include "files/positions.h"

#include "files/id_column.h"
#include "files/table/columns.h"
#include "files/table/lines.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

#define X_NAMES "x xpos posx xcoord xposition xlocation east easting"
#define Y_NAMES "y ypos posy ycoord yposition ylocation north northing"
#define Z_NAMES "z zpos posz zcoord zposition zlocation"
#define LONGITUDE_NAMES "longitude lon lng long"
#define LATITUDE_NAMES "latitude lat"
#define HEIGHT_NAMES "height altitude alt elevation"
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

/* The header that names the columns as they are set up, or NULL. */
static const ssk_row *find_header(const ssk_sheet *sheet, const ssk_row *given, ssk_column *columns)
{
    if (given) {
        return ssk_row_names_columns(given, columns, COLUMNS) ? given : NULL;
    }
    return ssk_sheet_find_header(sheet, columns, COLUMNS);
}

/* A header may name x and y, longitude and latitude, or both. x and y come first, unless degrees
 * are asked for. Returns whether longitude and latitude are to be read. */
static bool choose_horizontal(const ssk_sheet *sheet, const ssk_row *given, ssk_coordinates stated,
                              ssk_column *columns)
{
    const bool wants_degrees = stated >= SSK_COORDINATES_LON_LAT;
    const ssk_unit unit = wants_degrees ? SSK_UNIT_DEGREE : SSK_UNIT_METRE;
    ssk_column geographic[COLUMNS] = {
        {.names = LONGITUDE_NAMES, .unit = SSK_UNIT_DEGREE, .required = true},
        {.names = LATITUDE_NAMES, .unit = SSK_UNIT_DEGREE, .required = true},
        columns[Z],
        columns[ID]};
    columns[X] =
        (ssk_column){.names = X_NAMES, .excluded = LONGITUDE_NAMES, .unit = unit, .required = true};
    columns[Y] =
        (ssk_column){.names = Y_NAMES, .excluded = LATITUDE_NAMES, .unit = unit, .required = true};
    if (!find_header(sheet, given, geographic) ||
        (!wants_degrees && find_header(sheet, given, columns))) {
        return false;
    }
    memcpy(columns, geographic, sizeof geographic);
    return true;
}

/* Where there is a z, that is the height. Returns the column that gives way to it, or NULL. */
static const char *choose_height(const ssk_sheet *sheet, const ssk_row *given, ssk_column *columns)
{
    const char *other = NULL;
    columns[Z].names = HEIGHT_NAMES;
    const ssk_row *header = find_header(sheet, given, columns);
    const size_t place = header ? columns[Z].place : SSK_ABSENT;
    columns[Z].names = Z_NAMES;
    if (place != SSK_ABSENT && find_header(sheet, given, columns) &&
        columns[Z].place != SSK_ABSENT && columns[Z].place != place) {
        other = header->cells[place];
    } else {
        columns[Z].names = Z_NAMES " " HEIGHT_NAMES;
    }
    return other;
}

/* Finds the columns, and updates `stated` with what the header says of the coordinates. */
static ssk_status find_columns(ssk_sheet *sheet, const ssk_row *given, ssk_coordinates *stated,
                               ssk_column *columns, ssk_arena *arena, ssk_position_table *table,
                               ssk_error *error)
{
    columns[Z] = (ssk_column){.names = Z_NAMES, .unit = SSK_UNIT_METRE};
    columns[ID] = (ssk_column){.names = ID_NAMES};
    if (choose_horizontal(sheet, given, *stated, columns)) {
        if (*stated == SSK_COORDINATES_METRES) {
            return SSK_FAIL(
                error, SSK_INVALID,
                "%s: the columns are latitude and longitude, but `coordinates` is metres",
                sheet->name);
        }
        *stated = SSK_COORDINATES_LON_LAT;
    }
    table->other_height = choose_height(sheet, given, columns);
    SSK_TRY(ssk_sheet_find_columns(sheet, given, columns, COLUMNS, arena, error));
    const char *unit = columns[X].symbol ? columns[X].symbol : columns[Y].symbol;
    if (unit && !(columns[X].symbol && columns[Y].symbol) &&
        strcmp(unit, ssk_unit_symbol(columns[X].unit)) != 0) {
        return SSK_FAIL(error, SSK_INVALID, "%s: only one of x and y is in %s; give each its unit",
                        sheet->name, unit);
    }
    if (unit && *stated == SSK_COORDINATES_AUTO) {
        *stated = SSK_COORDINATES_METRES;
    }
    return columns[X].place == SSK_ABSENT
               ? place_unnamed_columns(sheet, columns, &table->positions, error)
               : SSK_OK;
}

ssk_status ssk_read_position_table(const ssk_file *file, const char *columns,
                                   ssk_coordinates stated, ssk_arena *arena,
                                   ssk_position_table *table, ssk_error *error)
{
    ssk_sheet sheet;
    ssk_row given = {.line = 1};
    ssk_column found[COLUMNS];
    ssk_positions *positions = &table->positions;
    *table = (ssk_position_table){0};
    SSK_TRY(ssk_sheet_read(file, arena, &sheet, error));
    if (columns) {
        char *line = ssk_arena_copy(arena, columns, strlen(columns));
        SSK_TRY(line ? ssk_line_split(line, ' ', arena, &given, error) : SSK_FAIL_MEMORY(error));
    }
    SSK_TRY(find_columns(&sheet, columns ? &given : NULL, &stated, found, arena, table, error));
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
    SSK_TRY(positions->ids ? simplify_ids(positions, arena, error) : SSK_OK);
    table->points = (ssk_point_set){.file_name = file->name,
                                    .first = positions->points,
                                    .count = positions->count,
                                    .stride = sizeof(ssk_point)};
    return ssk_points_interpret(&table->points, stated, error);
}

ssk_status ssk_read_positions(const ssk_file *file, const char *columns, ssk_arena *arena,
                              ssk_positions *positions, ssk_error *error)
{
    ssk_position_table table;
    *positions = (ssk_positions){0};
    SSK_TRY(ssk_read_position_table(file, columns, SSK_COORDINATES_AUTO, arena, &table, error));
    *positions = table.positions;
    return ssk_points_project_alone(&table.points, error);
}
