/* Counts frames and packets for each flow and node. */
#include <ssk/models/ledger.h>

#include "ledger/profiler.h"
#include "ledger/rows.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/plan_queries.h>

#include <stdio.h>
#include <stdlib.h>

/* The symbols and energy of the last data frame, or acknowledgement, of one radio class in one
 * mode. */
typedef struct frame_cost {
    ssk_format format;
    bool is_the_networks;
    size_t bytes; /* 0 before the first frame. */
    size_t rf_chains;
    ssk_layout layout;
    double energy_j;
} frame_cost;

struct ssk_ledger {
    const ssk_plan *plan;
    const ssk_network *network;
    ssk_ledger_rows rows;
    size_t most_modes; /* Of any radio, and at least 1. */
    frame_cost *last_costs;
    ssk_link_use *links;
    size_t link_count;
    size_t link_capacity;
    ssk_map link_places; /* By a hash of the two ends and the mode, plus 1. */
    ssk_profiler profiler;
    ssk_error failure; /* The first in a call that cannot return it. */
};

ssk_status ssk_ledger_create(const ssk_plan *plan, ssk_ledger **ledger, ssk_error *error)
{
    const ssk_network *network = ssk_plan_network(plan);
    *ledger = NULL;
    ssk_ledger *made = calloc(1, sizeof *made);
    if (!made) {
        return SSK_FAIL_MEMORY(error);
    }
    made->plan = plan;
    made->network = network;
    ssk_profiler_init(&made->profiler, plan);
    made->most_modes = 1;
    for (size_t i = 0; i < network->radio_count; i++) {
        made->most_modes = SSK_MAX(made->most_modes, network->radios[i].mode_count);
    }
    made->last_costs =
        calloc(2 * made->most_modes * SSK_MAX(network->radio_count, 1), sizeof(frame_cost));
    if (!made->last_costs || ssk_ledger_rows_init(&made->rows, network, error) != SSK_OK) {
        ssk_ledger_destroy(made);
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < network->flow_count; i++) {
        if (network->flows[i].traffic.model == SSK_TRAFFIC_SATURATED) {
            const size_t sender = ssk_row_of_node(&made->rows, network->flows[i].from);
            ssk_ledger_rows_use(&made->rows, sender)->queue.saturated_sources++;
        }
    }
    *ledger = made;
    return SSK_OK;
}

void ssk_ledger_destroy(ssk_ledger *ledger)
{
    if (ledger) {
        ssk_ledger_rows_free(&ledger->rows);
        free(ledger->last_costs);
        free(ledger->links);
        ssk_map_free(&ledger->link_places);
        free(ledger);
    }
}

static ssk_row_counts *flow_row(ssk_ledger *ledger, size_t flow)
{
    return &ssk_ledger_rows_use(&ledger->rows, ssk_row_of_flow(flow))->counts;
}

static ssk_ledger_row *node_row(ssk_ledger *ledger, size_t node)
{
    return ssk_ledger_rows_use(&ledger->rows, ssk_row_of_node(&ledger->rows, node));
}

/* The nodes that a broadcast is meant for: all that are present but its sender. */
static size_t others_present(const ssk_ledger *ledger, size_t sender, int64_t time_ns)
{
    return ssk_plan_present_count(ledger->plan, time_ns) -
           ssk_plan_is_present(ledger->plan, sender, time_ns);
}

size_t ssk_ledger_receivers_at(const ssk_ledger *ledger, size_t flow, int64_t created_ns)
{
    const ssk_flow *ends = &ledger->network->flows[flow];
    return ends->to == SSK_EVERYONE ? others_present(ledger, ends->from, created_ns) : 1;
}

void ssk_ledger_count(ssk_ledger *ledger, size_t flow, int64_t time_ns, ssk_figure total,
                      size_t count)
{
    double *totals = flow_row(ledger, flow)->packets.totals;
    if (total == SSK_OFFERED || total == SSK_IN_FLIGHT || time_ns >= ledger->network->warmup_ns) {
        totals[total] += (double)count;
    } else {
        totals[SSK_OFFERED] -= (double)count;
    }
}

ssk_status ssk_ledger_deliver(ssk_ledger *ledger, size_t flow, int64_t created_ns, int64_t now_ns,
                              size_t bytes, ssk_error *error)
{
    if (now_ns < created_ns) {
        return SSK_FAIL(error, SSK_INVALID, "a packet cannot be delivered before it was made");
    }
    ssk_packet_counts *packets = &flow_row(ledger, flow)->packets;
    ssk_profiler_deliver(&ledger->profiler, now_ns, bytes);
    if (ledger->network->warmup_ns > 0 && now_ns <= ledger->network->warmup_ns) {
        packets->totals[SSK_OFFERED]--;
        return SSK_OK;
    }
    packets->bits += 8 * (double)bytes;
    packets->totals[SSK_DELIVERED]++;
    packets->delay_ns += (double)(now_ns - created_ns);
    return ssk_histogram_add(&packets->delays, (uint64_t)(now_ns - created_ns), error);
}

