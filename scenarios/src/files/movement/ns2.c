/* The movement commands of ns-2:
 *
 *     $node_(0) set X_ 10
 *     $ns_ at 2 "$node_(0) setdest X Y SPEED"     or, in three dimensions, X Y Z SPEED */
#include "files/movement/movement.h"
#include "files/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BEFORE_START (-1.0)
/* A command makes up to two waypoints. */
#define MAX_COMMANDS (SSK_MAX_WAYPOINTS / 2)

typedef enum action {
    SET_X,
    SET_Y,
    SET_Z,
    SET_DESTINATION
} action;

/* One line of an ns-2 trace. */
typedef struct command {
    size_t node;
    size_t line;
    double time_s;
    action action;
    double value; /* The coordinate that is set, or the speed. */
    ssk_point destination;
    bool has_z;
} command;

static bool take_word(const char **at, const char *word)
{
    const char *start = *at + strspn(*at, " \t\"{");
    const bool found = strncmp(start, word, strlen(word)) == 0;
    *at = found ? start + strlen(word) : *at;
    return found;
}

/* X Y SPEED, or X Y Z SPEED. */
static bool parse_destination(const char **at, command *parsed)
{
    ssk_point *to = &parsed->destination;
    parsed->action = SET_DESTINATION;
    if (!ssk_take_number(at, &to->x) || !ssk_take_number(at, &to->y) ||
        !ssk_take_number(at, &to->z)) {
        return false;
    }
    parsed->has_z = ssk_take_number(at, &parsed->value);
    if (!parsed->has_z) {
        parsed->value = to->z;
    }
    return parsed->time_s >= 0 && parsed->value >= 0;
}

/* X_ VALUE, and likewise Y_ and Z_. */
static bool parse_coordinate(const char **at, command *parsed)
{
    static const char *const names[] = {"X_", "Y_", "Z_"};
    for (action axis = SET_X; axis <= SET_Z; axis++) {
        if (take_word(at, names[axis])) {
            parsed->action = axis;
            return ssk_take_number(at, &parsed->value);
        }
    }
    return false;
}

static bool parse_command(const char *at, command *parsed)
{
    double node = 0;
    parsed->time_s = BEFORE_START;
    if (take_word(&at, "$ns_") &&
        !(take_word(&at, "at") && ssk_take_number(&at, &parsed->time_s) && parsed->time_s >= 0)) {
        return false;
    }
    if (!take_word(&at, "$node_(") || !ssk_take_number(&at, &node) || !take_word(&at, ")") ||
        node < 0 || node != floor(node)) {
        return false;
    }
    parsed->node = (size_t)node;
    const bool understood = take_word(&at, "setdest")
                                ? parse_destination(&at, parsed)
                                : take_word(&at, "set") && parse_coordinate(&at, parsed);
    return understood && !at[strspn(at, " \t\"};")];
}

static int compare_commands(const void *first, const void *second)
{
    const command *a = first;
    const command *b = second;
    if (a->node != b->node) {
        return a->node < b->node ? -1 : 1;
    }
    if (a->time_s != b->time_s) {
        return a->time_s < b->time_s ? -1 : 1;
    }
    return a->line < b->line ? -1 : 1;
}

/* A new command ends the present leg where the node has got to. Returns the new number of
 * waypoints.
 */
static size_t apply_command(const command *current, ssk_waypoint *trace, size_t count)
{
    ssk_waypoint *last = &trace[count - 1];
    if (count > 1 && current->time_s < last->time_s) {
        const double share = (current->time_s - last[-1].time_s) / (last->time_s - last[-1].time_s);
        last->point.x = last[-1].point.x + share * (last->point.x - last[-1].point.x);
        last->point.y = last[-1].point.y + share * (last->point.y - last[-1].point.y);
        last->point.z = last[-1].point.z + share * (last->point.z - last[-1].point.z);
        last->time_s = current->time_s;
    } else if (current->time_s > last->time_s) {
        trace[count++] = (ssk_waypoint){current->time_s, last->point};
    }
    ssk_waypoint next = trace[count - 1];
    if (current->action != SET_DESTINATION) {
        double *const coordinates[] = {&next.point.x, &next.point.y, &next.point.z};
        *coordinates[current->action] = current->value;
    } else if (current->value > 0) {
        const ssk_point from = next.point;
        next.point = current->destination;
        next.point.z = current->has_z ? next.point.z : from.z;
        const double distance_m =
            hypot(hypot(next.point.x - from.x, next.point.y - from.y), next.point.z - from.z);
        next.time_s += fmin(distance_m / current->value, 1e300);
    }
    count -= current->time_s == BEFORE_START;
    trace[count] = next;
    return count + 1;
}

static ssk_status make_traces(command *commands, size_t count, ssk_arena *arena,
                              ssk_node_file *movements, ssk_error *error)
{
    qsort(commands, count, sizeof *commands, compare_commands);
    movements->count = commands[count - 1].node + 1;
    ssk_waypoint *trace = NULL;
    SSK_TRY(SSK_TAKE(arena, movements->nodes, movements->count, error));
    SSK_TRY(SSK_TAKE(arena, trace, 3 * count, error));
    for (const command *current = commands; current < commands + count;) {
        ssk_mobility *node = &movements->nodes[current->node];
        *node = (ssk_mobility){.model = SSK_MOBILITY_TRACE, .trace = trace, .trace_count = 1};
        for (; current < commands + count && node == &movements->nodes[current->node]; current++) {
            node->trace_count = apply_command(current, trace, node->trace_count);
        }
        trace += node->trace_count;
    }
    return SSK_OK;
}

typedef struct command_list {
    const ssk_input *input;
    command *commands;
    size_t count;
} command_list;

static ssk_status add_command(void *context, char *line, size_t number, ssk_error *error)
{
    command_list *list = context;
    line[strcspn(line, "#")] = '\0';
    const bool for_god = strstr(line, "$god_") || strstr(line, "set god_");
    if (!line[strspn(line, " \t")] || (for_god && !strstr(line, "$node_("))) {
        return SSK_OK;
    }
    command parsed = {.line = number};
    if (!parse_command(line, &parsed)) {
        return ssk_fail_at(list->input->name, number, error,
                           "expected `$node_(N) set X_ V` or `$ns_ at TIME \"$node_(N) setdest "
                           "X Y [Z] SPEED\"`, not `%.60s`",
                           line);
    }
    if (parsed.node >= SSK_MAX_NODES) {
        return ssk_fail_at(list->input->name, number, error,
                           "a node's number must be below the limit of %d", SSK_MAX_NODES);
    }
    if (list->count == MAX_COMMANDS) {
        return ssk_fail_at(list->input->name, number, error,
                           "the commands are more than the limit of %d", MAX_COMMANDS);
    }
    return SSK_APPEND(list->input->scratch, list->commands, list->count, parsed, error);
}

ssk_status ssk_parse_ns2(ssk_input *input, ssk_arena *arena, void *content, ssk_error *error)
{
    if (input->hints.coordinates >= SSK_COORDINATES_LON_LAT) {
        return ssk_fail_at(input->name, 0, error,
                           "an ns-2 trace gives speeds, so it cannot be in degrees; export it in "
                           "metres, or give SUMO's own output as `model: sumo`");
    }
    command_list list = {.input = input};
    SSK_TRY(ssk_data_file_lines(input, add_command, &list, error));
    if (list.count == 0) {
        return ssk_fail_at(input->name, 0, error, "no line moves or places a $node_(N)");
    }
    SSK_TRY(make_traces(list.commands, list.count, arena, content, error));
    return ssk_movements_finish(content, input->name, input->hints.coordinates, error);
}
