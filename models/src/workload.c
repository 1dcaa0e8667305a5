#include <ssk/models/workload.h>

#include "fifo.h"

#include <ssk/core/units.h>
#include <ssk/models/ledger.h>

#include <stdlib.h>

/* A packet somewhere in the network. Its tag is its flow, and then its place among the parcels. */
typedef struct parcel {
    int64_t created_ns;
    int64_t lost_after_ns; /* With no holder: when its last frame can no longer be heard. */
    uint32_t flow;
    uint32_t bytes;
    uint32_t hops;
    uint32_t holders;   /* The radios that have it in their queue. */
    uint32_t unsettled; /* Its intended receivers that have no fate yet. */
    uint32_t next_free; /* A place, plus 1. */
} parcel;

typedef struct orphan {
    uint32_t place;
    int64_t lost_after_ns;
} orphan;

typedef struct feed {
    ssk_source source;
    ssk_offer next;
    uint64_t waiting; /* A saturated source's packet at its own radio, as tag plus 1. */
} feed;

struct ssk_workload {
    ssk_plan *plan;
    const ssk_network *network;
    ssk_workload_host host;
    ssk_ledger *ledger;
    feed *feeds;
    parcel *parcels;
    size_t parcel_count;
    size_t parcel_capacity;
    uint32_t first_free;
    ssk_fifo orphans;
    ssk_pacer pacer;
    ssk_error failure;
};

ssk_status ssk_workload_create(ssk_plan *plan, const ssk_workload_host *host,
                               ssk_workload **workload, ssk_error *error)
{
    *workload = NULL;
    ssk_workload *made = calloc(1, sizeof *made);
    if (!made) {
        return SSK_FAIL_MEMORY(error);
    }
    *made = (ssk_workload){.plan = plan, .network = ssk_plan_network(plan), .host = *host};
    made->feeds = calloc(made->network->flow_count + 1, sizeof *made->feeds);
    const ssk_status status =
        made->feeds ? ssk_ledger_create(plan, &made->ledger, error) : SSK_FAIL_MEMORY(error);
    if (status != SSK_OK) {
        ssk_workload_destroy(made);
        return status;
    }
    for (size_t flow = 0; flow < made->network->flow_count; flow++) {
        made->feeds[flow].source = ssk_plan_source(plan, flow);
        made->feeds[flow].next = ssk_source_next(&made->feeds[flow].source);
    }
    *workload = made;
    return SSK_OK;
}

void ssk_workload_destroy(ssk_workload *workload)
{
    if (workload) {
        ssk_ledger_destroy(workload->ledger);
        free(workload->feeds);
        free(workload->parcels);
        free(workload->orphans.items);
        free(workload);
    }
}

static void note(ssk_workload *workload, ssk_status status, const ssk_error *error)
{
    if (status != SSK_OK && workload->failure.status == SSK_OK) {
        workload->failure = *error;
    }
}

static void settle(ssk_workload *workload, parcel *own, ssk_figure fate)
{
    ssk_ledger_count(workload->ledger, own->flow, own->created_ns, fate, own->unsettled);
    own->unsettled = 0;
}

static void bury_orphans(ssk_workload *workload, int64_t now_ns)
{
    while (workload->orphans.count > 0) {
        const orphan *first = ssk_fifo_at(&workload->orphans, 0, sizeof *first);
        if (first->lost_after_ns >= now_ns) {
            return;
        }
        parcel *own = &workload->parcels[first->place];
        if (own->holders == 0 && own->lost_after_ns == first->lost_after_ns) {
            settle(workload, own, SSK_DROPPED_LINK);
            own->lost_after_ns = -1;
            own->next_free = workload->first_free;
            workload->first_free = first->place + 1;
        }
        ssk_fifo_drop(&workload->orphans);
    }
}

static ssk_status release(ssk_workload *workload, uint64_t tag, int64_t now_ns, ssk_error *error)
{
    parcel *own = &workload->parcels[(uint32_t)tag];
    if (--own->holders > 0) {
        return SSK_OK;
    }
    own->lost_after_ns = now_ns + ssk_plan_longest_delay_ns(workload->plan);
    const orphan entry = {(uint32_t)tag, own->lost_after_ns};
    return ssk_fifo_push(&workload->orphans, &entry, sizeof entry, error);
}

static bool is_saturated(const ssk_workload *workload, size_t flow)
{
    return workload->network->flows[flow].traffic.model == SSK_TRAFFIC_SATURATED;
}

static ssk_status forward(ssk_workload *workload, uint64_t tag, size_t node, int64_t now_ns,
                          ssk_error *error)
{
    parcel *own = &workload->parcels[(uint32_t)tag];
    size_t next = SSK_NO_NODE;
    own->holders++;
    SSK_TRY(ssk_plan_next_hop(workload->plan, own->flow, node, own->hops, now_ns, &next, error));
    if (next == SSK_NO_NODE) {
        settle(workload, own, SSK_DROPPED_ROUTE);
        return release(workload, tag, now_ns, error);
    }
    const ssk_packet packet = {ssk_plan_address(workload->plan, next), own->bytes, tag,
                               own->hops == 0 && is_saturated(workload, own->flow)};
    if (packet.reserved) {
        workload->feeds[own->flow].waiting = tag + 1;
    }
    return workload->host.send(workload->host.context, node, &packet, error);
}

