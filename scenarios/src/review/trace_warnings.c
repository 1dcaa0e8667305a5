/* Warnings of traces that play no part in the run. */
#include "review/parts.h"

#include "builder/builder.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <math.h>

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

static void review_traffic(const ssk_review *review, size_t flow)
{
    const ssk_network *network = review->network;
    const ssk_traffic *traffic = &network->flows[flow].traffic;
    if (traffic->model == SSK_TRAFFIC_TRACE && !has_counted_packet(network, traffic)) {
        char key[SSK_KEY_SIZE];
        const int64_t first_ns = traffic->start_ns + traffic->trace->time_ns;
        const int64_t last_ns =
            traffic->start_ns + traffic->trace[traffic->trace_count - 1].time_ns;
        const int64_t end_ns = SSK_MIN(traffic->stop_ns, network->duration_ns);
        WARN(review, ssk_key_of_member(review->scenario, "flows", flow, "file", key),
             "no packet of the trace falls within the run: they lie from %.10g s to %.10g s, "
             "and it counts from %.10g s to %.10g s%s",
             ssk_ns_to_seconds(first_ns), ssk_ns_to_seconds(last_ns),
             ssk_ns_to_seconds(network->warmup_ns), ssk_ns_to_seconds(end_ns),
             first_ns >= end_ns && traffic->start_ns < end_ns
                 ? "; check the unit, or say `time_origin: first-packet`"
                 : "");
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

static void review_movement(const ssk_review *review, size_t first, size_t end)
{
    const ssk_network *network = review->network;
    const double duration_s = ssk_ns_to_seconds(network->duration_ns);
    double start_s = INFINITY;
    bool all_absent = true;
    for (size_t i = first; i < SSK_MIN(end, network->node_count); i++) {
        const ssk_mobility *mobility = network->nodes[i].mobility;
        start_s = fmin(start_s, first_activity_s(mobility));
        all_absent &= mobility && mobility->present_from_s >= duration_s;
    }
    if (isfinite(start_s) && start_s >= duration_s) {
        char key[SSK_KEY_SIZE];
        WARN(review, ssk_key_of_member(review->scenario, "nodes", first, "mobility", key),
             "the trace starts at %.10g s, but the run ends at %.10g s, so none of its nodes %s",
             start_s, duration_s, all_absent ? "appears" : "moves");
    }
}

/* The members of an entry share its file. A caller may have left the network fewer than it made. */
void ssk_warn_of_late_traces(const ssk_review *review)
{
    const ssk_built *built = review->scenario->source;
    for (size_t i = 0; built && i < ssk_value_get(built->root, "nodes")->count; i++) {
        review_movement(review, built->node_starts[i], built->node_starts[i + 1]);
    }
    for (size_t i = 0; built && i < ssk_value_get(built->root, "flows")->count; i++) {
        if (built->flow_starts[i] <
            SSK_MIN(built->flow_starts[i + 1], review->network->flow_count)) {
            review_traffic(review, built->flow_starts[i]);
        }
    }
}
