#include "review/parts.h"

#include <ssk/core/units.h>
#include <ssk/models/doppler.h>
#include <ssk/models/geometry.h>
#include <ssk/phy/link_checks.h>

#include <math.h>

/* An estimate's error then reaches a twentieth of the channel's power, by 2 (1 - J0(2 pi cycles)).
 */
#define OUTDATING_CYCLES 0.05
#define SAMPLED_FLOWS 256
#define SAMPLED_TIMES 8
/* The sine of about one degree. */
#define BROADSIDE_SIN 0.0175F

static bool senders_contend(const ssk_network *network)
{
    bool several = false;
    for (size_t i = 1; i < network->flow_count; i++) {
        several |= network->flows[i].from != network->flows->from;
    }
    return several;
}

static void warn_of_abep(const ssk_review *review, const ssk_radio_config *radio)
{
    const ssk_network *network = review->network;
    if (radio->fidelity != SSK_FIDELITY_ABEP || network->fading.model == SSK_FADING_NONE) {
        return;
    }
    const char *cause = "abep takes bit errors as independent, which overstates packet loss in "
                        "fading; `ssksim compare` shows by how much";
    if (radio->format.code != SSK_CODE_NONE) {
        cause = "abep gives the decoder hard decisions with independent errors, and so misses both "
                "the fades and the gain of soft values; `ssksim compare` shows the effect";
    }
    WARN(review, "radio.fidelity", "%s", cause);
}

/* In dB of SNR, on a hop that abep judges; 0 where it does not matter. */
static double ageing_loss_db(const ssk_plan *plan, const ssk_flow *flow, size_t to, int64_t time_ns)
{
    const ssk_network *network = ssk_plan_network(plan);
    const ssk_radio_config *sender = &network->radios[network->nodes[flow->from].radio];
    const double doppler =
        ssk_plan_doppler_hz(plan, flow->from, to, time_ns) / sender->symbol_rate_hz;
    double loss_db = 0;
    const bool matters =
        network->radios[network->nodes[to].radio].fidelity == SSK_FIDELITY_ABEP && doppler > 0 &&
        ssk_doppler_matters(ssk_radio_format_at(sender, 0),
                            network->mac.header_bytes + flow->traffic.bytes,
                            ssk_plan_snr_lin(plan, flow->from, to, time_ns), doppler, &loss_db);
    return matters ? loss_db : 0;
}

/* Looks at the first hops of the first flows, at a few times. */
static void warn_of_unseen_doppler(const ssk_review *review)
{
    const ssk_network *network = review->network;
    double worst_db = 0;
    for (size_t i = 0; i < network->flow_count && i < SAMPLED_FLOWS; i++) {
        const ssk_flow *flow = &network->flows[i];
        size_t next = SSK_NO_NODE;
        if (ssk_plan_next_hop(review->plan, i, flow->from, 0, 0, &next, NULL) != SSK_OK ||
            next == SSK_NO_NODE) {
            continue;
        }
        next = next == SSK_EVERYONE ? (flow->from + 1) % network->node_count : next;
        for (int64_t k = 0; k < SAMPLED_TIMES; k++) {
            const int64_t time_ns = network->duration_ns / SAMPLED_TIMES * k;
            worst_db = fmax(worst_db, ageing_loss_db(review->plan, flow, next, time_ns));
        }
    }
    if (worst_db > 0) {
        WARN(review, "radio.fidelity",
             "abep leaves doppler out, but an estimate ages within its block by as much as "
             "%.1f dB of SNR; block follows the channel",
             worst_db);
    }
}

/* Nobody asked for this shift, and the link budget does not show it. */
static void warn_of_slow_symbols(const ssk_review *review, const ssk_radio_config *radio)
{
    const ssk_network *network = review->network;
    const ssk_format *format = ssk_radio_format_at(radio, 0);
    const ssk_layout layout =
        ssk_format_layout(format, network->mac.header_bytes + network->flows->traffic.bytes);
    const double shift_hz = ssk_doppler_shift_hz(network->ambient_speed, radio->frequency_hz);
    const double cycles =
        shift_hz * (double)(layout.block_pilots + layout.block_data) / radio->symbol_rate_hz;
    if (network->doppler_hz == SSK_DOPPLER_FROM_SPEED && ssk_format_estimates(format) &&
        cycles > OUTDATING_CYCLES) {
        WARN(review, "radio.block_symbols",
             "even at rest, the ambient_speed gives a Doppler shift of %.3g Hz, and a block lasts "
             "%.2g of its cycles; that outdates the estimate, so use shorter blocks",
             shift_hz, cycles);
    }
}

static void warn_of_movement_without_doppler(const ssk_review *review)
{
    const ssk_fading_model model = review->network->fading.model;
    if (ssk_plan_moves(review->plan) &&
        (model == SSK_FADING_NAKAGAMI || model == SSK_FADING_SAMPLES)) {
        WARN(review, "channel.fading.model",
             "this model has no Doppler spectrum, so however fast the nodes move, each "
             "block meets one channel and no estimate ages; rayleigh and rician follow the speed");
    }
}

