/* Who hears whom, and how strongly. */
#include "plan/state.h"

#include "purpose.h"

#include <ssk/core/array.h>
#include <ssk/core/gaussian.h>
#include <ssk/core/units.h>

/* Shadowing has no bound, so a range allows for this many deviations of it: many where a radio
 * would lock or sense, fewer where a signal would only just pass the floor. */
#define LOCK_DEVIATIONS 5
#define FLOOR_DEVIATIONS 2
/* The index reaches this much further than needed, so that it holds while nodes move. */
#define MARGIN 0.25

ssk_point ssk_plan_point(const ssk_plan *plan, size_t node, int64_t time_ns)
{
    const ssk_site *site = &plan->sites[node];
    return site->course.count ? ssk_plan_fix(plan, node, time_ns).point : site->position;
}

static double table_gain(const ssk_plan *plan, size_t from, size_t to)
{
    uint64_t row = ssk_map_get(&plan->losses, ssk_pair_key(from, to));
    row = row ? row : ssk_map_get(&plan->losses, ssk_pair_key(to, from));
    return row ? ssk_db_to_lin(-plan->network.path_loss.table[row - 1].loss_db) : 0;
}

static double snr_between(const ssk_plan *plan, size_t from, size_t to, ssk_point source,
                          ssk_point target)
{
    const ssk_path_loss *loss = &plan->network.path_loss;
    const ssk_site *a = &plan->sites[from];
    const ssk_site *b = &plan->sites[to];
    double snr = plan->kinds[a->radio].power_mw / plan->kinds[b->radio].noise_mw;
    if (loss->model == SSK_PATH_LOSS_FIXED) {
        snr = ssk_db_to_lin(loss->snr_db);
    } else if (loss->model == SSK_PATH_LOSS_TABLE) {
        snr *= table_gain(plan, from, to);
    } else {
        snr *= ssk_path_gain_lin(loss, plan->network.radios->frequency_hz, source, target);
    }
    if (loss->shadowing_db > 0) {
        const ssk_key key = {SSK_PURPOSE_SHADOWING, SSK_MIN(a->address, b->address),
                             SSK_MAX(a->address, b->address), 0, 0};
        ssk_stream stream = ssk_stream_open(plan->seed, key);
        snr *= ssk_db_to_lin(loss->shadowing_db * ssk_gaussian_draw(&stream));
    }
    return snr;
}

double ssk_plan_snr_lin(const ssk_plan *plan, size_t from, size_t to, int64_t time_ns)
{
    return snr_between(plan, from, to, ssk_plan_point(plan, from, time_ns),
                       ssk_plan_point(plan, to, time_ns));
}

static void set_doppler(const ssk_plan *plan, size_t from, size_t to, ssk_arrival *arrival)
{
    arrival->doppler_hz = plan->network.doppler_hz;
    arrival->doppler_cycles =
        arrival->doppler_hz > 0 ? arrival->doppler_hz * ssk_ns_to_seconds(arrival->start_ns) : 0;
    if (arrival->doppler_hz == SSK_DOPPLER_FROM_SPEED) {
        const ssk_fix a = ssk_plan_fix(plan, from, arrival->start_ns);
        const ssk_fix b = ssk_plan_fix(plan, to, arrival->start_ns);
        const ssk_point still = {0, 0, 0};
        const double per_metre = plan->network.radios->frequency_hz / SSK_LIGHT_M_PER_S;
        arrival->doppler_hz = per_metre * (sqrt(ssk_squared_distance(a.velocity, still)) +
                                           sqrt(ssk_squared_distance(b.velocity, still)));
        arrival->doppler_cycles = per_metre * (a.travelled_m + b.travelled_m);
    }
}

bool ssk_plan_arrival(const ssk_plan *plan, size_t from, size_t to, const ssk_frame *frame,
                      ssk_arrival *arrival)
{
    return ssk_plan_arrival_from(plan, from, ssk_plan_point(plan, from, frame->sent_ns), to, frame,
                                 arrival);
}

bool ssk_plan_arrival_from(const ssk_plan *plan, size_t from, ssk_point source, size_t to,
                           const ssk_frame *frame, ssk_arrival *arrival)
{
    const ssk_point target = ssk_plan_point(plan, to, frame->sent_ns);
    const double squared = ssk_squared_distance(source, target);
    const bool near = squared <= plan->reach_m * plan->reach_m;
    const bool addressed = frame->to == plan->sites[to].address;
    if (!near && !addressed) {
        return false;
    }
    const double floor_lin = plan->kinds[plan->sites[to].radio].floor_lin;
    const double snr = snr_between(plan, from, to, source, target);
    if (snr < floor_lin && !addressed) {
        return false;
    }
    arrival->frame = *frame;
    /* The same format, but in memory that all nodes share, and so in the cache. */
    arrival->frame.format = &plan->network.radios[plan->sites[from].radio].format;
    arrival->start_ns = frame->sent_ns + (int64_t)(sqrt(squared) * (1e9 / SSK_LIGHT_M_PER_S) + 0.5);
    arrival->snr_lin = near ? snr : fmin(snr, floor_lin);
    arrival->band_low_hz = arrival->band_high_hz = 0;
    set_doppler(plan, from, to, arrival);
    return near && snr >= floor_lin;
}

static double highest_point(const ssk_site *site)
{
    double highest = site->position.z;
    for (size_t i = 0; i < site->course.count; i++) {
        highest = fmax(highest, site->course.waypoints[i].point.z);
    }
    return highest;
}

