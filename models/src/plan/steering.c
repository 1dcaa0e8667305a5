/* What a plan must take up when a host moves a node, or changes its radio, during a run. Ranges,
 * delays and timeouts only grow, so they stay right for the frames that were sent before. */
#include "plan/internal.h"
#include "radio/modes.h"

#include <ssk/core/units.h>
#include <ssk/models/reception_check.h>

/* Takes up a larger box, another range of powers, or longer frames. */
static ssk_status widen(ssk_plan *plan, const ssk_mac_extremes *longest, ssk_error *error)
{
    ssk_mac_config *mac = &plan->network.mac;
    const ssk_mac_extremes before = plan->longest;
    ssk_plan_find_ranges(plan);
    if (plan->steering.has_box) {
        const double diagonal_m = ssk_box_diagonal_m(&plan->steering.box);
        mac->max_delay_ns = SSK_MAX(mac->max_delay_ns, ssk_longest_delay_ns(diagonal_m));
    }
    const int64_t reach_ns = ssk_longest_delay_ns(fmin(plan->reach_m, 4 * SSK_MAX_COORDINATE_M));
    plan->longest = *longest;
    plan->longest.hop_ns = SSK_MAX(before.hop_ns, SSK_MIN(mac->max_delay_ns, reach_ns));
    if (!plan->has_given_timeout && mac->retries > 0) {
        mac->ack_timeout_ns +=
            longest->ack_ns - before.ack_ns + 2 * (plan->longest.hop_ns - before.hop_ns);
    }
    return ssk_plan_begin_background(plan, error);
}

/* A slot that the plan worked out has a guard time for the distances of then, and cannot grow. */
static ssk_status check_guard_time(const ssk_plan *plan, size_t node, ssk_point destination,
                                   ssk_error *error)
{
    const ssk_mac_config *mac = &plan->network.mac;
    if (!ssk_mac_properties_of(mac).slotted || plan->has_given_slot) {
        return SSK_OK;
    }
    double furthest_squared = 0;
    for (size_t other = 0; other < plan->network.node_count; other++) {
        for (size_t i = 0; other != node && i < ssk_place_count(&plan->nodes[other]); i++) {
            const ssk_point place = ssk_place_at(&plan->nodes[other], i);
            furthest_squared = fmax(furthest_squared, ssk_squared_distance(destination, place));
        }
    }
    const int64_t answer_ns = mac->retries > 0 ? mac->turnaround_ns + plan->longest.ack_ns : 0;
    const int64_t needed_ns = plan->longest.frame_ns + answer_ns +
                              2 * ssk_longest_delay_ns(fmin(sqrt(furthest_squared), plan->reach_m));
    if (needed_ns > mac->slot_ns) {
        return SSK_FAIL(error, SSK_INVALID,
                        "from there a signal's round trip needs a slot of %.9g us, but the slots "
                        "were fitted to the first positions, at %.9g us; give a longer mac.slot",
                        (double)needed_ns / 1e3, (double)mac->slot_ns / 1e3);
    }
    return SSK_OK;
}

static ssk_status check_move(const ssk_plan *plan, size_t node, ssk_point destination, double speed,
                             ssk_error *error)
{
    if (!(speed >= 0 && speed <= SSK_LIGHT_M_PER_S)) {
        return SSK_FAIL(error, SSK_INVALID, "a speed must be from 0 to that of light, not %g m/s",
                        speed);
    }
    ssk_node moved = plan->network.nodes[node];
    moved.position = destination;
    SSK_TRY(ssk_plan_check_node(&plan->network, &moved, error));
    SSK_TRY(ssk_plan_check_new_speed(plan, node, speed, error));
    return check_guard_time(plan, node, destination, error);
}

ssk_status ssk_plan_move(ssk_plan *plan, size_t node, int64_t now_ns, int64_t keep_from_ns,
                         ssk_point destination, double speed, ssk_error *error)
{
    ssk_node_state *state = &plan->nodes[node];
    SSK_TRY(check_move(plan, node, destination, speed, error));
    ssk_steering *steering = &plan->steering;
    const double diagonal_m = steering->has_box ? ssk_box_diagonal_m(&steering->box) : -1;
    if (!steering->has_box) {
        steering->box = ssk_plan_box(plan, false);
        steering->has_box = true;
    }
    SSK_TRY(ssk_course_divert(&state->course, ssk_plan_fix(plan, node, now_ns),
                              ssk_ns_to_seconds(now_ns), ssk_ns_to_seconds(keep_from_ns),
                              destination, speed, error));
    plan->moves = true;
    plan->top_speed = fmax(plan->top_speed, speed);
    plan->index_expires_ns = -1;
    SSK_TRY(ssk_plan_follow_course(plan, node, state->course.count - 2, error));
    ssk_box_enclose(&steering->box, destination);
    const bool has_grown = ssk_box_diagonal_m(&steering->box) > diagonal_m;
    return has_grown ? widen(plan, &plan->longest, error) : SSK_OK;
}