static ssk_status add_link(ssk_ledger *ledger, size_t node, size_t to, size_t mode, uint64_t key,
                           ssk_error *error)
{
    const ssk_radio_config *radio = &ledger->network->radios[ledger->network->nodes[node].radio];
    ssk_link_use use = {.from = (uint32_t)node,
                        .to = to == SSK_EVERYONE ? SSK_LINK_BROADCAST : (uint32_t)to};
    if (mode < radio->mode_count) {
        snprintf(use.mode, sizeof use.mode, "%s", radio->modes[mode].name);
    }
    SSK_TRY(SSK_RESERVE(ledger->links, ledger->link_capacity, ledger->link_count + 1, error));
    SSK_TRY(ssk_map_set(&ledger->link_places, key, ledger->link_count + 1, error));
    ledger->links[ledger->link_count++] = use;
    return SSK_OK;
}

/* The counts of a frame's link in its mode. NULL if it is for no node, or without memory. */
static ssk_link_use *link_of(ssk_ledger *ledger, size_t node, const ssk_frame *frame)
{
    const uint64_t key = ssk_hash_mix(frame->to, (uint64_t)node << 16 | frame->mode);
    const size_t place = ssk_map_get(&ledger->link_places, key);
    if (place > 0) {
        return &ledger->links[place - 1];
    }
    const size_t to = ssk_plan_node(ledger->plan, frame->to);
    if (to == SSK_NO_NODE ||
        add_link(ledger, node, to, frame->mode, key, &ledger->failure) != SSK_OK) {
        return NULL;
    }
    return &ledger->links[ledger->link_count - 1];
}

/* A frame counts if it ends after the warm-up, as its packet does, and its fate is known by the
 * end.
 */
static bool is_counted(const ssk_ledger *ledger, const ssk_frame *frame)
{
    const ssk_network *network = ledger->network;
    const int64_t end_ns = frame->sent_ns + frame->airtime_ns;
    return (end_ns > network->warmup_ns || frame->sent_ns >= network->warmup_ns) &&
           end_ns + ssk_plan_longest_delay_ns(ledger->plan) <= network->duration_ns;
}

/* The radiated energy is P E / R: the power P of a data symbol, the frame's energy E in data
 * symbols, and the symbol rate R. */
static const frame_cost *cost_of(ssk_ledger *ledger, size_t node, const ssk_frame *frame)
{
    const size_t radio_class = ledger->network->nodes[node].radio;
    const ssk_radio_config *radio = &ledger->network->radios[radio_class];
    const ssk_format *format = frame->format ? frame->format : ssk_radio_format_at(radio, 0);
    const size_t mode = frame->mode < ledger->most_modes ? frame->mode : 0;
    frame_cost *last =
        &ledger->last_costs[2 * (radio_class * ledger->most_modes + mode) + frame->ack];
    /* The network's own formats cannot change. A host's copy may. */
    const bool is_the_networks =
        format == ssk_radio_format_at(radio, mode < radio->mode_count ? mode : 0);
    if (last->bytes == frame->bytes &&
        ((is_the_networks && last->is_the_networks) || ssk_format_equal(&last->format, format))) {
        return last;
    }
    const ssk_layout layout = ssk_format_layout(format, frame->bytes);
    const double watts = ssk_db_to_lin(radio->tx_power_dbm - 30);
    *last = (frame_cost){*format,
                         is_the_networks,
                         frame->bytes,
                         ssk_format_equal(&last->format, format) ? last->rf_chains
                                                                 : ssk_format_rf_chains(format),
                         layout,
                         watts * layout.energy / radio->symbol_rate_hz};
    return last;
}

static void add_cost(ssk_frame_counts *sent, const ssk_layout *layout, double energy_j)
{
    sent->symbols += (double)layout->symbols;
    sent->pilots += (double)layout->pilots;
    sent->energy_j += energy_j;
}