static ssk_status make_packet(ssk_workload *workload, size_t flow, size_t bytes, int64_t now_ns,
                              ssk_error *error)
{
    if (!ssk_plan_is_present(workload->plan, workload->network->flows[flow].from, now_ns)) {
        return SSK_OK;
    }
    bury_orphans(workload, now_ns);
    size_t place = workload->parcel_count;
    if (workload->first_free) {
        place = workload->first_free - 1;
        workload->first_free = workload->parcels[place].next_free;
    } else {
        SSK_TRY(SSK_RESERVE(workload->parcels, workload->parcel_capacity, place + 1, error));
        workload->parcel_count++;
    }
    const size_t receivers = ssk_ledger_receivers_at(workload->ledger, flow, now_ns);
    workload->parcels[place] = (parcel){.created_ns = now_ns,
                                        .lost_after_ns = -1,
                                        .flow = (uint32_t)flow,
                                        .bytes = (uint32_t)bytes,
                                        .unsettled = (uint32_t)receivers};
    ssk_ledger_count(workload->ledger, flow, now_ns, SSK_OFFERED, receivers);
    return forward(workload, (uint64_t)flow << 32 | place, workload->network->flows[flow].from,
                   now_ns, error);
}

int64_t ssk_workload_due_ns(const ssk_workload *workload, size_t flow)
{
    const int64_t due_ns = workload->feeds[flow].next.time_ns;
    const int64_t stop_ns = workload->network->flows[flow].traffic.stop_ns;
    return due_ns < workload->network->duration_ns && due_ns < stop_ns ? due_ns : SSK_NEVER_NS;
}

void ssk_workload_offer(ssk_workload *workload, size_t flow, int64_t now_ns)
{
    feed *own = &workload->feeds[flow];
    const size_t bytes = own->next.bytes;
    own->next = ssk_source_next(&own->source);
    /* A saturated source that found no route tries again whenever the routes change. */
    const ssk_network *network = workload->network;
    if (is_saturated(workload, flow) && network->routing != SSK_ROUTING_DIRECT &&
        ssk_plan_moves(workload->plan)) {
        own->next.time_ns = ssk_plan_next_route_update_ns(workload->plan, now_ns);
    }
    if (!own->waiting && workload->failure.status == SSK_OK) {
        ssk_error error;
        note(workload, make_packet(workload, flow, bytes, now_ns, &error), &error);
    }
}

void ssk_workload_transmit(ssk_workload *workload, size_t node, const ssk_frame *frame)
{
    ssk_ledger_transmit(workload->ledger, frame->tag >> 32, node, frame);
}

void ssk_workload_judge(ssk_workload *workload, size_t node, int64_t now_ns, const ssk_frame *frame,
                        ssk_verdict verdict, double sinr_lin)
{
    const ssk_observer *observer = &workload->host.observer;
    if (verdict == SSK_VERDICT_RECEIVED && !frame->ack) {
        ssk_ledger_receive(workload->ledger, frame->tag >> 32,
                           ssk_plan_node(workload->plan, frame->from), frame);
    }
    if (observer->record) {
        const ssk_frame_record record = {
            now_ns, ssk_plan_node(workload->plan, frame->from), node, frame, verdict, sinr_lin};
        ssk_error error;
        note(workload, observer->record(observer->context, &record, &error), &error);
    }
}

void ssk_workload_deliver(ssk_workload *workload, size_t node, int64_t now_ns,
                          const ssk_frame *frame)
{
    parcel *own = &workload->parcels[(uint32_t)frame->tag];
    const size_t to = workload->network->flows[own->flow].to;
    ssk_error error;
    if (to == SSK_EVERYONE && !ssk_plan_is_present(workload->plan, node, own->created_ns)) {
        return; /* The packet was made before this node appeared, so it was not meant for it. */
    }
    if (to == node || to == SSK_EVERYONE) {
        own->unsettled--;
        note(workload,
             ssk_ledger_deliver(workload->ledger, own->flow, own->created_ns, now_ns, own->bytes,
                                &error),
             &error);
    } else {
        own->hops++;
        note(workload, forward(workload, frame->tag, node, now_ns, &error), &error);
    }
}

void ssk_workload_depart(ssk_workload *workload, size_t node, int64_t now_ns,
                         const ssk_packet *packet, ssk_departure departure)
{
    const size_t flow = packet->tag >> 32;
    const ssk_flow *own = &workload->network->flows[flow];
    ssk_error error;
    if (departure == SSK_DEPARTURE_QUEUE_FULL) {
        settle(workload, &workload->parcels[(uint32_t)packet->tag], SSK_DROPPED_QUEUE);
    }
    note(workload, release(workload, packet->tag, now_ns, &error), &error);
    if (node == own->from && workload->feeds[flow].waiting == packet->tag + 1) {
        workload->feeds[flow].waiting = 0;
        if (departure != SSK_DEPARTURE_OFF && now_ns < own->traffic.stop_ns &&
            now_ns < workload->network->duration_ns) {
            note(workload, make_packet(workload, flow, own->traffic.bytes, now_ns, &error), &error);
        }
    }
}

ssk_status ssk_workload_poll(ssk_workload *workload, int64_t now_ns, ssk_error *error)
{
    if (workload->failure.status != SSK_OK) {
        return SSK_FAIL(error, workload->failure.status, "%s", workload->failure.message);
    }
    return ssk_progress_poll(&workload->pacer, &workload->host.observer.progress,
                             (double)now_ns / (double)workload->network->duration_ns, error);
}

ssk_status ssk_workload_finish(ssk_workload *workload, ssk_results *results, ssk_error *error)
{
    SSK_TRY(ssk_workload_poll(workload, workload->network->duration_ns, error));
    bury_orphans(workload, workload->network->duration_ns + 1);
    for (parcel *own = workload->parcels; own && own < workload->parcels + workload->parcel_count;
         own++) {
        if (own->holders > 0 || own->lost_after_ns >= 0) {
            settle(workload, own, SSK_IN_FLIGHT);
        }
    }
    return ssk_ledger_close(workload->ledger, results, error);
}
