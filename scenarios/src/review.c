/* What only the planned network can show: that it cannot run, or that it is surely not what was
 * meant. */
#include <ssk/scenarios/study.h>

#include "doubts.h"
#include "late_traces.h"

#include <ssk/core/array.h>
#include <ssk/core/map.h>
#include <ssk/core/units.h>
#include <ssk/models/plan.h>

#include <string.h>

/* Of the noise: about 0.2 dB. */
#define NEGLIGIBLE 0.05
#define MOMENTS 32
/* The search for the shortest paths to one destination may visit every node. */
#define MANY_VISITS 1e7
/* These take minutes even if all are dropped at once. */
#define MANY_PACKETS 1e9

/* The key that a failure of the plan is about. */
static const char *key_of(const char *message)
{
    static const char *const keys[][2] = {{"slot", "mac.slot"},
                                          {"samples a symbol", "radio.samples_per_symbol"},
                                          {"limit of", "radio.fidelity"},
                                          {"doppler", "channel.fading.doppler"},
                                          {"longest frame", "radio"},
                                          {"waypoints", "nodes"},
                                          {"two-ray", "channel.path_loss"},
                                          {"node", "nodes"},
                                          {"payload", "flows"},
                                          {"flow", "flows"}};
    for (size_t i = 0; i < SSK_COUNT(keys); i++) {
        if (strstr(message, keys[i][0])) {
            return keys[i][1];
        }
    }
    return "channel.fading";
}

/* A moving network is sampled over its duration. */
static bool ever_in_range(const ssk_plan *plan, size_t from, size_t to, double *best_db)
{
    const ssk_network *network = ssk_plan_network(plan);
    double best = 0;
    for (int64_t i = 0; i <= (ssk_plan_moves(plan) ? MOMENTS : 0); i++) {
        best = fmax(best, ssk_plan_snr_lin(plan, from, to, network->duration_ns / MOMENTS * i));
    }
    *best_db = ssk_lin_to_db(best);
    return *best_db >= network->radios[network->nodes[to].radio].lock_snr_db - 1e-6;
}

/* Where the search could take long, it is taken for granted. */
static bool has_listener(const ssk_plan *plan, size_t from)
{
    const ssk_network *network = ssk_plan_network(plan);
    const double moments = ssk_plan_moves(plan) ? MOMENTS : 1;
    bool found = (double)network->flow_count * (double)network->node_count * moments > MANY_VISITS;
    for (size_t i = 1; i < network->node_count && !found; i++) {
        double snr_db = 0;
        found = ever_in_range(plan, from, (from + i) % network->node_count, &snr_db);
    }
    return found;
}

/* Says what stops the flow, or leaves `why` empty. */
static ssk_status find_break(ssk_plan *plan, size_t index, char *why, size_t size, ssk_error *error)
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
static ssk_status review_search(const ssk_scenario *scenario, bool *quick, ssk_messages *warnings,
                                ssk_error *error)
{
    const ssk_network *network = &scenario->network;
    ssk_map destinations = {0};
    ssk_status status = SSK_OK;
    for (size_t i = 0; network->routing == SSK_ROUTING_SHORTEST_PATH && status == SSK_OK &&
                       i < network->flow_count;
         i++) {
        const ssk_flow *flow = &network->flows[i];
        if (!flow->via && flow->to != SSK_EVERYONE) {
            status = ssk_map_set(&destinations, flow->to, 1, error);
        }
    }
    *quick = (double)destinations.count * (double)network->node_count <= MANY_VISITS;
    if (!*quick) {
        char cause[256];
        snprintf(cause, sizeof cause,
                 "the paths to %zu destinations among %zu nodes may take long to find, so whether "
                 "each flow has one is not checked",
                 destinations.count, network->node_count);
        ssk_scenario_remark(scenario, "routing", cause, warnings);
    }
    ssk_map_free(&destinations);
    return status;
}

static ssk_status review_flows(const ssk_scenario *scenario, ssk_plan *plan, ssk_messages *warnings,
                               ssk_error *error)
{
    const ssk_network *network = &scenario->network;
    char first[256] = "";
    char cause[512];
    size_t broken = 0;
    size_t late = 0;
    bool traced = scenario->ns3.routing == SSK_NS3_STATIC;
    SSK_TRY(traced ? review_search(scenario, &traced, warnings, error) : SSK_OK);
    for (size_t i = 0; i < network->flow_count; i++) {
        char why[256] = "";
        if (traced) {
            SSK_TRY(find_break(plan, i, why, sizeof why, error));
        }
        if (*why && broken++ == 0) {
            memcpy(first, why, sizeof first);
        }
        late += network->flows[i].traffic.start_ns >= network->duration_ns ||
                network->flows[i].traffic.stop_ns <= network->warmup_ns;
    }
    if (broken) {
        snprintf(cause, sizeof cause,
                 "%zu of %zu flows are out of range, and will deliver nothing: %s", broken,
                 network->flow_count, first);
        ssk_scenario_remark(scenario, "flows", cause, warnings);
    }
    if (late) {
        snprintf(cause, sizeof cause, "%zu of %zu flows run only outside the time that is counted",
                 late, network->flow_count);
        ssk_scenario_remark(scenario, "flows", cause, warnings);
    }
    return SSK_OK;
}

