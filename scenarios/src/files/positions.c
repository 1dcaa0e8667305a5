#include "files/tables.h"

#include "files/table/columns.h"
#include "files/table/lines.h"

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

/* Whether positions without a header start with an id or with x. */
typedef enum first_column {
    FIRST_IS_X,
    FIRST_IS_ID,
    FIRST_IS_UNCLEAR
} first_column;

/* Fewer rows show no pattern. */
#define FEW_ROWS 4

typedef struct column_statistics {
    size_t words; /* First cells that are no numbers. The rest is about the other rows. */
    size_t rows;
    size_t rising;   /* Steps from row to row at which the first column rises, */
    size_t by_one;   /* rises by 1, */
    size_t repeats;  /* and stays the same. */
    bool whole;      /* It holds only whole numbers from 0. */
    bool even;       /* All its steps are equal. */
    bool decimals;   /* The next two columns hold some fraction. */
    double least[3]; /* Of each of the three columns. */
    double most[3];
} column_statistics;

static column_statistics gather_statistics(const ssk_sheet *sheet)
{
    column_statistics stats = {.whole = true, .even = true};
    double before = 0;
    double step = 0;
    for (const ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        if (!ssk_cell_is_numeric(row->cells[0])) {
            stats.words++;
            continue;
        }
        double at[3] = {0, 0, 0};
        stats.whole &= ssk_cell_index(row->cells[0], &at[0]);
        for (size_t i = 0; i < 3; i++) {
            stats.decimals |=
                i > 0 && ssk_cell_value(row->cells[i], &at[i]) && at[i] != floor(at[i]);
            stats.least[i] = stats.rows ? fmin(stats.least[i], at[i]) : at[i];
            stats.most[i] = stats.rows ? fmax(stats.most[i], at[i]) : at[i];
        }
        if (stats.rows++ > 0) {
            stats.even &= stats.rows == 2 || at[0] - before == step;
            step = at[0] - before;
            stats.rising += step > 0;
            stats.by_one += step == 1;
            stats.repeats += step == 0;
        }
        before = at[0];
    }
    return stats;
}

static double spread(const column_statistics *stats, size_t column)
{
    return stats->most[column] - stats->least[column];
}

/* For three columns of numbers. */
static first_column classify_numbers(const column_statistics *stats)
{
    const size_t steps = stats->rows - 1;
    /* Ids differ, but one mistake in a long list does not make coordinates of them. */
    const bool nearly_counts = stats->rows >= FEW_ROWS && 4 * stats->rising >= 3 * steps &&
                               2 * stats->by_one >= steps &&
                               spread(stats, 0) + 2 >= (double)stats->rows;
    if (!stats->whole) {
        return FIRST_IS_X;
    }
    if (stats->repeats > 0 || spread(stats, 0) < (double)steps) {
        return nearly_counts ? FIRST_IS_UNCLEAR : FIRST_IS_X;
    }
    const bool counts = spread(stats, 0) == (double)steps
                            ? stats->rows >= FEW_ROWS || stats->rising == steps
                            : stats->rising == steps && 3 * stats->by_one >= steps;
    /* With ids, all these nodes would stand in one place. */
    if (spread(stats, 1) == 0 && spread(stats, 2) == 0) {
        return counts ? FIRST_IS_UNCLEAR : FIRST_IS_X;
    }
    if (counts) {
        return FIRST_IS_ID;
    }
    /* Heights vary much less than x and y. */
    if (5 * spread(stats, 2) <= fmin(spread(stats, 0), spread(stats, 1))) {
        return stats->rising < steps ? FIRST_IS_X : FIRST_IS_UNCLEAR;
    }
    /* Coordinates would be written with the same precision. */
    const bool listed = stats->rising == steps || stats->rows >= 2 * FEW_ROWS;
    return stats->decimals && !stats->even && listed ? FIRST_IS_ID : FIRST_IS_UNCLEAR;
}

/* For a sheet of three or four columns. */
static first_column classify_first_column(const ssk_sheet *sheet)
{
    const column_statistics stats = gather_statistics(sheet);
    if (stats.words > stats.rows) {
        return FIRST_IS_ID;
    }
    if (sheet->rows->count > 3) {
        return stats.whole && stats.repeats == 0 ? FIRST_IS_ID : FIRST_IS_UNCLEAR;
    }
    return classify_numbers(&stats);
}

