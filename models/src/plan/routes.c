#include "plan/state.h"

#include <ssk/core/array.h>

#include <math.h>
#include <stdlib.h>

/* Costs are whole multiples of this, so that their sums are exact and ties are ties. */
#define COST_UNIT 1e-6

static ssk_status offer(ssk_plan *plan, size_t node, int64_t cost, size_t next, ssk_error *error)
{
    ssk_router *router = &plan->router;
    ssk_label *label = &router->labels[node];
    if (label->search == router->search && label->cost <= cost) {
        return SSK_OK;
    }
    *label = (ssk_label){router->search, cost, next, false};
    /* Ties go by name, not by the order of the nodes. */
    const ssk_event event = {
        .time_ns = cost, .kind = (uint32_t)plan->sites[node].address, .subject = (uint32_t)node};
    return ssk_event_queue_push(&router->frontier, event, error);
}

static bool is_settled(const ssk_router *router, size_t node)
{
    return router->labels[node].search == router->search && router->labels[node].settled;
}

/* Each destination has an equal share of the search, and each node an equal share of that. */
static ssk_status report_search(ssk_plan *plan, ssk_error *error)
{
    const ssk_router *router = &plan->router;
    if (plan->watcher.follows_search && router->destinations_done < router->destination_count) {
        const double settled = (double)router->settled_count / (double)plan->network.node_count;
        plan->watcher.done =
            ((double)router->destinations_done + settled) / (double)router->destination_count;
    }
    return ssk_plan_poll(plan, error);
}

static ssk_status settle(ssk_plan *plan, size_t node, ssk_error *error)
{
    ssk_router *router = &plan->router;
    router->labels[node].settled = true;
    router->settled_count++;
    SSK_TRY(report_search(plan, error));
    const int64_t cost = router->labels[node].cost;
    size_t count = 0;
    SSK_TRY(ssk_plan_neighbours(plan, node, router->epoch_ns, &count, error));
    for (size_t i = 0; i < count; i++) {
        const size_t other = plan->index.found[i];
        const ssk_label *label = &router->labels[other];
        /* No link costs less than one transmission. */
        if (label->search == router->search && label->cost <= cost + llround(1 / COST_UNIT)) {
            continue;
        }
        double etx = INFINITY;
        SSK_TRY(ssk_plan_etx(plan, other, node, router->epoch_ns, &etx, error));
        if (isfinite(etx)) {
            SSK_TRY(offer(plan, other, cost + llround(etx / COST_UNIT), node, error));
        }
    }
    return SSK_OK;
}

/* Finds the node's path, and keeps each of its hops. */
static ssk_status search(ssk_plan *plan, size_t node, size_t destination, ssk_error *error)
{
    ssk_router *router = &plan->router;
    /* Two hops take at least two transmissions, so a better link needs no search. */
    double direct = INFINITY;
    SSK_TRY(report_search(plan, error));
    SSK_TRY(ssk_plan_etx(plan, node, destination, router->epoch_ns, &direct, error));
    if (direct < 2 - COST_UNIT) {
        return ssk_map_set(&router->hops, ssk_pair_key(node, destination), destination + 2, error);
    }
    if (router->destination != destination) {
        router->destination = destination;
        router->search++;
        router->frontier.count = 0;
        SSK_TRY(offer(plan, destination, 0, SSK_NO_NODE, error));
    }
    ssk_event nearest;
    while (!is_settled(router, node) && ssk_event_queue_pop(&router->frontier, &nearest)) {
        if (!is_settled(router, nearest.subject)) {
            SSK_TRY(settle(plan, nearest.subject, error));
        }
    }
    while (node != destination && node != SSK_NO_NODE &&
           !ssk_map_get(&router->hops, ssk_pair_key(node, destination))) {
        const size_t next = is_settled(router, node) ? router->labels[node].next : SSK_NO_NODE;
        SSK_TRY(ssk_map_set(&router->hops, ssk_pair_key(node, destination), next + 2, error));
        node = next;
    }
    return SSK_OK;
}

static bool is_routed(const ssk_plan *plan, const ssk_flow *flow)
{
    return plan->network.routing == SSK_ROUTING_SHORTEST_PATH && !flow->via &&
           flow->to != SSK_EVERYONE;
}

