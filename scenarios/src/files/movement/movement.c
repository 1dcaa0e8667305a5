#include "files/movement/movement.h"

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