static bool has_known_formats(const ssk_plan *plan, const ssk_radio_config *config)
{
    bool is_known = false;
    for (size_t i = 0; i < plan->steering.config_count && !is_known; i++) {
        is_known = ssk_modes_equal(plan->steering.configs[i], config);
    }
    return is_known;
}

/* Where the Doppler shift follows the speeds, it is that of the fastest node so far. */
static ssk_status check_data(const ssk_plan *plan, const ssk_radio_config *sender, size_t bytes,
                             ssk_error *error)
{
    const ssk_network *network = &plan->network;
    const double speed = fmax(plan->top_speed, network->ambient_speed);
    const double doppler_hz = plan->steady_doppler_hz == SSK_DOPPLER_FROM_SPEED
                                  ? ssk_doppler_shift_hz(speed, network->radios->frequency_hz)
                                  : plan->steady_doppler_hz;
    for (size_t i = 0; i < network->radio_count; i++) {
        const ssk_radio_class *receiver = &plan->radio_classes[i];
        if (receiver->is_first_on_link) {
            SSK_TRY(ssk_link_check_data(receiver->link, network->radios[i].estimator, doppler_hz,
                                        sender, bytes, error));
        }
    }
    return SSK_OK;
}

/* An acknowledgement follows the formats of both radios, and any receiver may meet it. */
static ssk_status check_exchange(const ssk_plan *plan, const ssk_radio_config *a,
                                 const ssk_radio_config *b, ssk_mac_extremes *longest,
                                 ssk_error *error)
{
    const size_t bytes = plan->network.mac.ack_bytes;
    for (size_t i = 0; i < plan->network.radio_count; i++) {
        const ssk_radio_class *receiver = &plan->radio_classes[i];
        if (receiver->is_first_on_link) {
            SSK_TRY(ssk_link_check_acks(receiver->link, a, b, bytes, error));
            SSK_TRY(ssk_link_check_acks(receiver->link, b, a, bytes, error));
        }
    }
    const int64_t to_b_ns = ssk_radio_ack_airtime_between_ns(a, b, bytes);
    const int64_t to_a_ns = ssk_radio_ack_airtime_between_ns(b, a, bytes);
    longest->ack_ns = SSK_MAX(longest->ack_ns, SSK_MAX(to_a_ns, to_b_ns));
    return SSK_OK;
}

ssk_status ssk_plan_check_change(ssk_plan *plan, const ssk_radio_config *config,
                                 ssk_mac_extremes *longest, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    *longest = plan->longest;
    SSK_TRY(ssk_radio_check(config, error));
    if (has_known_formats(plan, config)) {
        return SSK_OK;
    }
    const size_t bytes = network->mac.header_bytes + network->mac.max_payload_bytes;
    const int64_t frame_ns = ssk_radio_airtime_ns(config, bytes);
    longest->frame_ns = SSK_MAX(longest->frame_ns, frame_ns);
    SSK_TRY(check_data(plan, config, bytes, error));
    if (network->mac.retries > 0) {
        SSK_TRY(check_exchange(plan, config, config, longest, error));
        for (size_t i = 0; i < network->radio_count; i++) {
            SSK_TRY(check_exchange(plan, config, &network->radios[i], longest, error));
        }
        for (size_t i = 0; i < plan->steering.config_count; i++) {
            SSK_TRY(check_exchange(plan, config, plan->steering.configs[i], longest, error));
        }
    }
    ssk_mac_config mac = network->mac;
    return ssk_mac_complete(&mac, longest, error);
}

ssk_status ssk_plan_change(ssk_plan *plan, size_t node, const ssk_radio_config *config,
                           const ssk_mac_extremes *longest, ssk_error *error)
{
    ssk_steering *steering = &plan->steering;
    ssk_node_state *state = &plan->nodes[node];
    state->changed_radio = config;
    state->power_mw = ssk_db_to_lin(config->tx_power_dbm);
    const bool has_new_formats = !has_known_formats(plan, config);
    if (!has_new_formats && state->power_mw >= steering->least_power_mw &&
        state->power_mw <= steering->most_power_mw) {
        return SSK_OK;
    }
    steering->least_power_mw = steering->most_power_mw > 0
                                   ? fmin(steering->least_power_mw, state->power_mw)
                                   : state->power_mw;
    steering->most_power_mw = fmax(steering->most_power_mw, state->power_mw);
    if (has_new_formats) {
        SSK_TRY(ssk_array_grow(&steering->configs, &steering->config_capacity,
                               steering->config_count + 1, sizeof(ssk_radio_config *), error));
        steering->configs[steering->config_count++] = config;
    }
    return widen(plan, longest, error);
}
