#include "doubts.h"

#include <math.h>
#include <stdio.h>

/* With fewer, a state that one link in twenty is in may well be missed. */
#define ENOUGH_DRAWS 50

double ssk_scenario_lasting_draws(const ssk_scenario *scenario)
{
    const ssk_network *network = &scenario->network;
    const double flows = fmax((double)network->flow_count, 1);
    bool moves = false;
    for (size_t i = 0; i < network->node_count; i++) {
        moves |= network->nodes[i].mobility != NULL;
    }
    if (network->path_loss.shadowing_db > 0 ||
        (network->doppler_hz == SSK_DOPPLER_FROM_SPEED && !moves)) {
        return flows;
    }
    const double counted_s = (double)(network->duration_ns - network->warmup_ns) / 1e9;
    /* A channel forgets itself in about half a Doppler cycle. */
    return network->doppler_hz >= 0 ? flows * (1 + 2 * network->doppler_hz * counted_s) : INFINITY;
}

static void doubt_intervals(const ssk_scenario *scenario, ssk_messages *warnings)
{
    const double each = ssk_scenario_lasting_draws(scenario);
    if (scenario->precision == 0 && scenario->replications > 1 &&
        each * (double)scenario->replications < ENOUGH_DRAWS) {
        char cause[256];
        snprintf(
            cause, sizeof cause,
            "shadowing or slow fading lasts through a run, so these runs may miss the rare bad "
            "links, and their intervals would not show it; use %.0f or more",
            ceil(ENOUGH_DRAWS / each));
        ssk_scenario_remark(scenario, "replications", cause, warnings);
    }
}

static bool senders_contend(const ssk_network *network)
{
    bool several = false;
    for (size_t i = 1; i < network->flow_count; i++) {
        several |= network->flows[i].from != network->flows->from;
    }
    return several;
}

void ssk_doubts_add(const ssk_scenario *scenario, bool judge_fidelity, ssk_messages *warnings)
{
    const ssk_network *network = &scenario->network;
    const bool aligned = network->mac.type == SSK_MAC_SLOTTED_ALOHA && senders_contend(network);
    for (const ssk_radio_config *radio = network->radios;
         radio < network->radios + network->radio_count; radio++) {
        if (ssk_fading_hides_antennas(&network->fading, &radio->format)) {
            ssk_scenario_remark(scenario, "channel.fading",
                                network->fading.model == SSK_FADING_NONE
                                    ? "without `channels` all antennas have the same channel, and "
                                      "SSK cannot tell them apart"
                                    : "all antennas have the same line of sight, which is SSK's "
                                      "worst case; set departure_angle or los_phases",
                                warnings);
        }
        if (judge_fidelity && aligned && radio->format.scheme == SSK_SCHEME_TOSD &&
            radio->capture && radio->fidelity != SSK_FIDELITY_WAVEFORM) {
            ssk_scenario_remark(scenario, "radio.fidelity",
                                "slots line an interferer's TOSD pulses up with the receiver's, "
                                "which harms far more than the noise that stands in for them; "
                                "check with `ssksim compare`",
                                warnings);
        }
    }
    doubt_intervals(scenario, warnings);
}
