/* How many of a run's packets and frames share their luck. The intervals allow for one such clump
 * that no run has met. */
#include "ledger/rows.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/doppler.h>
#include <ssk/models/ledger.h>
#include <ssk/models/plan_queries.h>

#include <math.h>

/* Among more periodic flows than this, some are taken to be hidden from each other. */
#define MOST_FLOWS_TRIED 32

bool ssk_links_differ_between_runs(const ssk_network *network)
{
    bool moves = false;
    bool wanders = false;
    for (size_t i = 0; i < network->node_count; i++) {
        const ssk_mobility *mobility = network->nodes[i].mobility;
        moves |= mobility && mobility->model != SSK_MOBILITY_STATIC;
        wanders |= mobility && mobility->model == SSK_MOBILITY_RANDOM_WAYPOINT;
    }
    const double doppler_hz = ssk_doppler_setting(network->doppler_hz, &network->fading);
    const bool is_frozen = doppler_hz == 0 || (doppler_hz == SSK_DOPPLER_FROM_SPEED &&
                                               network->ambient_speed == 0 && !moves);
    return wanders || is_frozen || network->path_loss.shadowing_db > 0 ||
           ssk_network_redraws_layout(network);
}

static bool senses(const ssk_plan *plan, size_t node, size_t sender)
{
    const ssk_network *network = ssk_plan_network(plan);
    const double sense_snr_db = network->radios[network->nodes[node].radio].sense_snr_db;
    return ssk_mac_properties_of(&network->mac).senses &&
           ssk_plan_snr_lin(plan, sender, node, 0) >= ssk_db_to_lin(sense_snr_db);
}

/* Periodic flows keep their random phases. Two whose frames meet once then meet in every period,
 * unless the MAC keeps them apart. */
static bool phases_may_collide(const ssk_plan *plan)
{
    const ssk_network *network = ssk_plan_network(plan);
    const ssk_flow *periodic[MOST_FLOWS_TRIED];
    size_t count = 0;
    for (size_t i = 0; i < network->flow_count && !ssk_mac_properties_of(&network->mac).takes_turns;
         i++) {
        const ssk_flow *flow = &network->flows[i];
        if (flow->traffic.model != SSK_TRAFFIC_PERIODIC ||
            flow->traffic.phase_ns != SSK_RANDOM_PHASE) {
            continue;
        }
        for (size_t other = 0; other < count; other++) {
            if (periodic[other]->from != flow->from &&
                !senses(plan, flow->from, periodic[other]->from)) {
                return true;
            }
        }
        if (count == MOST_FLOWS_TRIED) {
            return true;
        }
        periodic[count++] = flow;
    }
    return false;
}

/* The share of the counted time for which a link's channel holds. The coherence time is about half
 * a Doppler cycle, 1 / (2 f_D). A node that moves may stop, so this looks at both ends of the run.
 */
static double coherent_share(const ssk_plan *plan, size_t from, size_t to)
{
    const ssk_network *network = ssk_plan_network(plan);
    const double doppler_hz = fmin(ssk_plan_doppler_hz(plan, from, to, network->warmup_ns),
                                   ssk_plan_doppler_hz(plan, from, to, network->duration_ns));
    if (doppler_hz == SSK_NO_DOPPLER || network->fading.model == SSK_FADING_NONE) {
        return 0;
    }
    const double counted_s = ssk_ns_to_seconds(network->duration_ns - network->warmup_ns);
    return 1 / fmax(2 * doppler_hz * counted_s, 1);
}

static double retry_wait_s(const ssk_mac_config *mac)
{
    if (mac->retries == 0) {
        return 0;
    }
    const double slots = ssk_mac_properties_of(mac).takes_turns ? (double)mac->tdma_slots
                                                                : (double)mac->backoff_min / 2;
    return ssk_ns_to_seconds(mac->ack_timeout_ns) + slots * ssk_ns_to_seconds(mac->slot_ns);
}

static double settled_packets(const ssk_figures *row)
{
    return row->of[SSK_OFFERED] - row->of[SSK_IN_FLIGHT];
}

/* The sender's row and the network's hold the largest clump of any of their links and flows. */
static void note_clump(ssk_results *results, size_t sender, double packets, double frames)
{
    ssk_figures *rows[] = {&results->rows[1 + results->flow_count + sender],
                           &results->rows[SSK_NETWORK_ROW]};
    for (size_t i = 0; i < SSK_COUNT(rows); i++) {
        rows[i]->packet_clump =
            fmax(rows[i]->packet_clump, fmin(packets, settled_packets(rows[i])));
        rows[i]->frame_clump = fmax(rows[i]->frame_clump, frames);
    }
}

static void report_flows(const ssk_plan *plan, bool lasts_a_run, ssk_results *results)
{
    const ssk_network *network = ssk_plan_network(plan);
    for (size_t i = 0; i < network->flow_count; i++) {
        const ssk_flow *flow = &network->flows[i];
        ssk_figures *row = &results->rows[ssk_row_of_flow(i)];
        if (row->of[SSK_OFFERED] + row->of[SSK_FRAMES] == 0) {
            continue;
        }
        const bool is_broadcast = flow->to == SSK_EVERYONE;
        const double share =
            lasts_a_run ? 1
                        : coherent_share(plan, flow->from, is_broadcast ? flow->from : flow->to);
        /* Each receiver of a broadcast has a link of its own, which carries a packet in a frame. */
        const double packets = is_broadcast ? row->of[SSK_FRAMES] : settled_packets(row);
        row->packet_clump = fmax(row->packet_clump, share * packets);
        row->frame_clump = share * row->of[SSK_FRAMES];
        note_clump(results, flow->from, row->packet_clump, 0);
        if (!is_broadcast) {
            row->retry_wait_s = retry_wait_s(&network->mac);
            results->rows[1 + results->flow_count + flow->from].retry_wait_s = row->retry_wait_s;
            results->rows[SSK_NETWORK_ROW].retry_wait_s = row->retry_wait_s;
        }
    }
}

/* A link may carry several flows. Its uses in different modes are neighbours in the list. */
static void report_links(const ssk_plan *plan, bool lasts_a_run, ssk_results *results)
{
    for (size_t first = 0, end = 0; first < results->link_count; first = end) {
        const ssk_link_use *link = &results->links[first];
        double frames = 0;
        double receptions = 0;
        for (; end < results->link_count && results->links[end].from == link->from &&
               results->links[end].to == link->to;
             end++) {
            frames += results->links[end].frames;
            receptions += results->links[end].receptions;
        }
        const size_t to = link->to == SSK_LINK_BROADCAST ? link->from : link->to;
        const double share = lasts_a_run ? 1 : coherent_share(plan, link->from, to);
        note_clump(results, link->from, share * fmin(receptions, frames), share * frames);
    }
}

void ssk_report_clumps(const ssk_plan *plan, ssk_results *results)
{
    const bool lasts_a_run =
        ssk_links_differ_between_runs(ssk_plan_network(plan)) || phases_may_collide(plan);
    report_flows(plan, lasts_a_run, results);
    report_links(plan, lasts_a_run, results);
}
