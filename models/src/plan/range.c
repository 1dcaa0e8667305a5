/* How far signals matter, and which nodes are that near. */
#include "plan/internal.h"

#include <ssk/core/units.h>

/* Shadowing has no bound, so a range allows for this many standard deviations of it: many where a
 * radio would lock or sense, fewer where a signal would only just pass the floor. */
#define LOCK_DEVIATIONS 5
#define FLOOR_DEVIATIONS 2
/* The index reaches this much further than needed, so that it holds while nodes move. */
#define INDEX_MARGIN 0.25

/* A range is the distance at which the strongest sender falls below the most sensitive receiver's
 * threshold. */
void ssk_plan_find_ranges(ssk_plan *plan)
{
    const ssk_network *network = &plan->network;
    const double deviation_lin = ssk_db_to_lin(network->path_loss.shadowing_db);
    const double lock_margin = pow(deviation_lin, LOCK_DEVIATIONS);
    const double floor_margin = pow(deviation_lin, FLOOR_DEVIATIONS);
    bool active_only = false;
    for (size_t i = 0; i < network->radio_count; i++) {
        active_only |= plan->radio_classes[i].active;
    }
    double power_mw = plan->steering.most_power_mw;
    double lock_mw = INFINITY;
    double floor_mw = INFINITY;
    for (size_t i = 0; i < network->radio_count; i++) {
        const ssk_radio_class *radio = &plan->radio_classes[i];
        if (radio->active || !active_only) {
            const double sense_lin = ssk_db_to_lin(network->radios[i].sense_snr_db);
            const double least_lin = fmin(fmin(radio->lock_lin, sense_lin) / lock_margin,
                                          radio->floor_lin / floor_margin);
            power_mw = fmax(power_mw, radio->power_mw);
            lock_mw = fmin(lock_mw, radio->noise_mw * radio->lock_lin / lock_margin);
            floor_mw = fmin(floor_mw, radio->noise_mw * least_lin);
        }
    }
    const double height_m =
        ssk_plan_box(plan, active_only).high.z; /* Two-ray loss falls with it. */
    plan->reach_m = fmax(1, ssk_path_range_m(&plan->path_gain, height_m, floor_mw / power_mw));
    plan->lock_range_m = fmax(1, ssk_path_range_m(&plan->path_gain, height_m, lock_mw / power_mw));
    plan->index_expires_ns = -1;
}

/* The weakest sender against the highest threshold, where the loss follows from distance alone. */
double ssk_plan_sure_sense_range_m(const ssk_plan *plan)
{
    const ssk_network *network = &plan->network;
    const ssk_path_loss *loss = &network->path_loss;
    if (loss->shadowing_db > 0 || loss->model == SSK_PATH_LOSS_TABLE ||
        loss->model == SSK_PATH_LOSS_TWO_RAY) {
        return 0;
    }
    const double power_mw = ssk_plan_least_power_mw(plan);
    double sense_mw = 0;
    double sense_lin = 0;
    for (size_t i = 0; i < network->radio_count; i++) {
        const double own_lin = ssk_db_to_lin(network->radios[i].sense_snr_db);
        sense_mw = fmax(sense_mw, plan->radio_classes[i].noise_mw * own_lin);
        sense_lin = fmax(sense_lin, own_lin);
    }
    if (loss->model == SSK_PATH_LOSS_FIXED) {
        return plan->fixed_snr_lin >= sense_lin ? INFINITY : 0;
    }
    const double gain_lin = sense_mw / power_mw;
    const ssk_point edge = {.x = 0.999 * ssk_path_range_m(&plan->path_gain, 0, gain_lin)};
    /* The gain levels off in the near field, and may never get that high. */
    const bool holds = ssk_path_gain_lin(&plan->path_gain, (ssk_point){0}, edge) > gain_lin;
    return holds ? fmin(edge.x, plan->reach_m) : 0;
}

/* The first time after `time_s` at which a node jumps, if that is before `until_s`. */
static double next_jump_s(const ssk_course *course, double time_s, double until_s)
{
    for (size_t i = 1; i < course->count && course->waypoints[i].time_s < until_s; i++) {
        const ssk_course_point *leg = &course->waypoints[i - 1];
        if (leg[1].time_s > time_s && leg[1].time_s == leg[0].time_s) {
            return leg[1].time_s;
        }
    }
    return until_s;
}

/* The index holds until the fastest node may have crossed the margin, or until any node jumps. */
static ssk_status rebuild_index(ssk_plan *plan, int64_t time_ns, ssk_error *error)
{
    const double time_s = ssk_ns_to_seconds(time_ns);
    double until_s = time_s + INDEX_MARGIN * plan->lock_range_m / plan->top_speed;
    plan->index_expires_ns = -1;
    ssk_spatial_index_reset(&plan->index,
                            plan->lock_range_m * (plan->moves ? 1 + INDEX_MARGIN : 1));
    for (size_t i = 0; i < plan->network.node_count; i++) {
        SSK_TRY(ssk_spatial_index_add(&plan->index, ssk_plan_position(plan, i, time_ns), error));
        const ssk_mobility *mobility = plan->network.nodes[i].mobility;
        if (mobility && mobility->model == SSK_MOBILITY_TRACE) {
            until_s = next_jump_s(&plan->nodes[i].course, time_s, until_s);
        }
    }
    plan->indexed_ns = time_ns;
    plan->index_expires_ns = SSK_MAX(time_ns, ssk_seconds_to_ns(until_s) - 1);
    return SSK_OK;
}

ssk_status ssk_plan_neighbours(ssk_plan *plan, size_t node, int64_t time_ns, size_t *count,
                               ssk_error *error)
{
    if (time_ns < plan->indexed_ns || time_ns > plan->index_expires_ns) {
        SSK_TRY(rebuild_index(plan, time_ns, error));
    }
    *count = ssk_spatial_index_search(&plan->index, ssk_plan_position(plan, node, time_ns));
    return SSK_OK;
}
