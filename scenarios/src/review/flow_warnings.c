#include "review/parts.h"

#include <ssk/core/array.h>
#include <ssk/core/map.h>
#include <ssk/core/units.h>

#include <string.h>

#define TIME_SAMPLES 32
/* The search for the shortest paths to one destination may visit every node. */
#define MANY_VISITS 1e7
/* These take minutes even if all are dropped at once. */
#define MANY_PACKETS 1e9

/* Whether the mean SNR ever reaches lock_snr. A moving network is sampled over its duration. */
static bool ever_in_range(const ssk_plan *plan, size_t from, size_t to, double *best_db)
{
    const ssk_network *network = ssk_plan_network(plan);
    double best = 0;
    for (int64_t i = 0; i <= (ssk_plan_moves(plan) ? TIME_SAMPLES : 0); i++) {
        best =
            fmax(best, ssk_plan_snr_lin(plan, from, to, network->duration_ns / TIME_SAMPLES * i));
    }
    *best_db = ssk_lin_to_db(best);
    return *best_db >=
           ssk_radio_lock_snr_db(&network->radios[network->nodes[to].radio], true) - 1e-6;
}

/* Whether any node is ever in range of a broadcast. Where the search could take long, one is
 * assumed. */
static bool has_listener(const ssk_plan *plan, size_t from)
{
    const ssk_network *network = ssk_plan_network(plan);
    const double samples = ssk_plan_moves(plan) ? TIME_SAMPLES : 1;
    bool found = (double)network->flow_count * (double)network->node_count * samples > MANY_VISITS;
    for (size_t i = 1; i < network->node_count && !found; i++) {
        double snr_db = 0;
        found = ever_in_range(plan, from, (from + i) % network->node_count, &snr_db);
    }
    return found;
}

/* Says what stops the flow, or leaves `why` empty. */
static ssk_status find_broken_hop(ssk_plan *plan, size_t index, char *why, size_t size,
                                  ssk_error *error)
{
    const ssk_network *network = ssk_plan_network(plan);
    const ssk_flow *flow = &network->flows[index];
    size_t next = flow->from;
    for (size_t node = flow->from, hops = 0; node != flow->to && !*why; node = next, hops++) {
        double snr_db = 0;
        SSK_TRY(ssk_plan_next_hop(plan, index, node, hops, 0, &next, error));
        if (next == SSK_NO_NODE) {
            snprintf(why, size, "no route leads from \"%.60s\" to \"%.60s\"%s",
                     network->nodes[flow->from].name, network->nodes[flow->to].name,
                     ssk_plan_moves(plan) ? " at the start" : "");
        } else if (next != SSK_EVERYONE && !ever_in_range(plan, node, next, &snr_db)) {
            snprintf(why, size, "\"%.60s\" reaches \"%.60s\" at an SNR of %.1f dB, below lock_snr",
                     network->nodes[node].name, network->nodes[next].name, snr_db);
        } else if (next == SSK_EVERYONE && !has_listener(plan, node)) {
            snprintf(why, size, "no node is in range of the broadcast of \"%.60s\"",
                     network->nodes[node].name);
        }
    }
    return SSK_OK;
}

/* The review leaves a long search to the run, and says so before it starts. */
static ssk_status warn_of_long_search(const ssk_review *review, bool *quick, ssk_error *error)
{
    const ssk_network *network = review->network;
    ssk_map destinations = {.arena = review->scratch};
    for (size_t i = 0; network->routing == SSK_ROUTING_SHORTEST_PATH && i < network->flow_count;
         i++) {
        const ssk_flow *flow = &network->flows[i];
        if (!flow->via && flow->to != SSK_EVERYONE) {
            SSK_TRY(ssk_map_set(&destinations, flow->to, 1, error));
        }
    }
    *quick = (double)destinations.count * (double)network->node_count <= MANY_VISITS;
    if (!*quick) {
        WARN(review, "routing",
             "the paths to %zu destinations among %zu nodes may take long to find, so whether "
             "each flow has one is not checked",
             destinations.count, network->node_count);
    }
    return SSK_OK;
}

/* Counts the packets of the flows that make them at a rate, whatever the network can carry. */
static void warn_of_load(const ssk_review *review)
{
    const ssk_network *network = review->network;
    double packets = 0;
    for (size_t i = 0; i < network->flow_count; i++) {
        const ssk_traffic *traffic = &network->flows[i].traffic;
        const int64_t span_ns = SSK_MIN(traffic->stop_ns, network->duration_ns) - traffic->start_ns;
        const double rate_hz =
            traffic->model == SSK_TRAFFIC_TRACE ? 0 : ssk_traffic_mean_rate_hz(traffic);
        packets += span_ns > 0 && isfinite(rate_hz) ? rate_hz * ssk_ns_to_seconds(span_ns) : 0;
    }
    if (packets >= MANY_PACKETS) {
        WARN(review, "flows",
             "a run makes about %.0e packets, and will take long; `rate` counts packets, not "
             "bits, and `traffic: saturated` keeps a sender busy at little cost",
             packets);
    }
}

ssk_status ssk_warn_of_flows(const ssk_review *review, ssk_error *error)
{
    const ssk_network *network = review->network;
    char first[256] = "";
    size_t broken = 0;
    size_t late = 0;
    bool follow_routes = review->scenario->ns3.routing == SSK_NS3_STATIC;
    if (follow_routes) {
        SSK_TRY(warn_of_long_search(review, &follow_routes, error));
    }
    for (size_t i = 0; i < network->flow_count; i++) {
        char why[256] = "";
        if (follow_routes) {
            SSK_TRY(find_broken_hop(review->plan, i, why, sizeof why, error));
        }
        if (*why && broken++ == 0) {
            memcpy(first, why, sizeof first);
        }
        late += network->flows[i].traffic.start_ns >= network->duration_ns ||
                network->flows[i].traffic.stop_ns <= network->warmup_ns;
    }
    if (broken) {
        WARN(review, "flows", "%zu of %zu flows are out of range, and will deliver nothing: %s",
             broken, network->flow_count, first);
    }
    if (late) {
        WARN(review, "flows", "%zu of %zu flows run only outside the time that is counted", late,
             network->flow_count);
    }
    warn_of_load(review);
    return SSK_OK;
}
