/* Makes the flows' packets, forwards them hop by hop, and gives each a fate in the ledger.
 *
 * A sender may give up on a packet that has in fact arrived, or is about to. So a packet counts as
 * lost on a link only once no radio holds it, and its last frame has had time to arrive. */
#include <ssk/models/workload.h>

#include "fifo.h"

#include <ssk/core/parallel.h>
#include <ssk/core/units.h>
#include <ssk/models/ledger.h>
#include <ssk/models/plan_queries.h>

#include <stdlib.h>

/* A packet somewhere in the network. The high half of its tag is its flow, and the low half its
 * slot in `packets`. */
typedef struct packet_state {
    int64_t created_ns;
    int64_t lost_after_ns; /* With no holder: when its last frame can no longer be heard. */
    uint32_t flow;
    uint32_t bytes;
    uint32_t hops;
    uint32_t holders;      /* The radios that have it in their queue. */
    uint32_t without_fate; /* Its intended receivers that have no fate yet. */
    uint32_t next_free;    /* In the list of free slots: the next, plus 1. */
} packet_state;

/* A packet that no radio holds any longer. */
typedef struct released_packet {
    uint32_t slot;
    int64_t lost_after_ns;
} released_packet;

typedef struct flow_state {
    ssk_source source;
    ssk_offer next;
    uint64_t waiting; /* A saturated source's packet at its own radio, as tag plus 1. */
} flow_state;

struct ssk_workload {
    ssk_plan *plan;
    const ssk_network *network;
    ssk_workload_host host;
    ssk_ledger *ledger;
    flow_state *flows;
    packet_state *packets;
    size_t packet_count;
    size_t packet_capacity;
    uint32_t first_free;
    ssk_fifo released;
    ssk_pacer pacer;
    ssk_error failure;
};

ssk_status ssk_workload_create(ssk_plan *plan, const ssk_workload_host *host,
                               ssk_workload **workload, ssk_error *error)
{
    *workload = NULL;
    if (!host->send) {
        return SSK_FAIL(error, SSK_INVALID, "the host of a workload needs send");
    }
    ssk_workload *made = calloc(1, sizeof *made);
    if (!made) {
        return SSK_FAIL_MEMORY(error);
    }
    *made = (ssk_workload){.plan = plan, .network = ssk_plan_network(plan), .host = *host};
    made->flows = calloc(made->network->flow_count + 1, sizeof *made->flows);
    const ssk_status status =
        made->flows ? ssk_ledger_create(plan, &made->ledger, error) : SSK_FAIL_MEMORY(error);
    if (status != SSK_OK) {
        ssk_workload_destroy(made);
        return status;
    }
    for (size_t flow = 0; flow < made->network->flow_count; flow++) {
        made->flows[flow].source = ssk_plan_source(plan, flow);
        made->flows[flow].next = ssk_source_next(&made->flows[flow].source);
    }
    *workload = made;
    return SSK_OK;
}

void ssk_workload_destroy(ssk_workload *workload)
{
    if (workload) {
        ssk_ledger_destroy(workload->ledger);
        free(workload->flows);
        free(workload->packets);
        free(workload->released.items);
        free(workload);
    }
}

static void keep_failure(ssk_workload *workload, ssk_status status, const ssk_error *error)
{
    if (status != SSK_OK && workload->failure.status == SSK_OK) {
        workload->failure = *error;
    }
}

/* Whether a call's arguments are in range. If not, the next poll fails. */
static bool require(ssk_workload *workload, bool holds, const char *message)
{
    if (!holds && workload->failure.status == SSK_OK) {
        ssk_error_set(&workload->failure, SSK_INVALID, "the workload was given %s", message);
    }
    return holds;
}

static bool is_valid_event(ssk_workload *workload, size_t node, int64_t now_ns)
{
    return require(workload, node < workload->network->node_count, "an unknown node") &&
           require(workload, now_ns >= 0 && now_ns < SSK_NEVER_NS, "a time out of range");
}

static bool is_valid_frame(ssk_workload *workload, size_t sender, const ssk_frame *frame)
{
    return is_valid_event(workload, sender, frame->sent_ns) &&
           require(workload, frame->tag >> 32 < workload->network->flow_count, "an unknown flow");
}

/* NULL, and a failure, unless the tag is that of a packet in the network. */
static packet_state *find_packet(ssk_workload *workload, uint64_t tag)
{
    const uint32_t slot = (uint32_t)tag;
    packet_state *state = slot < workload->packet_count ? &workload->packets[slot] : NULL;
    const bool known =
        state && state->flow == tag >> 32 && (state->holders > 0 || state->lost_after_ns >= 0);
    return require(workload, known, "the tag of no packet") ? state : NULL;
}

/* To all intended receivers that have none yet. */
static void assign_fate(ssk_workload *workload, packet_state *state, ssk_figure fate,
                        int64_t time_ns)
{
    ssk_ledger_count(workload->ledger, state->flow, time_ns, fate, state->without_fate);
    state->without_fate = 0;
}