static ssk_status place_unnamed_columns(const ssk_sheet *sheet, ssk_column *columns,
                                        ssk_node_file *positions)
{
    const size_t width = sheet->rows->count;
    const first_column first = width == 3 || width == 4 ? classify_first_column(sheet) : FIRST_IS_X;
    if (width < 2 || width > 4 || first == FIRST_IS_UNCLEAR) {
        return SSK_SHEET_FAIL(
            sheet, sheet->rows->line,
            "without a header, %zu column%s; add a header, or say `columns: [id, x, "
            "y]` or `columns: [x, y, z]`",
            width, width == 3 ? "s are ambiguous" : "(s) cannot be read as positions");
    }
    const size_t skipped = first == FIRST_IS_ID;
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

static ssk_status read_rows(ssk_sheet *sheet, const ssk_column *columns, ssk_node_file *positions)
{
    for (size_t i = 0; i < sheet->count; i++) {
        const ssk_row *row = &sheet->rows[i];
        double at[3] = {0, 0, 0};
        for (size_t axis = X; axis <= Z && columns[axis].place != SSK_ABSENT; axis++) {
            SSK_TRY(ssk_sheet_number(sheet, row, &columns[axis], &at[axis]));
            if (fabs(at[axis]) > SSK_MAX_COORDINATE_M) {
                return SSK_SHEET_FAIL(sheet, row->line, "a coordinate must be within %g m",
                                      SSK_MAX_COORDINATE_M);
            }
        }
        positions->points[i] = (ssk_point){at[X], at[Y], at[Z]};
        if (positions->ids) {
            positions->ids[i] = row->cells[columns[ID].place];
            if (!*positions->ids[i]) {
                return SSK_SHEET_FAIL(sheet, row->line, "the id is empty");
            }
        }
        if (i > 0 && i + 1 == sheet->count && labels_a_total(row->cells[0])) {
            return SSK_SHEET_FAIL(
                sheet, row->line,
                "the row \"%s\" seems to sum up the others; remove it, or rename the node",
                row->cells[0]);
        }
    }
    return SSK_OK;
}

static ssk_status refuse_repeated_id(const ssk_sheet *sheet, size_t place)
{
    ssk_repeated_cell repeated;
    SSK_TRY(ssk_sheet_find_repeated_cell(sheet, place, &repeated));
    if (!repeated.first) {
        return SSK_OK;
    }
    return SSK_SHEET_FAIL(
        sheet, repeated.second->line,
        "the id \"%.40s\" in column %zu is also on line %zu; give each row its own, "
        "or leave the ids out, as `columns: [unused, x, y]` does",
        repeated.second->cells[place], place + 1, repeated.first->line);
}

/* NumPy and MATLAB write the id 7 as 7.000e+00, which must not become a node's name. */
static ssk_status simplify_ids(ssk_node_file *positions, ssk_arena *arena, ssk_error *error)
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

ssk_status ssk_parse_positions(ssk_input *input, ssk_arena *arena, void *content, ssk_error *error)
{
    ssk_node_file *positions = content;
    const char *columns = input->hints.columns;
    ssk_sheet sheet;
    ssk_row given = {.line = 1};
    ssk_column found[COLUMNS] = {[ID] = {.names = ID_NAMES, .takes_row_labels = true}};
    ssk_coordinate_columns wanted = {
        .all = found, .count = COLUMNS, .xyz = &found[X], .stated = input->hints.coordinates};
    SSK_TRY(ssk_sheet_read(input, arena, &sheet, error));
    if (columns) {
        char *line = ssk_arena_copy(arena, columns, strlen(columns));
        SSK_TRY(line ? ssk_line_split(line, ' ', arena, &given, error) : SSK_FAIL_MEMORY(error));
    }
    SSK_TRY(ssk_sheet_find_coordinates(&sheet, columns ? &given : NULL, &wanted));
    if (found[X].place == SSK_ABSENT) {
        SSK_TRY(place_unnamed_columns(&sheet, found, positions));
        SSK_TRY(ssk_sheet_refuse_contrary_headings(&sheet, found, COLUMNS));
    }
    positions->other_height = wanted.other_height;
    positions->count = sheet.count;
    positions->unused = columns ? NULL : sheet.unused;
    SSK_TRY(SSK_TAKE(arena, positions->points, sheet.count, error));
    if (found[ID].place != SSK_ABSENT) {
        SSK_TRY(SSK_TAKE(arena, positions->ids, sheet.count, error));
    }
    SSK_TRY(read_rows(&sheet, found, positions));
    SSK_TRY(positions->ids ? refuse_repeated_id(&sheet, found[ID].place) : SSK_OK);
    SSK_TRY(positions->ids ? simplify_ids(positions, arena, error) : SSK_OK);
    positions->point_set = (ssk_point_set){.file_name = input->name,
                                           .first = positions->points,
                                           .count = sheet.count,
                                           .stride = sizeof(ssk_point)};
    return ssk_points_interpret(&positions->point_set, wanted.stated, error);
}
