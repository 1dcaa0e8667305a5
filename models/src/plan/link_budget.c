/* How one node's signal reaches another: its mean SNR, its delay and its line of sight. */
#include "plan/link_budget.h"

#include "stream_purpose.h"

#include <ssk/core/gaussian.h>
#include <ssk/core/units.h>
#include <ssk/models/geometry.h>

#include <stdlib.h>

#define MOST_RECENT_GAINS ((size_t)1 << 18)

static ssk_status index_losses(ssk_plan *plan, ssk_error *error)
{
    const ssk_path_loss *loss = &plan->network.path_loss;
    for (size_t i = 0; loss->model == SSK_PATH_LOSS_TABLE && i < loss->table_count; i++) {
        SSK_TRY(ssk_plan_poll(plan, error));
        const ssk_pair_loss *pair = &loss->table[i];
        if (SSK_MAX(pair->from, pair->to) >= plan->network.node_count || !(pair->loss_db >= 0)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "row %zu of the loss table needs two nodes and a loss of at least 0 dB",
                            i + 1);
        }
        SSK_TRY(ssk_map_set(&plan->loss_rows, ssk_pair_key(pair->from, pair->to), i + 1, error));
    }
    return SSK_OK;
}

ssk_status ssk_plan_find_gains(ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    plan->path_gain = ssk_path_gain_of(&network->path_loss, network->radios->frequency_hz);
    plan->fixed_snr_lin = ssk_db_to_lin(network->path_loss.snr_db);
    if (network->path_loss.shadowing_db == 0 && network->path_loss.model != SSK_PATH_LOSS_TABLE) {
        return SSK_OK;
    }
    const size_t wanted =
        SSK_MIN(network->node_count * (network->node_count | 1), MOST_RECENT_GAINS);
    for (plan->recent_gain_count = 1; plan->recent_gain_count < wanted;) {
        plan->recent_gain_count *= 2;
    }
    plan->recent_gains = calloc(plan->recent_gain_count, sizeof *plan->recent_gains);
    return plan->recent_gains ? index_losses(plan, error) : SSK_FAIL_MEMORY(error);
}

/* A pair that is listed one way only holds both ways. */
static double table_gain(const ssk_plan *plan, size_t from, size_t to)
{
    uint64_t row = ssk_map_get(&plan->loss_rows, ssk_pair_key(from, to));
    if (row == 0) {
        row = ssk_map_get(&plan->loss_rows, ssk_pair_key(to, from));
    }
    return row ? ssk_db_to_lin(-plan->network.path_loss.table[row - 1].loss_db) : 0;
}

/* Log-normal shadowing: 10^(X / 10), where X is normal with the mean 0 and the standard deviation
 * shadowing_db (Goldsmith, Wireless Communications, chapter 2). The stream is keyed by the
 * unordered pair, so X is the same both ways and at all times. */
static double shadowing_gain(const ssk_plan *plan, size_t from, size_t to)
{
    const uint64_t a = plan->nodes[from].address;
    const uint64_t b = plan->nodes[to].address;
    const ssk_key key = {SSK_PURPOSE_SHADOWING, SSK_MIN(a, b), SSK_MAX(a, b), 0, 0};
    ssk_stream stream = ssk_stream_open(plan->seed, key);
    return ssk_db_to_lin(plan->network.path_loss.shadowing_db * ssk_gaussian_draw(&stream));
}

double ssk_plan_pair_gain(const ssk_plan *plan, size_t from, size_t to)
{
    const ssk_path_loss *loss = &plan->network.path_loss;
    const uint64_t pair = ssk_pair_key(from, to) + 1;
    /* Many receivers ask about the same few senders, so each sender's pairs lie together. */
    const size_t place = from * (plan->network.node_count | 1) + to;
    ssk_pair_gain *kept = &plan->recent_gains[place & (plan->recent_gain_count - 1)];
    if (kept->pair != pair) {
        kept->pair = pair;
        kept->gain_lin = loss->model == SSK_PATH_LOSS_TABLE ? table_gain(plan, from, to) : 1;
        kept->gain_lin *= loss->shadowing_db > 0 ? shadowing_gain(plan, from, to) : 1;
    }
    return kept->gain_lin;
}

double ssk_plan_mean_snr(const ssk_plan *plan, size_t from, size_t to, ssk_point source,
                         ssk_point target)
{
    return ssk_plan_snr_at_power(plan, plan->nodes[from].power_mw, from, to, source, target);
}

double ssk_plan_snr_lin(const ssk_plan *plan, size_t from, size_t to, int64_t time_ns)
{
    return ssk_plan_mean_snr(plan, from, to, ssk_plan_position(plan, from, time_ns),
                             ssk_plan_position(plan, to, time_ns));
}

static ssk_array_pose pose_of(const ssk_plan *plan, size_t node, int64_t time_ns)
{
    const ssk_fix fix = ssk_plan_fix(plan, node, time_ns);
    return (ssk_array_pose){.position = fix.point,
                            .velocity = fix.velocity,
                            .orientation_deg = plan->network.nodes[node].orientation_deg};
}

ssk_line_of_sight ssk_plan_line_of_sight(const ssk_plan *plan, size_t from, size_t to,
                                         int64_t time_ns)
{
    if (!plan->line_of_sight_matters) {
        return (ssk_line_of_sight){0};
    }
    const bool turns = plan->network.doppler_hz == SSK_DOPPLER_FROM_SPEED;
    const ssk_array_pose sender = pose_of(plan, from, time_ns);
    const ssk_array_pose receiver = pose_of(plan, to, time_ns);
    return ssk_line_of_sight_between(&sender, &receiver, plan->network.radios, turns);
}

bool ssk_plan_arrival(const ssk_plan *plan, size_t from, size_t to, const ssk_frame *frame,
                      ssk_arrival *arrival)
{
    const ssk_point source = ssk_plan_position(plan, from, frame->sent_ns);
    return ssk_plan_arrival_from(plan, from, source, to, frame, arrival);
}

bool ssk_plan_arrival_from(const ssk_plan *plan, size_t from, ssk_point source, size_t to,
                           const ssk_frame *frame, ssk_arrival *arrival)
{
    const ssk_point target = ssk_plan_position(plan, to, frame->sent_ns);
    const double squared_distance = ssk_squared_distance(source, target);
    const bool in_reach = squared_distance <= plan->reach_m * plan->reach_m;
    const bool addressed = frame->to == plan->nodes[to].address;
    if (!in_reach && !addressed) {
        return false;
    }
    const double floor_lin = ssk_plan_class_of(plan, to)->floor_lin;
    const double snr = ssk_plan_snr_at_power(plan, ssk_plan_frame_power_mw(plan, from, frame), from,
                                             to, source, target);
    if (snr < floor_lin && !addressed) {
        return false;
    }
    const int64_t delay_ns = ssk_delay_ns(squared_distance);
    arrival->frame = *frame;
    arrival->start_ns = frame->sent_ns + delay_ns;
    /* Timeouts allow for no signal from beyond the reach, so shadowing may not lift one. */
    arrival->snr_lin = in_reach ? snr : fmin(snr, floor_lin);
    ssk_plan_set_doppler(plan, from, to, arrival);
    arrival->band_low_hz = arrival->band_high_hz = 0;
    arrival->line_of_sight = (ssk_line_of_sight){0};
    if (plan->line_of_sight_matters) {
        arrival->line_of_sight = ssk_plan_line_of_sight(plan, from, to, arrival->start_ns);
    }
    return in_reach && snr >= floor_lin;
}
