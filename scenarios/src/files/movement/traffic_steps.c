#include "files/movement/traffic_steps.h"

#include <ssk/core/stream.h>

#include <math.h>
#include <string.h>

/* What a step may have over speed times time before it counts as a jump: SUMO's lanes are not drawn
 * quite as long as they count, a vehicle may speed up and slow down again within a long step, and
 * positions are rounded. */
#define LENGTH_TOLERANCE 1.2
#define MAX_ACCELERATION_M_PER_S2 5.0
#define ROUNDING_M 0.25

/* A vehicle or a person, with its latest sighting. */
typedef struct ssk_traveller {
    const char *id;
    bool is_person;
    size_t step;
    ssk_waypoint seen;
    double speed;
    double bearing_deg;
    bool has_leg;
    ssk_waypoint leg_start; /* If it has a leg, the sighting before the latest. */
} traveller;

/* How a traveller moves on from a sighting. */
typedef struct heading {
    double speed;
    double bearing_deg;
} heading;

/* Two successive sightings with steps between them. */
typedef struct ssk_traveller_gap {
    size_t node;
    double last_seen_s;
    double back_s;
    heading onwards;
    size_t sample; /* The first of the two waypoints in the gap. */
} traveller_gap;

ssk_status ssk_traffic_steps_begin(ssk_traffic_steps *steps, double time_s)
{
    if (steps->step_count > 0 && time_s <= steps->time_s) {
        return ssk_fail_at(steps->file_name, steps->line, steps->error,
                           "times must rise, but %.10g s follows %.10g s", time_s, steps->time_s);
    }
    steps->step_s =
        steps->step_count++ > 0 ? fmin(steps->step_s, time_s - steps->time_s) : INFINITY;
    steps->time_s = time_s;
    return SSK_OK;
}

/* A person may have a vehicle's id. */
static uint64_t traveller_key(const char *id, bool is_person)
{
    return ssk_hash_mix(ssk_hash_text(id), is_person);
}

static ssk_status add_traveller(ssk_traffic_steps *steps, const ssk_sighting *sighting)
{
    const size_t count = steps->traveller_count + 1;
    if (count > SSK_MAX_NODES) {
        return ssk_fail_at(steps->file_name, steps->line, steps->error,
                           "the nodes are more than the limit of %d", SSK_MAX_NODES);
    }
    const traveller who = {.id = ssk_arena_copy(steps->arena, sighting->id, strlen(sighting->id)),
                           .is_person = sighting->is_person};
    SSK_TRY(who.id ? SSK_APPEND(steps->scratch, steps->travellers, steps->traveller_count, who,
                                steps->error)
                   : SSK_FAIL_MEMORY(steps->error));
    return ssk_map_set(&steps->indices, traveller_key(who.id, who.is_person), count, steps->error);
}

static ssk_status add_waypoint(ssk_traffic_steps *steps, size_t node, ssk_point point)
{
    if (steps->sample_count == SSK_MAX_WAYPOINTS) {
        return ssk_fail_at(steps->file_name, steps->line, steps->error,
                           "the waypoints are more than the limit of %d", SSK_MAX_WAYPOINTS);
    }
    const ssk_position_sample sample = {node, {steps->time_s, point}};
    return SSK_APPEND(steps->scratch, steps->samples, steps->sample_count, sample, steps->error);
}

/* What the file does not give is taken from the last leg. Without one, it is taken from the way to
 * the next sighting, which may be NULL. */
static heading heading_of(const traveller *who, const ssk_waypoint *next,
                          ssk_coordinates coordinates)
{
    const ssk_waypoint from = who->has_leg ? who->leg_start : who->seen;
    const ssk_waypoint to = who->has_leg || !next ? who->seen : *next;
    heading onwards = {who->speed, who->bearing_deg};
    if (isnan(onwards.speed)) {
        const double length_m = ssk_ground_distance_m(from.point, to.point, coordinates);
        onwards.speed = length_m > 0 ? length_m / (to.time_s - from.time_s) : 0;
    }
    if (isnan(onwards.bearing_deg)) {
        onwards.bearing_deg = ssk_ground_bearing_deg(from.point, to.point, coordinates);
    }
    return onwards;
}

