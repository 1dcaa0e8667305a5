#include "files/movement/samples.h"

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
