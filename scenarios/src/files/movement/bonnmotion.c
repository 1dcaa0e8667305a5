/* BonnMotion's trace: a line for each node, with its waypoints TIME X Y, or TIME X Y Z. */
#include "files/movement/movement.h"
#include "files/text.h"

#include <string.h>

#define MAX_NUMBERS (3 * SSK_MAX_WAYPOINTS)
#define COOJA_HINT "if each line is NODE TIME X Y, say `model: cooja`"

/* Whether the numbers are whole waypoints of this length, in order of time. */
static bool are_waypoints(const double *numbers, size_t count, size_t stride)
{
    for (size_t i = stride; i < count; i += stride) {
        if (numbers[i] < numbers[i - stride]) {
            return false;
        }
    }
    return count % stride == 0;
}

static bool repeats_time(const double *numbers, size_t count)
{
    for (size_t i = 3; i < count; i += 3) {
        if (numbers[i] == numbers[i - 3]) {
            return true;
        }
    }
    return false;
}

/* The numbers of all lines, and what they show of the number of dimensions. */
typedef struct number_lines {
    const char *file_name;
    ssk_arena *scratch;
    double *numbers;
    size_t number_count;
    size_t *ends; /* Where each line's numbers end. */
    size_t count;
    size_t first_not_2d; /* The first line that is no list of TIME X Y, or 0. */
    size_t first_not_3d;
    bool jumps_in_2d; /* As heights of 0 make it seem. */
    bool declared_3d;
} number_lines;

static ssk_status add_line(void *context, char *line, size_t number, ssk_error *error)
{
    number_lines *lines = context;
    lines->declared_3d |= strncmp(line, "#3D", 3) == 0;
    line[strcspn(line, "#")] = '\0';
    const char *at = line;
    const size_t first = lines->number_count;
    for (double value = 0; ssk_take_number(&at, &value);) {
        if (lines->number_count == MAX_NUMBERS) {
            return ssk_fail_at(lines->file_name, number, error,
                               "the numbers are more than the limit of %d", MAX_NUMBERS);
        }
        SSK_TRY(SSK_APPEND(lines->scratch, lines->numbers, lines->number_count, value, error));
    }
    if (at[strspn(at, " \t")]) {
        return ssk_fail_at(lines->file_name, number, error,
                           "expected TIME X Y ... for one node, with decimal points and within "
                           "1e9, not `%.40s`",
                           at);
    }
    const size_t count = lines->number_count - first;
    if (count == 0) {
        return SSK_OK;
    }
    if (lines->count == SSK_MAX_NODES) {
        return ssk_fail_at(lines->file_name, number, error,
                           "the nodes are more than the limit of %d", SSK_MAX_NODES);
    }
    if (!lines->first_not_2d && !are_waypoints(lines->numbers + first, count, 3)) {
        lines->first_not_2d = number;
    }
    if (!lines->first_not_3d && !are_waypoints(lines->numbers + first, count, 4)) {
        lines->first_not_3d = number;
    }
    lines->jumps_in_2d |= repeats_time(lines->numbers + first, count);
    return SSK_APPEND(lines->scratch, lines->ends, lines->count, lines->number_count, error);
}

/* With one waypoint to a line, no node would move. BonnMotion writes that only at the time 0, so
 * it is more likely a table with a row for each waypoint. */
static bool could_be_table(const number_lines *lines)
{
    const size_t width = lines->ends[0];
    bool all_at_zero = true;
    bool second_rises = width > 3; /* As the times of Cooja's node 0 do. */
    if (lines->declared_3d || lines->count < 2 || width < 3 || width > 5) {
        return false;
    }
    for (size_t i = 0; i < lines->count; i++) {
        if (lines->ends[i] != (i + 1) * width) {
            return false;
        }
        const double *row = lines->numbers + i * width;
        all_at_zero &= row[0] == 0;
        second_rises &= i == 0 || row[1] > (row - width)[1];
    }
    return !all_at_zero || second_rises;
}

static ssk_status choose_dimensions(const char *name, const number_lines *lines, bool *has_z,
                                    ssk_error *error)
{
    if (could_be_table(lines)) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "%s: a line is a node in BonnMotion's format, so none of these would move; " COOJA_HINT
            "; if they do stand still, %s",
            name, lines->ends[0] == 4 ? "start the file with #3D" : "give each the time 0");
    }
    if (!lines->declared_3d && lines->jumps_in_2d && !lines->first_not_2d && !lines->first_not_3d) {
        return ssk_fail_at(name, 0, error,
                           "the waypoints could be TIME X Y Z; if so, start the file with #3D, and "
                           "if not, give each its own time");
    }
    *has_z = lines->declared_3d || (lines->first_not_2d && !lines->first_not_3d);
    const size_t line = *has_z ? lines->first_not_3d : lines->first_not_2d;
    if (line) {
        return ssk_fail_at(name, line, error,
                           "a line needs whole waypoints TIME X Y%s, in order of time",
                           *has_z ? " Z" : "");
    }
    return SSK_OK;
}

ssk_status ssk_parse_bonnmotion(ssk_input *input, ssk_arena *arena, void *content, ssk_error *error)
{
    number_lines lines = {.file_name = input->name, .scratch = input->scratch};
    SSK_TRY(ssk_data_file_lines(input, add_line, &lines, error));
    if (lines.count == 0) {
        return ssk_fail_at(lines.file_name, 0, error, "the file holds no waypoints");
    }
    bool has_z = false;
    SSK_TRY(choose_dimensions(lines.file_name, &lines, &has_z, error));
    const size_t stride = has_z ? 4 : 3;
    ssk_node_file *movements = content;
    ssk_waypoint *trace = NULL;
    movements->count = lines.count;
    SSK_TRY(SSK_TAKE(arena, trace, lines.number_count / stride, error));
    SSK_TRY(SSK_TAKE(arena, movements->nodes, lines.count, error));
    const double *at = lines.numbers;
    for (size_t i = 0; i < lines.count; i++) {
        ssk_mobility *node = &movements->nodes[i];
        *node = (ssk_mobility){.model = SSK_MOBILITY_TRACE, .trace = trace};
        for (; at < lines.numbers + lines.ends[i]; at += stride, node->trace_count++) {
            *trace++ = (ssk_waypoint){at[0], {at[1], at[2], has_z ? at[3] : 0}};
        }
    }
    return ssk_movements_finish(movements, input->name, input->hints.coordinates, error);
}
