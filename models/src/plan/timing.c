/* Slots and timeouts, from the longest frames and delays among the active nodes. */
#include "plan/internal.h"

#include "radio/frames.h"
#include "radio/modes.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

/* Above this many nodes, the diagonal of their bounding box stands in for their diameter. */
#define EXACT_NODES 2048

typedef struct bounding_box {
    ssk_point low;
    ssk_point high;
} bounding_box;

static void enclose(bounding_box *box, ssk_point point)
{
    box->low = (ssk_point){fmin(box->low.x, point.x), fmin(box->low.y, point.y),
                           fmin(box->low.z, point.z)};
    box->high = (ssk_point){fmax(box->high.x, point.x), fmax(box->high.y, point.y),
                            fmax(box->high.z, point.z)};
}

/* The greatest distance between any two places that active nodes ever take. */
static double diameter_m(const ssk_plan *plan)
{
    ssk_point points[EXACT_NODES];
    size_t count = 0;
    bool exact = true;
    bounding_box box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (const ssk_node_state *state = plan->nodes; state < plan->nodes + plan->network.node_count;
         state++) {
        for (size_t i = 0; state->active && i < SSK_MAX(state->course.count, 1); i++) {
            const ssk_point point =
                state->course.count ? state->course.waypoints[i].point : state->position;
            enclose(&box, point);
            exact &= count < EXACT_NODES;
            if (exact) {
                points[count++] = point;
            }
        }
    }
    double most = exact ? 0 : ssk_squared_distance(box.low, box.high);
    for (size_t i = 0; exact && i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            const double squared = ssk_squared_distance(points[i], points[j]);
            most = SSK_MAX(most, squared);
        }
    }
    return sqrt(most);
}

/* An acknowledgement depends on both radios' formats, and on nothing else in their classes. */
void ssk_plan_find_exchanges(ssk_plan *plan)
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

int64_t ssk_plan_longest_ack_ns(const ssk_plan *plan, const ssk_radio_config *sender, size_t mode)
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

ssk_status ssk_plan_find_timing(ssk_plan *plan, ssk_error *error)
{
    ssk_network *network = &plan->network;
    ssk_mac_config *mac = &network->mac;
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
            const int64_t ack_ns = ssk_plan_longest_ack_ns(plan, &network->radios[i], mode);
            plan->longest.ack_ns = SSK_MAX(plan->longest.ack_ns, ack_ns);
        }
    }
    /* Under TDMA each node that sends data owns one slot of the round. */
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
    return ssk_mac_complete(mac, &plan->longest, error);
}

int64_t ssk_plan_longest_delay_ns(const ssk_plan *plan)
{
    return plan->longest.hop_ns;
}
