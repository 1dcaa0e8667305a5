/* Movement traces of ns-2 and of BonnMotion. */
#include "files/sheet.h"

#include <ssk/core/array.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BEFORE_START (-1.0)
#define DESTINATION 3

/* One line of an ns-2 trace. */
typedef struct order {
    size_t node;
    size_t line;
    double time_s;
    size_t what; /* An axis to set, or DESTINATION. */
    double values[3];
} order;

/* Those that are neither blank nor a comment. */
static size_t count_filled_lines(const char *text)
{
    size_t count = 0;
    for (text += strspn(text, " \t\n"); *text; text += strspn(text, " \t\n")) {
        count += *text != '#';
        text += strcspn(text, "\n");
    }
    return count;
}

static size_t count_words(const char *text)
{
    size_t count = 0;
    for (; *text; text++) {
        count += (unsigned char)text[0] > ' ' && (unsigned char)text[1] <= ' ';
    }
    return count;
}

static bool take_word(const char **at, const char *word)
{
    const char *start = *at + strspn(*at, " \t\"{");
    const bool found = strncmp(start, word, strlen(word)) == 0;
    *at = found ? start + strlen(word) : *at;
    return found;
}

static bool take_number(const char **at, double *value)
{
    const char *end = ssk_number_scan(*at + strspn(*at, " \t"), '.', value);
    const bool found = end && strchr(" \t\"};)", *end) && fabs(*value) <= SSK_MAX_COORDINATE_M;
    *at = found ? end : *at;
    return found;
}

static bool parse_order(const char *at, order *own)
{
    double node = 0;
    own->time_s = BEFORE_START;
    if (take_word(&at, "$ns_") &&
        !(take_word(&at, "at") && take_number(&at, &own->time_s) && own->time_s >= 0)) {
        return false;
    }
    if (!take_word(&at, "$node_(") || !take_number(&at, &node) || !take_word(&at, ")") ||
        node < 0 || node != floor(node)) {
        return false;
    }
    own->node = (size_t)node;
    own->what = DESTINATION;
    if (!take_word(&at, "setdest")) {
        const bool sets = take_word(&at, "set");
        own->what = take_word(&at, "X_")   ? 0
                    : take_word(&at, "Y_") ? 1
                    : take_word(&at, "Z_") ? 2
                                           : DESTINATION;
        if (!sets || own->what == DESTINATION) {
            return false;
        }
    }
    for (size_t i = 0; i < (own->what == DESTINATION ? 3 : 1); i++) {
        if (!take_number(&at, &own->values[i])) {
            return false;
        }
    }
    return !at[strspn(at, " \t\"};")] &&
           (own->what != DESTINATION || (own->time_s >= 0 && own->values[2] >= 0));
}

static int compare_orders(const void *first, const void *second)
{
    const order *a = first;
    const order *b = second;
    if (a->node != b->node) {
        return a->node < b->node ? -1 : 1;
    }
    return a->time_s != b->time_s ? (a->time_s < b->time_s ? -1 : 1) : (a->line < b->line ? -1 : 1);
}

/* A new order ends the present leg where the node has got to. Returns the new number of waypoints.
 */
static size_t follow(const order *own, ssk_waypoint *trace, size_t count)
{
    ssk_waypoint *last = &trace[count - 1];
    if (count > 1 && own->time_s < last->time_s) {
        const double share = (own->time_s - last[-1].time_s) / (last->time_s - last[-1].time_s);
        last->point.x = last[-1].point.x + share * (last->point.x - last[-1].point.x);
        last->point.y = last[-1].point.y + share * (last->point.y - last[-1].point.y);
        last->time_s = own->time_s;
    } else if (own->time_s > last->time_s) {
        trace[count++] = (ssk_waypoint){own->time_s, last->point};
    }
    ssk_waypoint next = trace[count - 1];
    if (own->what != DESTINATION) {
        *(own->what == 0   ? &next.point.x
          : own->what == 1 ? &next.point.y
                           : &next.point.z) = own->values[0];
    } else if (own->values[2] > 0) {
        next.time_s += fmin(hypot(own->values[0] - next.point.x, own->values[1] - next.point.y) /
                                own->values[2],
                            1e300);
        next.point = (ssk_point){own->values[0], own->values[1], next.point.z};
    }
    count -= own->time_s == BEFORE_START;
    trace[count] = next;
    return count + 1;
}

static ssk_status make_traces(const ssk_file *file, order *orders, size_t count, ssk_arena *arena,
                              ssk_movements *movements, ssk_error *error)
{
    if (count == 0) {
        return SSK_FAIL(error, SSK_INVALID, "%s: no line moves or places a $node_(N)", file->name);
    }
    qsort(orders, count, sizeof *orders, compare_orders);
    movements->count = orders[count - 1].node + 1;
    movements->nodes = ssk_arena_take(arena, movements->count, sizeof *movements->nodes);
    ssk_waypoint *trace = ssk_arena_take(arena, 3 * count, sizeof *trace);
    if (!movements->nodes || !trace) {
        return SSK_FAIL_MEMORY(error);
    }
    for (const order *own = orders; own < orders + count;) {
        ssk_mobility *node = &movements->nodes[own->node];
        *node = (ssk_mobility){.model = SSK_MOBILITY_TRACE, .trace = trace, .trace_count = 1};
        for (; own < orders + count && node == &movements->nodes[own->node]; own++) {
            node->trace_count = follow(own, trace, node->trace_count);
        }
        trace += node->trace_count;
    }
    return SSK_OK;
}

