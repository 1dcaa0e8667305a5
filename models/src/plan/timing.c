/* Slots and timeouts, from the longest frames and delays among the active nodes. */
#include "plan/internal.h"

#include "radio/acknowledgement.h"
#include "radio/modes.h"

#include <stdlib.h>

/* Above this many nodes, the diagonal of their bounding box stands in for their diameter. */
#define EXACT_NODES 2048

/* The greatest distance between any two places that active nodes ever take. */
static double diameter_m(const ssk_plan *plan)
{
    ssk_point points[EXACT_NODES];
    size_t count = 0;
    for (const ssk_node_state *node = plan->nodes; node < plan->nodes + plan->network.node_count;
         node++) {
        for (size_t i = 0; node->active && i < ssk_place_count(node); i++) {
            if (count == EXACT_NODES) {
                const ssk_box box = ssk_plan_box(plan, true);
                return ssk_box_diagonal_m(&box);
            }
            points[count++] = ssk_place_at(node, i);
        }
    }
    double most = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            const double squared = ssk_squared_distance(points[i], points[j]);
            most = SSK_MAX(most, squared);
        }
    }
    return sqrt(most);
}

/* An acknowledgement depends on both radios' formats, and on nothing else in their classes. */
static void find_exchanges(ssk_plan *plan)
{
    const ssk_radio_config *radios = plan->network.radios;
    for (size_t i = 1; i < plan->network.radio_count; i++) {
        ssk_radio_class *later = &plan->radio_classes[i];
        for (size_t j = 0; j < i && (later->acknowledges || later->awaits_acks); j++) {
            const ssk_radio_class *earlier = &plan->radio_classes[j];
            if ((earlier->acknowledges || earlier->awaits_acks) &&
                ssk_modes_equal(&radios[i], &radios[j])) {
                later->acknowledges &= !earlier->acknowledges;
                later->awaits_acks &= !earlier->awaits_acks;
            }
        }
    }
}

static int64_t longest_ack_ns(const ssk_plan *plan, const ssk_radio_config *sender, size_t mode)
{
    const ssk_network *network = &plan->network;
    int64_t longest_ns = 0;
    for (size_t i = 0; i < network->radio_count; i++) {
        if (plan->radio_classes[i].acknowledges) {
            const int64_t ack_ns =
                ssk_ack_airtime_ns(sender, mode, &network->radios[i], network->mac.ack_bytes);
            longest_ns = SSK_MAX(longest_ns, ack_ns);
        }
    }
    return longest_ns;
}

/* A fast mode need not wait for as long as a slow mode's acknowledgement takes. */
static ssk_status find_mode_timeouts(ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    for (size_t i = 0; !plan->has_given_timeout && i < network->radio_count; i++) {
        const ssk_radio_config *radio = &network->radios[i];
        if (radio->mode_count == 0 || plan->radio_classes[i].largest_bytes == 0) {
            continue;
        }
        int64_t *timeouts_ns = calloc(radio->mode_count, sizeof *timeouts_ns);
        if (!timeouts_ns) {
            return SSK_FAIL_MEMORY(error);
        }
        plan->radio_classes[i].mode_timeouts_ns = timeouts_ns;
        for (size_t mode = 0; mode < radio->mode_count; mode++) {
            timeouts_ns[mode] = network->mac.ack_timeout_ns - plan->longest.ack_ns +
                                longest_ack_ns(plan, radio, mode);
        }
    }
    return SSK_OK;
}

ssk_status ssk_plan_find_timing(ssk_plan *plan, ssk_error *error)
{
    ssk_network *network = &plan->network;
    ssk_mac_config *mac = &network->mac;
    find_exchanges(plan);
    const double diameter = diameter_m(plan);
    mac->max_delay_ns = ssk_longest_delay_ns(diameter);
    plan->longest =
        (ssk_mac_extremes){.symbol_ns = ssk_seconds_to_ns(1 / network->radios->symbol_rate_hz),
                           .frame_ns = 1,
                           .hop_ns = ssk_longest_delay_ns(fmin(diameter, plan->reach_m))};
    for (size_t i = 0; i < network->radio_count; i++) {
        const ssk_radio_class *radio_class = &plan->radio_classes[i];
        if (radio_class->largest_bytes > 0) {
            const int64_t frame_ns = ssk_radio_airtime_ns(
                &network->radios[i], mac->header_bytes + radio_class->largest_bytes);
            plan->longest.frame_ns = SSK_MAX(plan->longest.frame_ns, frame_ns);
        }
        for (size_t mode = 0;
             radio_class->awaits_acks && mode < ssk_radio_format_count(&network->radios[i]);
             mode++) {
            const int64_t ack_ns = longest_ack_ns(plan, &network->radios[i], mode);
            plan->longest.ack_ns = SSK_MAX(plan->longest.ack_ns, ack_ns);
        }
    }
    /* Where nodes take turns, each node that sends data owns one slot of the round. */
    size_t senders = 0;
    for (size_t i = 0; ssk_mac_properties_of(mac).takes_turns && i < network->node_count; i++) {
        if (plan->nodes[i].sends) {
            plan->nodes[i].tdma_slot = senders++;
        }
    }
    mac->tdma_slots = SSK_MAX(senders, 1);
    mac->tdma_slot = 0;
    /* Where nothing is acknowledged, no time is kept for it. */
    mac->retries = plan->longest.ack_ns ? mac->retries : 0;
    SSK_TRY(ssk_mac_complete(mac, &plan->longest, error));
    return find_mode_timeouts(plan, error);
}