/* The traveller moves on for a step, waits there, and jumps when it is back. The length of a step
 * is known only at the end of the file, so until then both waypoints stay where it was last seen.
 */
static ssk_status bridge_gap(ssk_traffic_steps *steps, size_t node, const ssk_sighting *sighting)
{
    const traveller *who = &steps->travellers[node];
    const ssk_waypoint back = {steps->time_s, sighting->point};
    const traveller_gap gap = {node, who->seen.time_s, back.time_s,
                               heading_of(who, &back, steps->coordinates), steps->sample_count};
    SSK_TRY(SSK_APPEND(steps->scratch, steps->gaps, steps->gap_count, gap, steps->error));
    SSK_TRY(add_waypoint(steps, node, who->seen.point));
    return add_waypoint(steps, node, who->seen.point);
}

/* SUMO teleports a vehicle out of a jam, and changes lanes within one step. In a time T, with the
 * speeds v0 and v1 at its ends and accelerations up to a, a vehicle covers at most
 *
 *     max(v0, v1) T + a T^2 / 4.
 *
 * If it has gone further, it moves towards its new place at v0, and jumps the rest. */
static ssk_status bridge_jump(ssk_traffic_steps *steps, size_t node, const ssk_sighting *sighting)
{
    const traveller *before = &steps->travellers[node];
    const ssk_point from = before->seen.point;
    const ssk_point to = sighting->point;
    const double elapsed_s = steps->time_s - before->seen.time_s;
    const double distance_m = ssk_ground_distance_m(from, to, steps->coordinates);
    const double reach_m = LENGTH_TOLERANCE * fmax(before->speed, sighting->speed) * elapsed_s +
                           MAX_ACCELERATION_M_PER_S2 * elapsed_s * elapsed_s / 4 + ROUNDING_M;
    if (isnan(before->speed) || isnan(sighting->speed) || distance_m <= reach_m) {
        return SSK_OK;
    }
    const double share = before->speed * elapsed_s / distance_m;
    steps->jumps++;
    return add_waypoint(steps, node,
                        (ssk_point){from.x + share * (to.x - from.x),
                                    from.y + share * (to.y - from.y),
                                    from.z + share * (to.z - from.z)});
}

ssk_status ssk_traffic_steps_add(ssk_traffic_steps *steps, const ssk_sighting *sighting)
{
    const uint64_t known =
        ssk_map_get(&steps->indices, traveller_key(sighting->id, sighting->is_person));
    const size_t node = known ? known - 1 : steps->traveller_count;
    if (!known) {
        SSK_TRY(add_traveller(steps, sighting));
    } else if (steps->travellers[node].step == steps->step_count) {
        return ssk_fail_at(steps->file_name, steps->line, steps->error,
                           "\"%.60s\" is in this timestep twice", sighting->id);
    } else if (steps->travellers[node].step + 1 < steps->step_count) {
        SSK_TRY(bridge_gap(steps, node, sighting));
    } else {
        SSK_TRY(bridge_jump(steps, node, sighting));
    }
    traveller *who = &steps->travellers[node];
    who->step = steps->step_count;
    who->has_leg = known != 0;
    who->leg_start = who->seen;
    who->bearing_deg = sighting->bearing_deg;
    who->seen = (ssk_waypoint){steps->time_s, sighting->point};
    who->speed = sighting->speed;
    return add_waypoint(steps, node, sighting->point);
}

static double one_step_after(const ssk_traffic_steps *steps, double time_s)
{
    return fmax(time_s + steps->step_s, nextafter(time_s, INFINITY));
}

/* The end of the step that begins with a sighting. Rounding must not put it after `latest_s`. */
static ssk_waypoint move_on(const ssk_traffic_steps *steps, ssk_waypoint seen, heading onwards,
                            double latest_s)
{
    const double time_s = fmin(one_step_after(steps, seen.time_s), latest_s);
    const double distance_m = onwards.speed * (time_s - seen.time_s);
    return (ssk_waypoint){time_s, ssk_ground_advance(seen.point, onwards.bearing_deg, distance_m,
                                                     steps->coordinates)};
}

/* A traveller is on the air for a step after it was last seen, and must not have the channel of one
 * that stands still. */
