#include "files/movement/movement.h"

#include <ssk/core/quantity.h>

#include <math.h>
#include <string.h>

static ssk_point_set points_of(const char *file_name, const ssk_movements *movements)
{
    ssk_point_set points = {.file_name = file_name, .stride = sizeof(ssk_waypoint)};
    for (const ssk_mobility *node = movements->nodes; node < movements->nodes + movements->count;
         node++) {
        if (points.count == 0 && node->trace_count > 0) {
            /* The waypoints are still the reader's to change. */
            points.first = (ssk_point *)&node->trace->point;
        }
        points.count += node->trace_count;
    }
    return points;
}

ssk_status ssk_read_movement_trace(ssk_input *input, ssk_movement_parser *parse,
                                   ssk_coordinates stated, ssk_arena *arena,
                                   ssk_movement_trace *trace, ssk_error *error)
{
    *trace = (ssk_movement_trace){.coordinates = stated};
    SSK_TRY(ssk_input_limit(input, SSK_MAX_STREAM_BYTES, error));
    SSK_TRY(parse(input, arena, trace, error));
    const bool may_be_degrees = trace->points.may_be_degrees;
    trace->points = points_of(input->name, &trace->movements);
    trace->points.may_be_degrees = may_be_degrees;
    for (size_t i = 0; i < trace->movements.count; i++) {
        const ssk_mobility *node = &trace->movements.nodes[i];
        if (node->trace_count > 0) {
            trace->end_s = fmax(trace->end_s, node->trace[node->trace_count - 1].time_s);
        }
    }
    return ssk_points_interpret(&trace->points, trace->coordinates, error);
}

ssk_status ssk_movement_trace_unshare(ssk_movement_trace *trace, ssk_arena *arena, ssk_error *error)
{
    ssk_movements *movements = &trace->movements;
    const bool in_degrees = trace->points.in_degrees;
    ssk_mobility *nodes = ssk_arena_take(arena, movements->count, sizeof *nodes);
    ssk_waypoint *next =
        in_degrees ? ssk_arena_take(arena, trace->points.count, sizeof *next) : NULL;
    if (!nodes || (in_degrees && !next)) {
        return SSK_FAIL_MEMORY(error);
    }
    movements->nodes = memcpy(nodes, movements->nodes, movements->count * sizeof *nodes);
    for (ssk_mobility *node = nodes; in_degrees && node < nodes + movements->count; node++) {
        if (node->trace_count > 0) {
            node->trace = memcpy(next, node->trace, node->trace_count * sizeof *next);
            next += node->trace_count;
        }
    }
    trace->points.first = points_of(trace->points.file_name, movements).first;
    return SSK_OK;
}

ssk_status ssk_samples_to_traces(const ssk_position_sample *samples, size_t count, ssk_arena *arena,
                                 ssk_movements *movements, ssk_error *error)
{
    ssk_waypoint *waypoints = ssk_arena_take(arena, count, sizeof *waypoints);
    ssk_mobility *nodes = movements->nodes = ssk_arena_take(arena, movements->count, sizeof *nodes);
    if (!waypoints || !nodes) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        nodes[samples[i].node].trace_count++;
    }
    for (size_t i = 0, start = 0; i < movements->count; i++) {
        const size_t length = nodes[i].trace_count;
        if (length > 0) {
            nodes[i] = (ssk_mobility){.model = SSK_MOBILITY_TRACE, .trace = waypoints + start};
        }
        start += length;
    }
    for (size_t i = 0; i < count; i++) {
        ssk_mobility *node = &nodes[samples[i].node];
        waypoints[(size_t)(node->trace - waypoints) + node->trace_count++] = samples[i].waypoint;
    }
    return SSK_OK;
}

bool ssk_take_number(const char **at, double *value)
{
    const char *end = ssk_number_scan(*at + strspn(*at, " \t"), '.', value);
    const bool found = end && strchr(" \t\"};)", *end) && fabs(*value) <= SSK_MAX_COORDINATE_M;
    *at = found ? end : *at;
    return found;
}
