/* The Doppler shifts of a plan's links, and their limit. */
#include "plan/internal.h"

#include <ssk/core/units.h>

/* Beyond this, a double cannot tell the phases of the fading process apart. */
#define MAX_DOPPLER_CYCLES 9e14

static double speed_of(const ssk_fix *fix)
{
    return sqrt(ssk_squared_distance(fix->velocity, (ssk_point){0, 0, 0}));
}

static double shift_of_speed(const ssk_network *network, double speed)
{
    return ssk_doppler_shift_hz(speed, network->radios->frequency_hz);
}

static size_t ambient_end(const ssk_plan *plan, size_t node)
{
    return plan->nodes[node].course.count ? node : SSK_AT_REST;
}

ssk_status ssk_plan_find_doppler(ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    plan->steady_doppler_hz = network->doppler_hz;
    if (network->doppler_hz != SSK_DOPPLER_FROM_SPEED) {
        return SSK_OK;
    }
    if (plan->top_speed == 0) {
        plan->steady_doppler_hz = shift_of_speed(network, network->ambient_speed);
        return SSK_OK;
    }
    plan->ambient.speed = network->ambient_speed;
    for (size_t node = 0; node < network->node_count; node++) {
        SSK_TRY(ssk_plan_poll(plan, error));
        SSK_TRY(ssk_ambient_add_node(&plan->ambient, &plan->nodes[node].course, error));
    }
    return SSK_OK;
}

ssk_status ssk_plan_follow_course(ssk_plan *plan, size_t node, size_t waypoint, ssk_error *error)
{
    if (plan->steady_doppler_hz != SSK_DOPPLER_FROM_SPEED) {
        return ssk_plan_find_doppler(plan, error);
    }
    return ssk_ambient_follow(&plan->ambient, node, &plan->nodes[node].course, waypoint, error);
}

void ssk_plan_set_doppler(const ssk_plan *plan, size_t from, size_t to, ssk_arrival *arrival)
{
    const ssk_network *network = &plan->network;
    if (plan->steady_doppler_hz != SSK_DOPPLER_FROM_SPEED) {
        ssk_arrival_set_doppler(arrival, plan->steady_doppler_hz);
        return;
    }
    if (!plan->nodes[from].course.count && !plan->nodes[to].course.count) {
        ssk_arrival_set_doppler(arrival, shift_of_speed(network, network->ambient_speed));
        return;
    }
    const ssk_fix sender = ssk_plan_fix(plan, from, arrival->start_ns);
    const ssk_fix receiver = ssk_plan_fix(plan, to, arrival->start_ns);
    const ssk_ends added_m =
        ssk_ambient_added_m(&plan->ambient, ambient_end(plan, from), ambient_end(plan, to),
                            ssk_ns_to_seconds(arrival->start_ns));
    ssk_arrival_set_speeds(
        arrival,
        ssk_fading_speeds((ssk_ends){speed_of(&sender), speed_of(&receiver)},
                          network->ambient_speed),
        (ssk_ends){sender.travelled_m + added_m.sender, receiver.travelled_m + added_m.receiver},
        network->radios->frequency_hz);
}

double ssk_plan_mean_speed(const ssk_plan *plan, size_t node, int64_t start_ns, int64_t end_ns)
{
    const ssk_fix start = ssk_plan_fix(plan, node, start_ns);
    if (end_ns <= start_ns) {
        return speed_of(&start);
    }
    const double distance_m = ssk_plan_fix(plan, node, end_ns).travelled_m - start.travelled_m;
    return fmax(0, distance_m) / ssk_ns_to_seconds(end_ns - start_ns);
}

ssk_ends ssk_plan_speeds(const ssk_plan *plan, size_t from, size_t to, int64_t time_ns)
{
    return (ssk_ends){ssk_plan_mean_speed(plan, from, time_ns, time_ns),
                      ssk_plan_mean_speed(plan, to, time_ns, time_ns)};
}

double ssk_plan_clarke_shift_hz(const ssk_plan *plan, ssk_ends speeds)
{
    if (plan->steady_doppler_hz != SSK_DOPPLER_FROM_SPEED) {
        return plan->steady_doppler_hz;
    }
    const ssk_ends v = ssk_fading_speeds(speeds, plan->network.ambient_speed);
    return shift_of_speed(&plan->network, sqrt(v.sender * v.sender + v.receiver * v.receiver));
}

double ssk_plan_doppler_hz(const ssk_plan *plan, size_t from, size_t to, int64_t time_ns)
{
    if (plan->steady_doppler_hz != SSK_DOPPLER_FROM_SPEED) {
        return plan->steady_doppler_hz;
    }
    const ssk_ends speeds =
        ssk_fading_speeds(ssk_plan_speeds(plan, from, to, time_ns), plan->network.ambient_speed);
    return shift_of_speed(&plan->network, speeds.sender + speeds.receiver);
}

static double limit_hz(const ssk_network *network)
{
    return SSK_MAX_DOPPLER * network->radios->symbol_rate_hz;
}

#define TOO_FAST                                                                                   \
    "a doppler of %.4g Hz is above %g of the symbol rate, so the channel would change within a "   \
    "symbol"
#define BLOCK_FADING "`doppler: none` gives block fading"