/* Frees the released packets that can no longer arrive anywhere. */
static void count_lost_packets(ssk_workload *workload, int64_t now_ns)
{
    while (workload->released.count > 0) {
        const released_packet *first = ssk_fifo_at(&workload->released, 0, sizeof *first);
        if (first->lost_after_ns >= now_ns) {
            return;
        }
        packet_state *state = &workload->packets[first->slot];
        if (state->holders == 0 && state->lost_after_ns == first->lost_after_ns) {
            assign_fate(workload, state, SSK_DROPPED_LINK, state->lost_after_ns);
            state->lost_after_ns = -1;
            state->next_free = workload->first_free;
            workload->first_free = first->slot + 1;
        }
        ssk_fifo_drop(&workload->released);
    }
}

/* A radio is done with a packet. */
static ssk_status release(ssk_workload *workload, uint64_t tag, int64_t now_ns, ssk_error *error)
{
    packet_state *state = &workload->packets[(uint32_t)tag];
    if (--state->holders > 0) {
        return SSK_OK;
    }
    state->lost_after_ns = now_ns + ssk_plan_longest_delay_ns(workload->plan);
    const released_packet entry = {(uint32_t)tag, state->lost_after_ns};
    return ssk_fifo_push(&workload->released, &entry, sizeof entry, error);
}

static bool is_saturated(const ssk_workload *workload, size_t flow)
{
    return workload->network->flows[flow].traffic.model == SSK_TRAFFIC_SATURATED;
}

/* Gives a packet to a node's radio, addressed to the next hop. */
static ssk_status forward(ssk_workload *workload, uint64_t tag, size_t node, int64_t now_ns,
                          ssk_error *error)
{
    packet_state *state = &workload->packets[(uint32_t)tag];
    size_t next = SSK_NO_NODE;
    state->holders++;
    SSK_TRY(
        ssk_plan_next_hop(workload->plan, state->flow, node, state->hops, now_ns, &next, error));
    if (next == SSK_NO_NODE) {
        assign_fate(workload, state, SSK_DROPPED_ROUTE, now_ns);
        return release(workload, tag, now_ns, error);
    }
    const ssk_packet packet = {.to = ssk_plan_address(workload->plan, next),
                               .bytes = state->bytes,
                               .tag = tag,
                               .reserved = state->hops == 0 && is_saturated(workload, state->flow)};
    if (packet.reserved) {
        workload->flows[state->flow].waiting = tag + 1;
    }
    ssk_ledger_enqueue(workload->ledger, node, now_ns);
    return workload->host.send(workload->host.context, node, &packet, error);
}

static ssk_status make_packet(ssk_workload *workload, size_t flow, size_t bytes, int64_t now_ns,
                              ssk_error *error)
{
    if (!ssk_plan_is_present(workload->plan, workload->network->flows[flow].from, now_ns)) {
        return SSK_OK;
    }
    count_lost_packets(workload, now_ns);
    size_t slot = workload->packet_count;
    if (workload->first_free) {
        slot = workload->first_free - 1;
        workload->first_free = workload->packets[slot].next_free;
    } else {
        SSK_TRY(SSK_RESERVE(workload->packets, workload->packet_capacity, slot + 1, error));
        workload->packet_count++;
    }
    const size_t receivers = ssk_ledger_receivers_at(workload->ledger, flow, now_ns);
    workload->packets[slot] = (packet_state){.created_ns = now_ns,
                                             .lost_after_ns = -1,
                                             .flow = (uint32_t)flow,
                                             .bytes = (uint32_t)bytes,
                                             .without_fate = (uint32_t)receivers};
    ssk_ledger_count(workload->ledger, flow, now_ns, SSK_OFFERED, receivers);
    return forward(workload, (uint64_t)flow << 32 | slot, workload->network->flows[flow].from,
                   now_ns, error);
}

int64_t ssk_workload_due_ns(const ssk_workload *workload, size_t flow)
{
    if (flow >= workload->network->flow_count) {
        return SSK_NEVER_NS;
    }
    const int64_t due_ns = workload->flows[flow].next.time_ns;
    const int64_t stop_ns = workload->network->flows[flow].traffic.stop_ns;
    return due_ns < workload->network->duration_ns && due_ns < stop_ns ? due_ns : SSK_NEVER_NS;
}

void ssk_workload_offer(ssk_workload *workload, size_t flow, int64_t now_ns)
{
    if (!require(workload, flow < workload->network->flow_count, "an unknown flow") ||
        !is_valid_event(workload, workload->network->flows[flow].from, now_ns)) {
        return;
    }
    flow_state *state = &workload->flows[flow];
    const size_t bytes = state->next.bytes;
    state->next = ssk_source_next(&state->source);
    /* A saturated source that found no route tries again whenever the routes change. */
    const ssk_network *network = workload->network;
    if (is_saturated(workload, flow) && network->routing != SSK_ROUTING_DIRECT &&
        ssk_plan_moves(workload->plan)) {
        state->next.time_ns = ssk_plan_next_route_update_ns(workload->plan, now_ns);
    }
    if (!state->waiting && workload->failure.status == SSK_OK) {
        ssk_error error;
        keep_failure(workload, make_packet(workload, flow, bytes, now_ns, &error), &error);
    }
}