static void warn_of_equal_antennas(const ssk_review *review, const ssk_radio_config *radio)
{
    const ssk_fading *fading = &review->network->fading;
    if (!ssk_fading_hides_antennas(fading, &radio->format)) {
        return;
    }
    const char *cause = "all antennas have the same line of sight, which is SSK's worst case; set "
                        "departure_angle, los_phases or angles: geometry";
    if (fading->model == SSK_FADING_NONE) {
        cause = "without `channels` all antennas have the same channel, and SSK cannot tell them "
                "apart";
    }
    WARN(review, "channel.fading", "%s", cause);
}

/* Noise stands in worst for an interferer whose symbols and pilots line up with the frame's. */
static void warn_of_aligned_frames(const ssk_review *review, const ssk_radio_config *radio)
{
    if (ssk_fidelity_reads_interference(radio->fidelity) &&
        radio->interference == SSK_INTERFERENCE_GAUSSIAN && radio->capture) {
        WARN(review, "radio.interference",
             "slots line an interferer's pilots up with the receiver's, "
             "and gaussian misses what that does; `ssksim compare --interference "
             "gaussian,exact` shows by how much");
    }
}

/* At broadside all of a sender's antennas are equally far from the receiver. */
static bool ends_on_broadside(const ssk_network *network, const ssk_plan *plan,
                              const ssk_flow *flow)
{
    if (flow->to == SSK_EVERYONE || network->nodes[flow->from].drawn_from ||
        network->nodes[flow->to].drawn_from) {
        return false;
    }
    const ssk_array_pose from = {.position = ssk_plan_fix(plan, flow->from, 0).point,
                                 .orientation_deg = network->nodes[flow->from].orientation_deg};
    const ssk_array_pose to = {.position = ssk_plan_fix(plan, flow->to, 0).point};
    const ssk_line_of_sight sight = ssk_line_of_sight_between(&from, &to, network->radios, false);
    return ssk_squared_distance(from.position, to.position) > 0 &&
           fabsf(sight.departure_sin) < BROADSIDE_SIN;
}

static void warn_of_broadside(const ssk_review *review)
{
    const ssk_network *network = review->network;
    if (network->fading.angles != SSK_ANGLES_GEOMETRY || ssk_plan_moves(review->plan)) {
        return;
    }
    ssk_fading at_broadside = network->fading;
    at_broadside.angles = SSK_ANGLES_FIXED;
    at_broadside.departure_deg = 0;
    for (const ssk_flow *flow = network->flows; flow < network->flows + network->flow_count;
         flow++) {
        const ssk_node *sender = &network->nodes[flow->from];
        /* Nodes that were given no position all stand in one place. */
        if (flow->to != SSK_EVERYONE &&
            ssk_squared_distance(sender->position, network->nodes[flow->to].position) == 0) {
            WARN(review, "channel.fading.angles",
                 "the two ends of a flow stand in one place, and so see each other at broadside; "
                 "give them positions");
        }
        if (ends_on_broadside(network, review->plan, flow) &&
            ssk_fading_hides_antennas(&at_broadside, &network->radios[sender->radio].format)) {
            WARN(review, "channel.fading.angles",
                 "a flow ends on its sender's broadside, where all antennas have the "
                 "same line of sight, which is SSK's worst case; `orientation` turns "
                 "a node's array");
        }
    }
}

void ssk_warn_of_models(const ssk_review *review, bool judge_fidelity)
{
    const ssk_network *network = review->network;
    bool uses_abep = false;
    for (size_t i = 0; judge_fidelity && i < network->radio_count; i++) {
        warn_of_abep(review, &network->radios[i]);
        uses_abep |= network->radios[i].fidelity == SSK_FIDELITY_ABEP;
    }
    if (uses_abep) {
        warn_of_unseen_doppler(review);
    }
    if (network->doppler_hz == SSK_DOPPLER_FROM_SPEED && network->ambient_speed == 0 &&
        !ssk_plan_moves(review->plan)) {
        WARN(review, "channel.fading.doppler",
             "no node moves and ambient_speed is 0, so every channel is frozen for the whole run");
    }
    const ssk_mac_properties mac = ssk_mac_properties_of(&network->mac);
    const bool aligned = mac.slotted && !mac.takes_turns && senders_contend(network);
    for (size_t i = 0; i < network->radio_count; i++) {
        warn_of_equal_antennas(review, &network->radios[i]);
        if (network->flow_count > 0) {
            warn_of_slow_symbols(review, &network->radios[i]);
        }
        if (judge_fidelity && aligned) {
            warn_of_aligned_frames(review, &network->radios[i]);
        }
    }
    warn_of_movement_without_doppler(review);
    warn_of_broadside(review);
}