static ssk_status add_last_steps(ssk_traffic_steps *steps)
{
    for (size_t i = 0; i < steps->gap_count; i++) {
        const traveller_gap *gap = &steps->gaps[i];
        ssk_position_sample *pair = &steps->samples[gap->sample];
        const ssk_waypoint seen = {gap->last_seen_s, pair[0].waypoint.point};
        pair[0].waypoint = move_on(steps, seen, gap->onwards, gap->back_s);
        pair[1].waypoint.point = pair[0].waypoint.point;
    }
    for (size_t node = 0; node < steps->traveller_count; node++) {
        const traveller *who = &steps->travellers[node];
        const heading onwards = heading_of(who, NULL, steps->coordinates);
        if (who->step < steps->step_count && onwards.speed > 0) {
            SSK_TRY(add_waypoint(steps, node, who->seen.point));
            steps->samples[steps->sample_count - 1].waypoint =
                move_on(steps, who->seen, onwards, steps->time_s);
        }
    }
    return SSK_OK;
}

/* Only the file's own points show whether they look like degrees: a last step in metres would hide
 * that. */
static ssk_status settle_coordinates(ssk_traffic_steps *steps, ssk_node_file *movements)
{
    if (steps->coordinates == SSK_COORDINATES_AUTO) {
        ssk_point_set points = {.file_name = steps->file_name,
                                .first = &steps->samples->waypoint.point,
                                .count = steps->sample_count,
                                .stride = sizeof *steps->samples};
        SSK_TRY(ssk_points_interpret(&points, SSK_COORDINATES_AUTO, steps->error));
        movements->point_set.may_be_degrees = points.may_be_degrees;
        steps->coordinates = SSK_COORDINATES_METRES;
    }
    return SSK_OK;
}

/* The absences of all nodes lie in one array, node by node. */
static void fill_absences(const ssk_traffic_steps *steps, ssk_mobility *nodes,
                          ssk_time_span *absences)
{
    for (size_t i = 0; i < steps->gap_count; i++) {
        nodes[steps->gaps[i].node].absence_count++;
    }
    for (size_t i = 0, start = 0; i < steps->traveller_count; i++) {
        nodes[i].absences = nodes[i].absence_count > 0 ? absences + start : NULL;
        start += nodes[i].absence_count;
        nodes[i].absence_count = 0;
    }
    for (size_t i = 0; i < steps->gap_count; i++) {
        const traveller_gap *gap = &steps->gaps[i];
        ssk_mobility *node = &nodes[gap->node];
        absences[(size_t)(node->absences - absences) + node->absence_count++] =
            (ssk_time_span){one_step_after(steps, gap->last_seen_s), gap->back_s};
    }
}

ssk_status ssk_traffic_steps_finish(ssk_traffic_steps *steps, ssk_node_file *movements)
{
    ssk_arena *arena = steps->arena;
    movements->count = steps->traveller_count;
    SSK_TRY(settle_coordinates(steps, movements));
    SSK_TRY(add_last_steps(steps));
    SSK_TRY(
        ssk_samples_to_traces(steps->samples, steps->sample_count, arena, movements, steps->error));
    ssk_time_span *absences = NULL;
    SSK_TRY(SSK_TAKE(arena, movements->ids, movements->count, steps->error));
    SSK_TRY(SSK_TAKE(arena, absences, steps->gap_count + 1, steps->error));
    for (size_t i = 0; i < movements->count; i++) {
        const traveller *who = &steps->travellers[i];
        ssk_mobility *node = &movements->nodes[i];
        const bool id_is_taken =
            who->is_person && ssk_map_get(&steps->indices, traveller_key(who->id, false));
        movements->ids[i] = id_is_taken ? ssk_arena_print(arena, "person-%s", who->id) : who->id;
        node->present_from_s = node->trace->time_s;
        /* Those of the last step stay. */
        if (who->step < steps->step_count) {
            node->present_until_s = one_step_after(steps, who->seen.time_s);
        }
    }
    fill_absences(steps, movements->nodes, absences);
    movements->end_s = steps->time_s;
    movements->jumps = steps->jumps;
    return arena->failed ? SSK_FAIL_MEMORY(steps->error)
                         : ssk_movements_finish(movements, steps->file_name, steps->coordinates,
                                                steps->error);
}