void ssk_workload_transmit(ssk_workload *workload, size_t node, const ssk_frame *frame)
{
    if (is_valid_frame(workload, node, frame)) {
        ssk_ledger_transmit(workload->ledger, frame->tag >> 32, node, frame);
    }
}

void ssk_workload_judge(ssk_workload *workload, size_t node, int64_t now_ns, const ssk_frame *frame,
                        ssk_verdict verdict, double sinr_lin)
{
    const ssk_observer *observer = &workload->host.observer;
    const size_t sender = ssk_plan_node(workload->plan, frame->from);
    if (!is_valid_event(workload, node, now_ns) || !is_valid_frame(workload, sender, frame) ||
        !require(workload, (unsigned)verdict <= SSK_VERDICT_OFF, "an unknown verdict")) {
        return;
    }
    ssk_ledger_judge(workload->ledger, frame->tag >> 32, sender, frame, verdict);
    if (observer->record) {
        const ssk_frame_record record = {now_ns, sender, node, frame, verdict, sinr_lin};
        ssk_error error;
        keep_failure(workload, observer->record(observer->context, &record, &error), &error);
    }
}

void ssk_workload_deliver(ssk_workload *workload, size_t node, int64_t now_ns,
                          const ssk_frame *frame)
{
    packet_state *state = find_packet(workload, frame->tag);
    if (!state || !is_valid_event(workload, node, now_ns)) {
        return;
    }
    const size_t to = workload->network->flows[state->flow].to;
    ssk_error error;
    if (to == SSK_EVERYONE && !ssk_plan_is_present(workload->plan, node, state->created_ns)) {
        return; /* The packet was made before this node appeared, so it was not meant for it. */
    }
    if (to == node || to == SSK_EVERYONE) {
        state->without_fate--;
        keep_failure(workload,
                     ssk_ledger_deliver(workload->ledger, state->flow, state->created_ns, now_ns,
                                        state->bytes, &error),
                     &error);
    } else {
        state->hops++;
        keep_failure(workload, forward(workload, frame->tag, node, now_ns, &error), &error);
    }
}

void ssk_workload_depart(ssk_workload *workload, size_t node, int64_t now_ns,
                         const ssk_packet *packet, ssk_departure departure)
{
    packet_state *state = find_packet(workload, packet->tag);
    if (!state || !is_valid_event(workload, node, now_ns) ||
        !require(workload, state->holders > 0, "a packet that no radio holds") ||
        !require(workload, (unsigned)departure <= SSK_DEPARTURE_OFF, "an unknown departure")) {
        return;
    }
    const size_t index = state->flow;
    const ssk_flow *flow = &workload->network->flows[index];
    ssk_error error;
    ssk_ledger_dequeue(workload->ledger, node, now_ns);
    if (departure == SSK_DEPARTURE_QUEUE_FULL) {
        assign_fate(workload, state, SSK_DROPPED_QUEUE, now_ns);
    }
    keep_failure(workload, release(workload, packet->tag, now_ns, &error), &error);
    /* A saturated source makes its next packet when the last one leaves its radio. */
    if (node == flow->from && workload->flows[index].waiting == packet->tag + 1) {
        workload->flows[index].waiting = 0;
        if (departure != SSK_DEPARTURE_OFF && now_ns < flow->traffic.stop_ns &&
            now_ns < workload->network->duration_ns) {
            keep_failure(workload,
                         make_packet(workload, index, flow->traffic.bytes, now_ns, &error), &error);
        }
    }
}

bool ssk_workload_has_failed(const ssk_workload *workload)
{
    return workload->failure.status != SSK_OK;
}

ssk_status ssk_workload_poll(ssk_workload *workload, int64_t now_ns, ssk_error *error)
{
    if (workload->failure.status != SSK_OK) {
        return SSK_FAIL(error, workload->failure.status, "%s", workload->failure.message);
    }
    const double done = (double)now_ns / (double)workload->network->duration_ns;
    return ssk_progress_poll(&workload->pacer, &workload->host.observer.progress,
                             SSK_MAX(0, SSK_MIN(done, 1)), error);
}

ssk_status ssk_workload_finish(ssk_workload *workload, ssk_results *results, ssk_error *error)
{
    SSK_TRY(ssk_workload_poll(workload, workload->network->duration_ns, error));
    count_lost_packets(workload, workload->network->duration_ns + 1);
    for (size_t slot = 0; slot < workload->packet_count; slot++) {
        packet_state *state = &workload->packets[slot];
        if (state->holders > 0 || state->lost_after_ns >= 0) {
            assign_fate(workload, state, SSK_IN_FLIGHT, workload->network->duration_ns);
        }
    }
    require(workload, false, "a call after it was finished");
    return ssk_ledger_close(workload->ledger, results, error);
}