static int compare_keys(const void *a, const void *b)
{
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Routes all flows, destination by destination, so that each needs one search. */
static ssk_status begin_epoch(ssk_plan *plan, int64_t epoch_ns, ssk_error *error)
{
    ssk_router *router = &plan->router;
    const ssk_network *network = &plan->network;
    if (!router->labels) {
        router->labels = calloc(network->node_count, sizeof *router->labels);
    }
    uint64_t *pairs = calloc(network->flow_count + 1, sizeof *pairs);
    ssk_status status = pairs && router->labels ? SSK_OK : SSK_FAIL_MEMORY(error);
    router->epoch_ns = epoch_ns;
    router->destination = SSK_NO_NODE;
    ssk_map_free(&router->hops);
    size_t count = 0;
    for (size_t i = 0; i < network->flow_count && status == SSK_OK; i++) {
        if (is_routed(plan, &network->flows[i])) {
            pairs[count++] = ssk_pair_key(network->flows[i].to, network->flows[i].from);
        }
    }
    if (count > 0) {
        qsort(pairs, count, sizeof *pairs, compare_keys);
    }
    router->destination_count = router->destinations_done = router->settled_count = 0;
    for (size_t i = 0; i < count; i++) {
        router->destination_count += i == 0 || pairs[i] >> 32 != pairs[i - 1] >> 32;
    }
    for (size_t i = 0; i < count && status == SSK_OK; i++) {
        status = search(plan, (uint32_t)pairs[i], pairs[i] >> 32, error);
        if (i + 1 == count || pairs[i + 1] >> 32 != pairs[i] >> 32) {
            router->destinations_done++;
            router->settled_count = 0;
        }
    }
    free(pairs);
    return status;
}

ssk_status ssk_plan_next_hop(ssk_plan *plan, size_t flow, size_t node, size_t hops, int64_t now_ns,
                             size_t *next, ssk_error *error)
{
    const ssk_flow *own = &plan->network.flows[flow];
    if (!is_routed(plan, own)) {
        *next = hops < own->via_count ? own->via[hops] : own->to;
        return SSK_OK;
    }
    ssk_plan_note_time(plan, now_ns);
    const int64_t epoch_ns = ssk_plan_last_route_update_ns(plan, now_ns);
    const uint64_t key = ssk_pair_key(node, own->to);
    ssk_status status = SSK_OK;
    if (epoch_ns != plan->router.epoch_ns) {
        status = begin_epoch(plan, epoch_ns, error);
    }
    if (status == SSK_OK && !ssk_map_get(&plan->router.hops, key)) {
        status = search(plan, node, own->to, error);
    }
    if (status != SSK_OK) {
        /* A search that was cut short cannot be taken up again. */
        plan->router.epoch_ns = -1;
        return status;
    }
    *next = (size_t)ssk_map_get(&plan->router.hops, key) - 2;
    return SSK_OK;
}

static void mark(ssk_plan *plan, size_t node, size_t bytes)
{
    ssk_site *site = &plan->sites[node];
    ssk_kind *kind = &plan->kinds[site->radio];
    site->active = kind->active = true;
    site->sends |= bytes > 0;
    kind->largest_bytes = SSK_MAX(kind->largest_bytes, bytes);
}

ssk_status ssk_plan_find_routes(ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    plan->router.epoch_ns = -1;
    bool all_hear = network->open;
    bool all_send = network->open;
    for (size_t i = 0; i < network->flow_count; i++) {
        const ssk_flow *flow = &network->flows[i];
        SSK_TRY(ssk_plan_poll(plan, error));
        const size_t bytes = ssk_traffic_largest_bytes(&flow->traffic);
        size_t node = flow->from;
        for (size_t hops = 0; node != flow->to && node != SSK_NO_NODE; hops++) {
            mark(plan, node, bytes);
            SSK_TRY(ssk_plan_next_hop(plan, i, node, hops, 0, &node, error));
            if (node < network->node_count) {
                plan->kinds[plan->sites[node].radio].acknowledges = true;
            }
        }
        all_hear |= flow->to == SSK_EVERYONE;
        all_send |= plan->moves && is_routed(plan, flow);
        mark(plan, flow->to == SSK_EVERYONE ? flow->from : flow->to, 0);
    }
    for (size_t node = 0; node < network->node_count && (all_hear || all_send); node++) {
        mark(plan, node, all_send ? network->mac.max_payload_bytes : 0);
        plan->kinds[plan->sites[node].radio].acknowledges |= all_send;
    }
    return SSK_OK;
}

void ssk_router_free(ssk_router *router, size_t radios)
{
    for (size_t i = 0; router->etx.links && i < radios; i++) {
        ssk_link_destroy(router->etx.links[i]);
    }
    free(router->etx.links);
    ssk_map_free(&router->etx.successes);
    ssk_map_free(&router->hops);
    ssk_event_queue_free(&router->frontier);
    free(router->labels);
}