static ssk_status refuse_pair(const ssk_plan *plan, size_t node, size_t other, int64_t time_ns,
                              ssk_error *error)
{
    const ssk_node *nodes = plan->network.nodes;
    const ssk_ends speeds = ssk_plan_speeds(plan, node, other, time_ns);
    const ssk_mobility *faster = nodes[speeds.sender >= speeds.receiver ? node : other].mobility;
    return SSK_FAIL(error, SSK_INVALID,
                    TOO_FAST "; at %.6g s, \"%.60s\" and \"%.60s\" move at %.4g and %.4g m/s. %s"
                             "A higher symbol_rate allows more, and " BLOCK_FADING,
                    ssk_plan_doppler_hz(plan, node, other, time_ns), SSK_MAX_DOPPLER,
                    ssk_ns_to_seconds(time_ns - 1), nodes[node].name, nodes[other].name,
                    speeds.sender, speeds.receiver,
                    faster->model == SSK_MOBILITY_TRACE
                        ? "If its trace means a jump there, give both places the same time. "
                        : "");
}

static int64_t appearance_ns(const ssk_plan *plan, size_t node)
{
    const ssk_absence *first = ssk_absence_ahead(&plan->nodes[node].presence, 0);
    return first && first->from_ns < 0 ? first->until_ns : 0;
}

/* Tries the pair at each waypoint of the first node, where its speed changes. */
static ssk_status check_waypoints(ssk_plan *plan, size_t node, size_t other, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    const ssk_course *course = &plan->nodes[node].course;
    const int64_t met_ns = SSK_MAX(appearance_ns(plan, node), appearance_ns(plan, other));
    for (size_t i = 0; i < course->count; i++) {
        SSK_TRY(ssk_plan_poll(plan, error));
        const double time_s = fmax(course->waypoints[i].time_s, 0);
        const int64_t time_ns = SSK_MAX(ssk_seconds_to_ns(time_s) + 1, met_ns);
        const double shift_hz = ssk_plan_doppler_hz(plan, node, other, time_ns);
        if (shift_hz > limit_hz(network) && time_ns < network->duration_ns &&
            ssk_plan_is_present(plan, node, time_ns) && ssk_plan_is_present(plan, other, time_ns)) {
            return refuse_pair(plan, node, other, time_ns, error);
        }
    }
    return SSK_OK;
}

/* No link's shift is ever above this. */
static double bound_hz(const ssk_plan *plan)
{
    const ssk_network *network = &plan->network;
    if (network->doppler_hz != SSK_DOPPLER_FROM_SPEED) {
        return network->doppler_hz;
    }
    return shift_of_speed(network, fmax(plan->top_speed, network->ambient_speed) + plan->top_speed);
}

ssk_status ssk_plan_check_doppler(const ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    if (network->doppler_hz == SSK_NO_DOPPLER) {
        return SSK_OK;
    }
    const double at_rest_hz = shift_of_speed(network, network->ambient_speed);
    if (network->doppler_hz > limit_hz(network)) {
        return SSK_FAIL(error, SSK_INVALID, TOO_FAST, network->doppler_hz, SSK_MAX_DOPPLER);
    }
    if (network->doppler_hz == SSK_DOPPLER_FROM_SPEED && at_rest_hz > limit_hz(network)) {
        return SSK_FAIL(error, SSK_INVALID,
                        TOO_FAST "; nodes at rest have it by the ambient_speed of %.4g m/s. Lower "
                                 "that, or raise symbol_rate; " BLOCK_FADING,
                        at_rest_hz, SSK_MAX_DOPPLER, network->ambient_speed);
    }
    if (fmin(bound_hz(plan), limit_hz(network)) * ssk_ns_to_seconds(network->duration_ns) >
        MAX_DOPPLER_CYCLES) {
        return SSK_FAIL(error, SSK_INVALID, "doppler times duration must be at most %g cycles",
                        MAX_DOPPLER_CYCLES);
    }
    return ssk_fading_check_doppler(&network->fading, error);
}

ssk_status ssk_plan_check_new_speed(const ssk_plan *plan, size_t node, double speed,
                                    ssk_error *error)
{
    const ssk_network *network = &plan->network;
    const double bound = speed + fmax(plan->top_speed, network->ambient_speed);
    if (network->doppler_hz != SSK_DOPPLER_FROM_SPEED ||
        shift_of_speed(network, bound) <= limit_hz(network)) {
        return SSK_OK;
    }
    double others_speed = 0;
    for (size_t other = 0; other < network->node_count; other++) {
        if (other != node) {
            others_speed = fmax(others_speed, ssk_course_top_speed(&plan->nodes[other].course));
        }
    }
    const ssk_ends speeds =
        ssk_fading_speeds((ssk_ends){speed, others_speed}, network->ambient_speed);
    const double shift_hz = shift_of_speed(network, speeds.sender + speeds.receiver);
    if (shift_hz > limit_hz(network)) {
        return SSK_FAIL(error, SSK_INVALID,
                        TOO_FAST "; a speed of %.4g m/s gives it. Raise symbol_rate; " BLOCK_FADING,
                        shift_hz, SSK_MAX_DOPPLER, speed);
    }
    return SSK_OK;
}

/* A pair can pass the limit only if one of its nodes alone has more than half of it. */
ssk_status ssk_plan_check_speeds(ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    for (size_t node = 0; bound_hz(plan) > limit_hz(network) && node < network->node_count;
         node++) {
        const double speed = ssk_course_top_speed(&plan->nodes[node].course);
        const double faster = fmax(speed, network->ambient_speed);
        if (!plan->nodes[node].active || speed == 0 ||
            shift_of_speed(network, 2 * faster) <= limit_hz(network)) {
            continue;
        }
        for (size_t other = 0; other < network->node_count; other++) {
            if (other != node && plan->nodes[other].active) {
                SSK_TRY(check_waypoints(plan, node, other, error));
                SSK_TRY(check_waypoints(plan, other, node, error));
            }
        }
    }
    return SSK_OK;
}
