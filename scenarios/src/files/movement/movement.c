#include "files/movement/movement.h"

#include <ssk/core/quantity.h>

#include <math.h>
#include <string.h>

ssk_status ssk_movements_finish(ssk_node_file *movements, const char *file_name,
                                ssk_coordinates stated, ssk_error *error)
{
    ssk_point_set *points = &movements->point_set;
    points->file_name = file_name;
    points->stride = sizeof(ssk_waypoint);
    for (size_t i = 0; i < movements->count; i++) {
        const ssk_mobility *node = &movements->nodes[i];
        if (node->trace_count > 0) {
            /* The waypoints are still the reader's to change. */
            points->first = points->first ? points->first : (ssk_point *)&node->trace->point;
            points->count += node->trace_count;
            movements->end_s = fmax(movements->end_s, node->trace[node->trace_count - 1].time_s);
        }
    }
    return ssk_points_interpret(points, stated, error);
}

ssk_status ssk_samples_to_traces(const ssk_position_sample *samples, size_t count, ssk_arena *arena,
                                 ssk_node_file *movements, ssk_error *error)
{
    ssk_waypoint *waypoints = NULL;
    SSK_TRY(SSK_TAKE(arena, waypoints, count, error));
    SSK_TRY(SSK_TAKE(arena, movements->nodes, movements->count, error));
    ssk_mobility *nodes = movements->nodes;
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