void ssk_ledger_transmit(ssk_ledger *ledger, size_t flow, size_t node, const ssk_frame *frame)
{
    const frame_cost *cost = cost_of(ledger, node, frame);
    const double energy_j = cost->energy_j / (1 + frame->excess);
    ssk_ledger_row *sender = node_row(ledger, node);
    ssk_energy_meter_send(&sender->meter, ledger->network, frame, cost->rf_chains, energy_j);
    ssk_energy_meter_note_leaving(&sender->meter, ledger->plan, node, frame);
    if (!is_counted(ledger, frame)) {
        return;
    }
    ssk_profiler_transmit(&ledger->profiler, node, frame, &cost->layout);
    ssk_frame_counts *of_node = &sender->counts.sent;
    add_cost(of_node, &cost->layout, energy_j);
    if (flow == SSK_NO_FLOW) {
        return;
    }
    ssk_frame_counts *of_flow = &flow_row(ledger, flow)->sent;
    add_cost(of_flow, &cost->layout, energy_j);
    if (frame->ack) {
        of_node->lost_acks++;
        of_flow->lost_acks++;
        return;
    }
    const double addressees =
        frame->to == SSK_BROADCAST ? (double)others_present(ledger, node, frame->sent_ns) : 1;
    of_node->frames++;
    of_flow->frames++;
    of_node->addressees += addressees;
    of_flow->addressees += addressees;
    ssk_link_use *link = link_of(ledger, node, frame);
    if (link) {
        link->frames++;
        link->addressees += addressees;
    }
}

static ssk_figure loss_of(const ssk_frame *frame, ssk_verdict verdict)
{
    switch (verdict) {
    case SSK_VERDICT_BIT_ERRORS:
        return frame->overlapped ? SSK_LOST_INTERFERENCE : SSK_LOST_NOISE;
    case SSK_VERDICT_COLLISION:
        return SSK_LOST_INTERFERENCE;
    case SSK_VERDICT_BUSY:
    case SSK_VERDICT_CAPTURED:
    case SSK_VERDICT_TRANSMITTING:
        return SSK_LOST_BUSY;
    default:
        return SSK_LOST_WEAK;
    }
}

void ssk_ledger_judge(ssk_ledger *ledger, size_t flow, size_t node, const ssk_frame *frame,
                      ssk_verdict verdict)
{
    if (!is_counted(ledger, frame)) {
        return;
    }
    ssk_profiler_judge(&ledger->profiler, node, frame, verdict);
    if (flow == SSK_NO_FLOW) {
        return;
    }
    ssk_frame_counts *of_node = &node_row(ledger, node)->counts.sent;
    ssk_frame_counts *of_flow = &flow_row(ledger, flow)->sent;
    if (frame->ack) {
        of_node->lost_acks -= verdict == SSK_VERDICT_RECEIVED;
        of_flow->lost_acks -= verdict == SSK_VERDICT_RECEIVED;
    } else if (verdict == SSK_VERDICT_RECEIVED) {
        of_node->receptions++;
        of_flow->receptions++;
        ssk_link_use *link = link_of(ledger, node, frame);
        if (link) {
            link->receptions++;
        }
    } else {
        if (frame->to != SSK_BROADCAST) {
            ssk_profiler_lose(&ledger->profiler, frame, &cost_of(ledger, node, frame)->layout);
        }
        const ssk_figure loss = loss_of(frame, verdict);
        if (loss != SSK_LOST_WEAK) {
            of_node->lost[loss - SSK_LOST_NOISE]++;
            of_flow->lost[loss - SSK_LOST_NOISE]++;
        }
    }
}

void ssk_ledger_enqueue(ssk_ledger *ledger, size_t node, int64_t now_ns)
{
    ssk_ledger_row *row = node_row(ledger, node);
    ssk_energy_meter_enqueue(&row->meter, now_ns);
    ssk_busy_periods_enqueue(&row->queue, ledger->network->mac.queue, now_ns);
}

void ssk_ledger_dequeue(ssk_ledger *ledger, size_t node, int64_t now_ns)
{
    ssk_ledger_row *row = node_row(ledger, node);
    ssk_energy_meter_dequeue(&row->meter, ledger->network, now_ns);
    ssk_busy_periods_dequeue(&row->queue, now_ns);
}

ssk_status ssk_ledger_close(ssk_ledger *ledger, ssk_results *results, ssk_error *error)
{
    if (ledger->failure.status != SSK_OK) {
        return SSK_FAIL(error, ledger->failure.status, "%s", ledger->failure.message);
    }
    SSK_TRY(ssk_ledger_rows_report(&ledger->rows, ledger->plan, results, error));
    if (ledger->link_count > 0) {
        qsort(ledger->links, ledger->link_count, sizeof *ledger->links, ssk_link_use_compare);
    }
    results->links = ledger->links;
    results->link_count = ledger->link_count;
    ledger->links = NULL;
    ssk_report_clumps(ledger->plan, results);
    const ssk_ledger_row *all = ssk_ledger_rows_read(&ledger->rows, SSK_NETWORK_ROW);
    const ssk_status status =
        ssk_profiler_close(&ledger->profiler, &all->counts.packets.delays, results, error);
    if (status != SSK_OK) {
        ssk_results_free(results);
    }
    return status;
}
