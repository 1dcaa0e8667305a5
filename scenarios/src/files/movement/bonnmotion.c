/* BonnMotion's trace: a line for each node, with its waypoints TIME X Y, or TIME X Y Z. */
#include "files/movement/movement.h"
#include "files/movement/words.h"
#include "files/text.h"

#define COOJA_HINT "if each line is NODE TIME X Y, say `model: cooja`"

static size_t count_words(const char *text)
{
    size_t count = 0;
    for (; *text; text++) {
        count += (unsigned char)text[0] > ' ' && (unsigned char)text[1] <= ' ';
    }
    return count;
}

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
    double *numbers;
    size_t *ends; /* Where each line's numbers end. */
    size_t count;
    size_t first_not_2d; /* The first line that is no list of TIME X Y, or 0. */
    size_t first_not_3d;
    bool jumps_in_2d; /* As heights of 0 make it seem. */
    bool declared_3d;
} number_lines;

static ssk_status read_numbers(const ssk_file *file, char *rest, number_lines *lines,
                               ssk_error *error)
{
    size_t total = 0;
    size_t number = 1;
    for (char *line = ssk_next_line(&rest); line; line = ssk_next_line(&rest), number++) {
        lines->declared_3d |= strncmp(line, "#3D", 3) == 0;
        line[strcspn(line, "#")] = '\0';
        const char *at = line;
        const size_t first = total;
        while (take_number(&at, &lines->numbers[total])) {
            total++;
        }
        if (at[strspn(at, " \t")]) {
            return ssk_fail_at(file->name, number, error,
                               "expected TIME X Y ... for one node, with decimal points and within "
                               "1e9, not `%.40s`",
                               at);
        }
        if (!lines->first_not_2d && !are_waypoints(lines->numbers + first, total - first, 3)) {
            lines->first_not_2d = number;
        }
        if (!lines->first_not_3d && !are_waypoints(lines->numbers + first, total - first, 4)) {
            lines->first_not_3d = number;
        }
        lines->jumps_in_2d |= repeats_time(lines->numbers + first, total - first);
        lines->ends[lines->count] = total;
        lines->count += total > first;
    }
    return lines->count
               ? SSK_OK
               : SSK_FAIL(error, SSK_INVALID, "%s: the file holds no waypoints", file->name);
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
        return SSK_FAIL(
            error, SSK_INVALID,
            "%s: the waypoints could be TIME X Y Z; if so, start the file with #3D, and "
            "if not, give each its own time",
            name);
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

ssk_status ssk_parse_bonnmotion(const ssk_file *file, ssk_arena *arena, ssk_movement_trace *result,
                                ssk_error *error)
{
    char *text = NULL;
    size_t nodes = 0;
    SSK_TRY(read_lines(file, "nodes", SSK_MAX_NODES, arena, &text, &nodes, error));
    const size_t words = count_words(text);
    if (words > SSK_MAX_CELLS) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the numbers are more than the limit of %d",
                        file->name, SSK_MAX_CELLS);
    }
    number_lines lines = {.numbers = ssk_arena_take(arena, words + 2, sizeof(double)),
                          .ends = ssk_arena_take(arena, nodes + 1, sizeof(size_t))};
    SSK_TRY(lines.numbers && lines.ends ? read_numbers(file, text, &lines, error)
                                        : SSK_FAIL_MEMORY(error));
    bool has_z = false;
    SSK_TRY(choose_dimensions(file->name, &lines, &has_z, error));
    const size_t stride = has_z ? 4 : 3;
    ssk_waypoint *trace =
        ssk_arena_take(arena, lines.ends[lines.count - 1] / stride, sizeof *trace);
    ssk_movements *movements = &result->movements;
    movements->count = lines.count;
    movements->nodes = ssk_arena_take(arena, lines.count, sizeof *movements->nodes);
    if (!trace || !movements->nodes) {
        return SSK_FAIL_MEMORY(error);
    }
    const double *at = lines.numbers;
    for (size_t i = 0; i < lines.count; i++) {
        ssk_mobility *node = &movements->nodes[i];
        *node = (ssk_mobility){.model = SSK_MOBILITY_TRACE, .trace = trace};
        for (; at < lines.numbers + lines.ends[i]; at += stride, node->trace_count++) {
            *trace++ = (ssk_waypoint){at[0], {at[1], at[2], has_z ? at[3] : 0}};
        }
    }
    return SSK_OK;
}
