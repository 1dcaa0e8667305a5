/* The trace of Cooja's mobility plugin: rows of NODE TIME X Y. A fifth column is z. */
#include "files/movement/movement.h"
#include "files/table/columns.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

enum {
    NODE,
    TIME,
    X,
    Y,
    Z,
    COLUMNS
};

static ssk_status read_sample(ssk_sheet *sheet, const ssk_row *row, const ssk_column *columns,
                              ssk_position_sample *sample)
{
    double values[COLUMNS] = {0};
    const char *node = row->cells[columns[NODE].place];
    if (!ssk_cell_index(node, &values[NODE]) || values[NODE] >= SSK_MAX_NODES) {
        return SSK_SHEET_FAIL(
            sheet, row->line,
            "a node's number must be whole, from 0 and below the limit of %d, not "
            "\"%.40s\"",
            SSK_MAX_NODES, node);
    }
    for (size_t i = TIME; i < COLUMNS && columns[i].place != SSK_ABSENT; i++) {
        SSK_TRY(ssk_sheet_number(sheet, row, &columns[i], &values[i]));
        if (fabs(values[i]) > SSK_MAX_COORDINATE_M || values[TIME] < 0) {
            return SSK_SHEET_FAIL(sheet, row->line,
                                  "a time must be from 0 to 1e9 s, and a coordinate within 1e9 m");
        }
    }
    *sample = (ssk_position_sample){(size_t)values[NODE],
                                    {values[TIME], {values[X], values[Y], values[Z]}}};
    return SSK_OK;
}

static ssk_status check_order(const ssk_sheet *sheet, const ssk_position_sample *samples,
                              size_t node_count)
{
    double *latest_s = NULL;
    SSK_TRY(SSK_TAKE(sheet->arena, latest_s, node_count, sheet->error));
    for (size_t i = 0; i < sheet->count; i++) {
        const size_t node = samples[i].node;
        if (samples[i].waypoint.time_s < latest_s[node]) {
            return SSK_SHEET_FAIL(
                sheet, sheet->rows[i].line,
                "the rows are NODE TIME X Y, and the times of node %zu must rise; "
                "%.10g s follows %.10g s",
                node, samples[i].waypoint.time_s, latest_s[node]);
        }
        latest_s[node] = samples[i].waypoint.time_s;
    }
    return SSK_OK;
}

/* Numbers of nodes that are written with a point, beside times that never are, show that the two
 * columns are swapped. */
static ssk_status refuse_time_first(const ssk_sheet *sheet)
{
    for (const ssk_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        if (!strchr(row->cells[NODE], '.') || strchr(row->cells[TIME], '.')) {
            return SSK_OK;
        }
    }
    return SSK_SHEET_FAIL(sheet, sheet->rows->line,
                          "the rows must be NODE TIME X Y, but seem to start with the time; add a "
                          "header, such as \"time node x y\"");
}

ssk_status ssk_parse_cooja(ssk_input *input, ssk_arena *arena, void *content, ssk_error *error)
{
    ssk_column columns[COLUMNS] = {
        {.names = "node nodeid id mote moteid", .required = true},
        {.names = "time t timestamp", .unit = SSK_UNIT_SECOND, .required = true}};
    ssk_coordinate_columns wanted = {
        .all = columns, .count = COLUMNS, .xyz = &columns[X], .stated = input->hints.coordinates};
    ssk_sheet sheet;
    ssk_node_file *movements = content;
    SSK_TRY(ssk_sheet_read(input, arena, &sheet, error));
    SSK_TRY(ssk_sheet_find_coordinates(&sheet, NULL, &wanted));
    if (columns[NODE].place == SSK_ABSENT) {
        SSK_TRY(ssk_sheet_place_in_order(&sheet, columns, COLUMNS, "a node, a time, x and y"));
        SSK_TRY(refuse_time_first(&sheet));
    }
    ssk_position_sample *samples = NULL;
    SSK_TRY(SSK_TAKE(arena, samples, sheet.count, error));
    for (size_t i = 0; i < sheet.count; i++) {
        SSK_TRY(read_sample(&sheet, &sheet.rows[i], columns, &samples[i]));
        movements->count = SSK_MAX(movements->count, samples[i].node + 1);
    }
    SSK_TRY(check_order(&sheet, samples, movements->count));
    movements->unused = sheet.unused;
    SSK_TRY(ssk_samples_to_traces(samples, sheet.count, arena, movements, error));
    return ssk_movements_finish(movements, input->name, wanted.stated, error);
}