/* Of the active nodes, or of all while none is marked. */
void ssk_plan_find_ranges(ssk_plan *plan)
{
    const ssk_network *network = &plan->network;
    const double spread = ssk_db_to_lin(network->path_loss.shadowing_db);
    bool marked = false;
    for (size_t i = 0; i < network->radio_count; i++) {
        marked |= plan->kinds[i].active;
    }
    double power_mw = 0;
    double lock_mw = INFINITY;
    double floor_mw = INFINITY;
    for (size_t i = 0; i < network->radio_count; i++) {
        const ssk_kind *kind = &plan->kinds[i];
        if (kind->active || !marked) {
            const double sense_lin = ssk_db_to_lin(network->radios[i].sense_snr_db);
            const double least =
                fmin(fmin(kind->lock_lin, sense_lin) / pow(spread, LOCK_DEVIATIONS),
                     kind->floor_lin / pow(spread, FLOOR_DEVIATIONS));
            power_mw = fmax(power_mw, kind->power_mw);
            lock_mw = fmin(lock_mw, kind->noise_mw * kind->lock_lin / pow(spread, LOCK_DEVIATIONS));
            floor_mw = fmin(floor_mw, kind->noise_mw * least);
        }
    }
    double highest_m = -INFINITY;
    for (size_t i = 0; i < network->node_count; i++) {
        highest_m = plan->sites[i].active || !marked
                        ? fmax(highest_m, highest_point(&plan->sites[i]))
                        : highest_m;
    }
    const double frequency_hz = network->radios->frequency_hz;
    plan->reach_m = fmax(
        1, ssk_path_range_m(&network->path_loss, frequency_hz, highest_m, floor_mw / power_mw));
    plan->lock_range_m =
        fmax(1, ssk_path_range_m(&network->path_loss, frequency_hz, highest_m, lock_mw / power_mw));
    plan->index_expires_ns = -1;
}

double ssk_plan_reach_m(const ssk_plan *plan)
{
    return plan->reach_m;
}

/* The first time after `time_s` at which a node jumps, if that is before `until_s`. */
static double next_jump_s(const ssk_course *course, double time_s, double until_s)
{
    for (size_t i = 1; i < course->count && course->waypoints[i].time_s < until_s; i++) {
        const ssk_waypoint *leg = &course->waypoints[i - 1];
        if (leg[1].time_s > time_s && leg[1].time_s == leg[0].time_s) {
            return leg[1].time_s;
        }
    }
    return until_s;
}

ssk_status ssk_plan_neighbours(ssk_plan *plan, size_t node, int64_t time_ns, size_t *count,
                               ssk_error *error)
{
    if (time_ns < plan->indexed_ns || time_ns > plan->index_expires_ns) {
        const double time_s = ssk_ns_to_seconds(time_ns);
        double until_s = time_s + MARGIN * plan->lock_range_m / plan->top_speed;
        ssk_index_reset(&plan->index, plan->lock_range_m * (plan->moves ? 1 + MARGIN : 1));
        for (size_t i = 0; i < plan->network.node_count; i++) {
            SSK_TRY(ssk_index_add(&plan->index, ssk_plan_point(plan, i, time_ns), error));
            const ssk_mobility *mobility = plan->network.nodes[i].mobility;
            if (mobility && mobility->model == SSK_MOBILITY_TRACE) {
                until_s = next_jump_s(&plan->sites[i].course, time_s, until_s);
            }
        }
        plan->indexed_ns = time_ns;
        plan->index_expires_ns = SSK_MAX(time_ns, ssk_seconds_to_ns(until_s) - 1);
    }
    *count = ssk_index_search(&plan->index, ssk_plan_point(plan, node, time_ns));
    return SSK_OK;
}

static double neglected_at(const ssk_plan *plan, size_t node)
{
    const ssk_network *network = &plan->network;
    const int64_t time_ns = SSK_MIN(plan->sites[node].present_from_ns, network->duration_ns);
    const ssk_frame frame = {.to = SSK_BROADCAST, .sent_ns = time_ns};
    double sum = 0;
    for (const ssk_flow *flow = network->flows; flow < network->flows + network->flow_count;
         flow++) {
        ssk_arrival arrival;
        if (flow->from != node && ssk_plan_is_present(plan, flow->from, time_ns) &&
            !ssk_plan_arrival(plan, flow->from, node, &frame, &arrival)) {
            const int64_t airtime_ns =
                ssk_radio_airtime_ns(&network->radios[plan->sites[flow->from].radio],
                                     flow->traffic.bytes + network->mac.header_bytes);
            const double duty =
                ssk_traffic_mean_rate_hz(&flow->traffic) * ssk_ns_to_seconds(airtime_ns);
            sum += fmin(duty, 1 / (double)network->mac.tdma_slots) *
                   ssk_plan_snr_lin(plan, flow->from, node, time_ns);
        }
    }
    return sum;
}

double ssk_plan_neglected_lin(ssk_plan *plan)
{
    const size_t samples = SSK_MIN(plan->network.flow_count, 8);
    double worst = 0;
    for (size_t i = 0; i < samples; i++) {
        const size_t place =
            (size_t)(fmod(0.5 + 0.618034 * (double)i, 1) * (double)plan->network.flow_count);
        const ssk_flow *flow = &plan->network.flows[place];
        worst = fmax(worst, neglected_at(plan, flow->to == SSK_EVERYONE ? flow->from : flow->to));
    }
    return worst;
}
