/* Warnings of traces that play no part in the run. */
#include "review/warnings.h"

#include "builder/builder.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <math.h>
#include <stdio.h>

static void warn_at_entry(const ssk_built *built, const char *list, size_t index, const char *key,
                          const char *cause, ssk_messages *warnings)
{
    char path[64];
    const ssk_value *entry = ssk_value_get(built->root, list)->items[index];
    snprintf(path, sizeof path, "%s.%zu.%s", list, index, key);
    ssk_messages_add_at(warnings, entry->items[ssk_value_key_index(entry, key)], path, cause);
}

/* Whether any packet is made after the warm-up, and before the flow or the run ends. */
static bool has_counted_packet(const ssk_network *network, const ssk_traffic *traffic)
{
    size_t low = 0;
    for (size_t high = traffic->trace_count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (traffic->start_ns + traffic->trace[middle].time_ns < network->warmup_ns) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < traffic->trace_count && traffic->start_ns + traffic->trace[low].time_ns <
                                             SSK_MIN(traffic->stop_ns, network->duration_ns);
}

static void review_traffic(const ssk_built *built, size_t entry, ssk_messages *warnings)
{
    const ssk_network *network = &built->scenario.network;
    if (built->flow_starts[entry] == built->flow_starts[entry + 1]) {
        return;
    }
    const ssk_traffic *traffic = &network->flows[built->flow_starts[entry]].traffic;
    if (traffic->model == SSK_TRAFFIC_TRACE && !has_counted_packet(network, traffic)) {
        char cause[320];
        const int64_t first_ns = traffic->start_ns + traffic->trace->time_ns;
        const int64_t last_ns =
            traffic->start_ns + traffic->trace[traffic->trace_count - 1].time_ns;
        const int64_t end_ns = SSK_MIN(traffic->stop_ns, network->duration_ns);
        snprintf(cause, sizeof cause,
                 "no packet of the trace falls within the run: they lie from %.10g s to %.10g s, "
                 "and it counts from %.10g s to %.10g s%s",
                 ssk_ns_to_seconds(first_ns), ssk_ns_to_seconds(last_ns),
                 ssk_ns_to_seconds(network->warmup_ns), ssk_ns_to_seconds(end_ns),
                 first_ns >= end_ns && traffic->start_ns < end_ns
                     ? "; check the unit, or say `time_origin: first-packet`"
                     : "");
        warn_at_entry(built, "flows", entry, "file", cause, warnings);
    }
}

/* When a node's trace begins, or if that is at 0, when it first moves. Infinite if it never does.
 */
static double first_activity_s(const ssk_mobility *mobility)
{
    if (!mobility || mobility->model != SSK_MOBILITY_TRACE) {
        return INFINITY;
    }
    const ssk_waypoint *trace = mobility->trace;
    if (trace->time_s > 0) {
        return trace->time_s;
    }
    for (size_t i = 1; i < mobility->trace_count; i++) {
        const ssk_point at = trace[i].point;
        if (at.x != trace->point.x || at.y != trace->point.y || at.z != trace->point.z) {
            return trace[i - 1].time_s;
        }
    }
    return INFINITY;
}

static void review_movement(const ssk_built *built, size_t entry, ssk_messages *warnings)
{
    const ssk_network *network = &built->scenario.network;
    const double duration_s = ssk_ns_to_seconds(network->duration_ns);
    double start_s = INFINITY;
    bool all_absent = true;
    for (size_t i = built->node_starts[entry]; i < built->node_starts[entry + 1]; i++) {
        const ssk_mobility *mobility = network->nodes[i].mobility;
        start_s = fmin(start_s, first_activity_s(mobility));
        all_absent &= mobility && mobility->present_from_s >= duration_s;
    }
    if (isfinite(start_s) && start_s >= duration_s) {
        char cause[256];
        snprintf(
            cause, sizeof cause,
            "the trace starts at %.10g s, but the run ends at %.10g s, so none of its nodes %s",
            start_s, duration_s, all_absent ? "appears" : "moves");
        warn_at_entry(built, "nodes", entry, "mobility", cause, warnings);
    }
}

void ssk_warn_of_late_traces(const ssk_scenario *scenario, ssk_messages *warnings)
{
    const ssk_built *built = scenario->source;
    if (!built) {
        return;
    }
    const size_t node_entries = ssk_value_get(built->root, "nodes")->count;
    const size_t flow_entries = ssk_value_get(built->root, "flows")->count;
    /* A caller may have given the network other nodes or flows than its entries made. */
    if (built->node_starts[node_entries] != built->scenario.network.node_count ||
        built->flow_starts[flow_entries] != built->scenario.network.flow_count) {
        return;
    }
    for (size_t i = 0; i < node_entries; i++) {
        review_movement(built, i, warnings);
    }
    for (size_t i = 0; i < flow_entries; i++) {
        review_traffic(built, i, warnings);
    }
}