ssk_status ssk_read_ns2_movements(const ssk_file *file, ssk_arena *arena, ssk_movements *movements,
                                  ssk_error *error)
{
    char *rest = NULL;
    SSK_TRY(ssk_file_text(file, arena, &rest, error));
    const size_t most = count_filled_lines(rest);
    if (most > SSK_MAX_ROWS) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the lines are more than the limit of %d",
                        file->name, SSK_MAX_ROWS);
    }
    order *orders = ssk_arena_take(arena, most, sizeof *orders);
    if (!orders) {
        return SSK_FAIL_MEMORY(error);
    }
    size_t count = 0;
    size_t number = 1;
    for (char *line = ssk_next_line(&rest); line; line = ssk_next_line(&rest), number++) {
        line[strcspn(line, "#")] = '\0';
        const bool for_god = strstr(line, "$god_") || strstr(line, "set god_");
        if (!line[strspn(line, " \t")] || (for_god && !strstr(line, "$node_("))) {
            continue;
        }
        orders[count].line = number;
        if (!parse_order(line, &orders[count++])) {
            return ssk_fail_at(file->name, number, error,
                               "expected `$node_(N) set X_ V` or `$ns_ at TIME \"$node_(N) setdest "
                               "X Y SPEED\"`, not `%.60s`",
                               line);
        }
        if (orders[count - 1].node >= SSK_MAX_NODES) {
            return ssk_fail_at(file->name, number, error,
                               "a node's number must be below the limit of %d", SSK_MAX_NODES);
        }
    }
    return make_traces(file, orders, count, arena, movements, error);
}

/* Whether the numbers are whole waypoints of this length, in order of time. */
static bool fits(const double *numbers, size_t count, size_t stride)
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

typedef struct lines {
    double *numbers;
    size_t *ends;
    size_t count;
    size_t misfit[2]; /* The first line that does not fit two dimensions, and three; or 0. */
    bool jumps;       /* In two dimensions, as heights of 0 make it seem. */
    bool three;
} lines;

static ssk_status read_numbers(const ssk_file *file, char *rest, lines *all, ssk_error *error)
{
    size_t total = 0;
    size_t number = 1;
    for (char *line = ssk_next_line(&rest); line; line = ssk_next_line(&rest), number++) {
        all->three |= strncmp(line, "#3D", 3) == 0;
        line[strcspn(line, "#")] = '\0';
        const char *at = line;
        const size_t first = total;
        while (take_number(&at, &all->numbers[total])) {
            total++;
        }
        if (at[strspn(at, " \t")]) {
            return ssk_fail_at(file->name, number, error,
                               "expected TIME X Y ... for one node, with decimal points and within "
                               "1e9, not `%.40s`",
                               at);
        }
        for (size_t i = 0; i < 2; i++) {
            all->misfit[i] = all->misfit[i] || fits(all->numbers + first, total - first, 3 + i)
                                 ? all->misfit[i]
                                 : number;
        }
        all->jumps |= repeats_time(all->numbers + first, total - first);
        all->ends[all->count] = total;
        all->count += total > first;
    }
    return all->count ? SSK_OK
                      : SSK_FAIL(error, SSK_INVALID, "%s: the file holds no waypoints", file->name);
}

ssk_status ssk_read_bonnmotion(const ssk_file *file, ssk_arena *arena, ssk_movements *movements,
                               ssk_error *error)
{
    char *text = NULL;
    SSK_TRY(ssk_file_text(file, arena, &text, error));
    const size_t nodes = count_filled_lines(text);
    if (nodes > SSK_MAX_NODES) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the nodes are more than the limit of %d",
                        file->name, SSK_MAX_NODES);
    }
    const size_t words = count_words(text);
    if (words > SSK_MAX_CELLS) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the numbers are more than the limit of %d",
                        file->name, SSK_MAX_CELLS);
    }
    lines all = {.numbers = ssk_arena_take(arena, words + 2, sizeof(double)),
                 .ends = ssk_arena_take(arena, nodes + 1, sizeof(size_t))};
    SSK_TRY(all.numbers && all.ends ? read_numbers(file, text, &all, error)
                                    : SSK_FAIL_MEMORY(error));
    if (!all.three && all.jumps && !all.misfit[0] && !all.misfit[1]) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "%s: the waypoints could be TIME X Y Z; if so, start the file with #3D, and "
            "if not, give each its own time",
            file->name);
    }
    const bool three = all.three || (all.misfit[0] && !all.misfit[1]);
    if (all.misfit[three]) {
        return ssk_fail_at(file->name, all.misfit[three], error,
                           "a line needs whole waypoints TIME X Y%s, in order of time",
                           three ? " Z" : "");
    }
    const size_t stride = three ? 4 : 3;
    ssk_waypoint *trace = ssk_arena_take(arena, all.ends[all.count - 1] / stride, sizeof *trace);
    *movements =
        (ssk_movements){all.count, ssk_arena_take(arena, all.count, sizeof *movements->nodes)};
    if (!trace || !movements->nodes) {
        return SSK_FAIL_MEMORY(error);
    }
    const double *at = all.numbers;
    for (size_t i = 0; i < all.count; i++) {
        ssk_mobility *node = &movements->nodes[i];
        *node = (ssk_mobility){.model = SSK_MOBILITY_TRACE, .trace = trace};
        for (; at < all.numbers + all.ends[i]; at += stride, node->trace_count++) {
            *trace++ = (ssk_waypoint){at[0], {at[1], at[2], three ? at[3] : 0}};
        }
    }
    return SSK_OK;
}