/* Of the flows that make them at a rate, whatever the network can carry. */
static void review_load(const ssk_scenario *scenario, ssk_messages *warnings)
{
    const ssk_network *network = &scenario->network;
    double packets = 0;
    for (size_t i = 0; i < network->flow_count; i++) {
        const ssk_traffic *own = &network->flows[i].traffic;
        const int64_t span_ns = SSK_MIN(own->stop_ns, network->duration_ns) - own->start_ns;
        const double rate_hz = own->model == SSK_TRAFFIC_TRACE ? 0 : ssk_traffic_mean_rate_hz(own);
        packets += span_ns > 0 && isfinite(rate_hz) ? rate_hz * ssk_ns_to_seconds(span_ns) : 0;
    }
    if (packets >= MANY_PACKETS) {
        char cause[256];
        snprintf(cause, sizeof cause,
                 "a run makes about %.0e packets, and will take long; `rate` counts packets, not "
                 "bits, and `traffic: saturated` keeps a sender busy at little cost",
                 packets);
        ssk_scenario_remark(scenario, "flows", cause, warnings);
    }
}

static void review_models(const ssk_scenario *scenario, bool judge_fidelity, ssk_plan *plan,
                          ssk_messages *warnings)
{
    const ssk_network *network = &scenario->network;
    for (size_t i = 0; judge_fidelity && i < network->radio_count; i++) {
        if (network->radios[i].fidelity == SSK_FIDELITY_ABEP &&
            network->fading.model != SSK_FADING_NONE) {
            ssk_scenario_remark(
                scenario, "radio.fidelity",
                network->doppler_hz == SSK_NO_DOPPLER
                    ? "abep takes bit errors as independent, which overstates packet loss in block "
                      "fading; `ssksim compare` shows by how much"
                    : "abep takes bit errors as independent, and leaves doppler out; `ssksim "
                      "compare` shows the effect",
                warnings);
        }
    }
    if (network->doppler_hz == SSK_DOPPLER_FROM_SPEED && !ssk_plan_moves(plan)) {
        ssk_scenario_remark(scenario, "channel.fading.doppler",
                            "no node moves, so every channel is frozen for the whole run",
                            warnings);
    }
    const double neglected = ssk_plan_neglected_lin(plan);
    if (neglected > NEGLIGIBLE) {
        char cause[256];
        snprintf(cause, sizeof cause,
                 "the signals below it would add up to about %.1f dB to the noise; lower it to "
                 "count them",
                 ssk_lin_to_db(1 + neglected));
        ssk_scenario_remark(scenario, "channel.interference_floor", cause, warnings);
    }
}

ssk_status ssk_scenario_review(const ssk_scenario *scenario, bool judge_fidelity,
                               ssk_messages *faults, ssk_messages *warnings)
{
    return ssk_scenario_review_watched(scenario, judge_fidelity, NULL, faults, warnings);
}

ssk_status ssk_scenario_review_watched(const ssk_scenario *scenario, bool judge_fidelity,
                                       const ssk_progress *progress, ssk_messages *faults,
                                       ssk_messages *warnings)
{
    ssk_plan *plan = NULL;
    ssk_error error;
    ssk_status status = ssk_plan_create_watched(&scenario->network, (ssk_seed){scenario->seed, 0},
                                                progress, NULL, &plan, &error);
    if (status == SSK_OK) {
        status = review_flows(scenario, plan, warnings, &error);
        review_load(scenario, warnings);
        ssk_warn_of_late_traces(scenario, warnings);
        review_models(scenario, judge_fidelity, plan, warnings);
        ssk_doubts_add(scenario, judge_fidelity, warnings);
    }
    if (status == SSK_INVALID) {
        ssk_scenario_remark(scenario, key_of(error.message), error.message, faults);
    } else if (status != SSK_OK && status != SSK_INTERRUPTED) {
        ssk_messages_add(faults, "%s", error.message);
    }
    ssk_plan_destroy(plan);
    return status;
}
