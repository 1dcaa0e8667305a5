/* A trace that starts again at its last time, as in Cooja's mobility plugin. A node waits where it
 * ended until the time of its first waypoint comes round, and then jumps there. */
#include "files/movement/movement.h"

#include <math.h>

/* Enough for the node's course to reach past the duration. 1 if a repeat would change nothing. */
static double count_rounds(const ssk_mobility *node, double period_s, double duration_s)
{
    const bool changes = node->trace_count > 1 || node->present_from_s > 0 ||
                         node->present_until_s > 0 || node->absence_count > 0;
    return changes && period_s > 0 ? floor(duration_s / period_s) + 1 : 1;
}

double ssk_repeated_waypoints(const ssk_mobility *node, double period_s, double duration_s)
{
    const double rounds = count_rounds(node, period_s, duration_s);
    return rounds > 1 ? rounds * (double)(node->trace_count + 1) : 0;
}

static void repeat_waypoints(ssk_mobility *node, size_t rounds, double period_s,
                             ssk_waypoint *waypoints)
{
    size_t count = 0;
    for (size_t round = 0; round < rounds; round++) {
        for (const ssk_waypoint *at = node->trace; at < node->trace + node->trace_count; at++) {
            /* Rounding must not turn the clock back where two rounds meet. */
            const double time_s = fmax((double)round * period_s + at->time_s,
                                       count > 0 ? waypoints[count - 1].time_s : at->time_s);
            if (round > 0 && at == node->trace) {
                waypoints[count] = (ssk_waypoint){time_s, waypoints[count - 1].point};
                count++;
            }
            waypoints[count++] = (ssk_waypoint){time_s, at->point};
        }
    }
    node->trace = waypoints;
    node->trace_count = count;
}

/* Returns the new count. An absence that touches the one before joins it. */
static size_t add_absence(ssk_time_span *absences, size_t count, double from_s, double until_s)
{
    if (count > 0 && from_s <= absences[count - 1].until_s) {
        absences[count - 1].until_s = until_s;
    } else if (until_s > from_s) {
        absences[count++] = (ssk_time_span){from_s, until_s};
    }
    return count;
}

static void repeat_presence(ssk_mobility *node, size_t rounds, double period_s,
                            ssk_time_span *absences)
{
    const double leaves_s =
        node->present_until_s > 0 ? fmin(node->present_until_s, period_s) : period_s;
    size_t count = 0;
    for (size_t round = 0; round < rounds; round++) {
        const double start_s = (double)round * period_s;
        for (size_t i = 0; i < node->absence_count; i++) {
            count = add_absence(absences, count, start_s + node->absences[i].from_s,
                                start_s + node->absences[i].until_s);
        }
        count = add_absence(absences, count, start_s + leaves_s,
                            start_s + period_s + node->present_from_s);
    }
    node->present_until_s = 0;
    node->absences = absences;
    node->absence_count = count;
}

ssk_status ssk_repeat_trace(ssk_mobility *node, double period_s, double duration_s,
                            ssk_arena *arena, ssk_error *error)
{
    const size_t rounds = (size_t)count_rounds(node, period_s, duration_s);
    if (rounds == 1) {
        return SSK_OK;
    }
    ssk_waypoint *waypoints = NULL;
    ssk_time_span *absences = NULL;
    SSK_TRY(SSK_TAKE(arena, waypoints, rounds * (node->trace_count + 1), error));
    SSK_TRY(SSK_TAKE(arena, absences, rounds * (node->absence_count + 1), error));
    repeat_waypoints(node, rounds, period_s, waypoints);
    repeat_presence(node, rounds, period_s, absences);
    return SSK_OK;
}
