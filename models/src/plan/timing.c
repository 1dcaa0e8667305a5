/* Slots and timeouts, from the longest frames and delays among the active nodes. */
#include "plan/state.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

/* Above this many nodes, the diagonal of their bounding box stands in for their diameter. */
#define EXACT_NODES 2048

typedef struct box {
    ssk_point low;
    ssk_point high;
} box;

static void enclose(box *around, ssk_point point)
{
    around->low = (ssk_point){fmin(around->low.x, point.x), fmin(around->low.y, point.y),
                              fmin(around->low.z, point.z)};
    around->high = (ssk_point){fmax(around->high.x, point.x), fmax(around->high.y, point.y),
                               fmax(around->high.z, point.z)};
}

static double diameter_m(const ssk_plan *plan)
{
    ssk_point points[EXACT_NODES];
    size_t count = 0;
    bool exact = true;
    box around = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (const ssk_site *site = plan->sites; site < plan->sites + plan->network.node_count;
         site++) {
        for (size_t i = 0; site->active && i < SSK_MAX(site->course.count, 1); i++) {
            const ssk_point point =
                site->course.count ? site->course.waypoints[i].point : site->position;
            enclose(&around, point);
            exact &= count < EXACT_NODES;
            if (exact) {
                points[count++] = point;
            }
        }
    }
    double most = exact ? 0 : ssk_squared_distance(around.low, around.high);
    for (size_t i = 0; exact && i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            const double squared = ssk_squared_distance(points[i], points[j]);
            most = SSK_MAX(most, squared);
        }
    }
    return sqrt(most);
}

static int64_t delay_ns(double distance_m)
{
    return (int64_t)ceil(distance_m * (1e9 / SSK_LIGHT_M_PER_S));
}

ssk_status ssk_plan_find_timing(ssk_plan *plan, ssk_error *error)
{
    ssk_network *network = &plan->network;
    ssk_mac_config *mac = &network->mac;
    const double diameter = diameter_m(plan);
    mac->max_delay_ns = delay_ns(diameter);
    plan->longest =
        (ssk_mac_extremes){.symbol_ns = ssk_seconds_to_ns(1 / network->radios->symbol_rate_hz),
                           .frame_ns = 1,
                           .hop_ns = delay_ns(fmin(diameter, plan->reach_m))};
    for (size_t i = 0; i < network->radio_count; i++) {
        const ssk_kind *kind = &plan->kinds[i];
        if (kind->largest_bytes > 0) {
            const int64_t frame_ns =
                ssk_radio_airtime_ns(&network->radios[i], mac->header_bytes + kind->largest_bytes);
            plan->longest.frame_ns = SSK_MAX(plan->longest.frame_ns, frame_ns);
        }
        if (kind->acknowledges) {
            const int64_t ack_ns = ssk_radio_airtime_ns(&network->radios[i], mac->ack_bytes);
            plan->longest.ack_ns = SSK_MAX(plan->longest.ack_ns, ack_ns);
        }
    }
    size_t senders = 0;
    for (size_t i = 0; mac->type == SSK_MAC_TDMA && i < network->node_count; i++) {
        plan->sites[i].tdma_slot = plan->sites[i].sends ? senders++ : 0;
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
