/* The routes with the least sum of ETX, by Dijkstra's algorithm. A search starts from the
 * destination, so that it serves all flows to it, and goes on only until the node that asked is
 * settled. Flows of a source that sends to many nodes share one search from it instead. */
#include "plan/router.h"
#include "plan/source_tree.h"

#include <math.h>
#include <stdlib.h>

/* A source is searched from if it has this many times as many flows as their destination. */
#define BUSIER_SOURCE 8
/* Such flows take too few steps for paced reports to show progress, so they make up to so many. */
#define TREE_REPORTS 64
#define NO_TARGET SIZE_MAX

/* What one search is for: a destination, and the size class of the frames. It fits 32 bits. */
static size_t target_of(const ssk_plan *plan, size_t flow)
{
    return plan->network.flows[flow].to * SSK_MAX_SIZE_CLASSES + plan->flows[flow].size_class;
}

static size_t destination_of(size_t target)
{
    return target / SSK_MAX_SIZE_CLASSES;
}

static size_t size_class_of(size_t target)
{
    return target % SSK_MAX_SIZE_CLASSES;
}

static bool knows_next_hop(const ssk_router *router, size_t node, size_t target)
{
    return ssk_map_get(&router->next_hops, ssk_pair_key(node, target)) != 0;
}

/* The 2 turns SSK_NO_NODE into 1, as a map cannot hold 0. */
static ssk_status keep_next_hop(ssk_router *router, size_t node, size_t target, size_t next_hop,
                                ssk_error *error)
{
    return ssk_map_set(&router->next_hops, ssk_pair_key(node, target), next_hop + 2, error);
}

static bool costs_at_most(const ssk_router *router, size_t node, int64_t cost)
{
    return router->labels[node].search == router->search && router->labels[node].cost <= cost;
}

static bool is_settled(const ssk_router *router, size_t node)
{
    return router->labels[node].search == router->search && router->labels[node].settled;
}

/* Gives a node the path through `next_hop`, if that is the cheapest so far. */
static ssk_status relax(ssk_plan *plan, size_t node, int64_t cost, size_t next_hop,
                        ssk_error *error)
{
    ssk_router *router = plan->router;
    if (costs_at_most(router, node, cost)) {
        return SSK_OK;
    }
    router->labels[node] = (ssk_route_label){router->search, cost, next_hop, false};
    /* The event queue serves as a priority queue. Ties go by name, not by the order of the nodes.
     */
    const ssk_event entry = {
        .time_ns = cost, .kind = (uint32_t)plan->nodes[node].address, .subject = (uint32_t)node};
    return ssk_event_queue_push(&router->frontier, entry, error);
}

/* Each target has an equal share of the work that is left, and each node an equal share of that. */
static ssk_status report_progress(ssk_plan *plan, ssk_error *error)
{
    const ssk_router *router = plan->router;
    if (plan->watcher.follows_search && router->targets_done < router->target_count) {
        const double settled = (double)router->settled_count / (double)plan->network.node_count;
        const double share =
            ((double)router->targets_done + settled) / (double)router->target_count;
        plan->watcher.done = fmin(router->share_by_tree + (1 - router->share_by_tree) * share, 1);
    }
    return ssk_plan_poll(plan, error);
}

/* Makes a node's cost final, and offers its neighbours the way through it. */
static ssk_status settle(ssk_plan *plan, size_t node, ssk_error *error)
{
    ssk_router *router = plan->router;
    router->labels[node].settled = true;
    router->settled_count++;
    SSK_TRY(ssk_islands_add_settled(&router->islands, node, error));
    SSK_TRY(report_progress(plan, error));
    const int64_t cost = router->labels[node].cost;
    size_t count = 0;
    SSK_TRY(ssk_plan_neighbours(plan, node, router->epoch_ns, &count, error));
    for (size_t i = 0; i < count; i++) {
        const size_t neighbour = plan->index.found[i];
        /* No link costs less than one transmission. */
        if (costs_at_most(router, neighbour, cost + ssk_route_cost(1))) {
            continue;
        }
        double etx = INFINITY;
        SSK_TRY(ssk_plan_etx(plan, neighbour, node, size_class_of(router->target), &etx, error));
        if (isfinite(etx)) {
            SSK_TRY(relax(plan, neighbour, cost + ssk_route_cost(etx), node, error));
        }
    }
    return SSK_OK;
}

/* Two hops take at least two transmissions, so a better link needs no search. */
static ssk_status try_direct_link(ssk_plan *plan, size_t node, size_t target, ssk_error *error)
{
    const size_t destination = destination_of(target);
    double etx = 1;
    if (node != destination) {
        SSK_TRY(ssk_plan_etx(plan, node, destination, size_class_of(target), &etx, error));
    }
    if (etx < 2 - SSK_ROUTE_COST_UNIT) {
        return keep_next_hop(plan->router, node, target, destination, error);
    }
    return SSK_OK;
}

/* Finds the node's path, and keeps each of its hops. */
static ssk_status find_path(ssk_plan *plan, size_t node, size_t target, ssk_error *error)
{
    ssk_router *router = plan->router;
    const size_t destination = destination_of(target);
    SSK_TRY(report_progress(plan, error));
    SSK_TRY(try_direct_link(plan, node, target, error));
    if (knows_next_hop(router, node, target)) {
        return SSK_OK;
    }
    if (ssk_islands_keep_apart(&router->islands, node, destination, size_class_of(target))) {
        return keep_next_hop(router, node, target, SSK_NO_NODE, error);
    }
    if (router->target != target) {
        router->target = target;
        router->search++;
        router->frontier.count = 0;
        ssk_islands_begin_search(&router->islands);
        SSK_TRY(relax(plan, destination, 0, SSK_NO_NODE, error));
    }
    ssk_event nearest;
    while (!is_settled(router, node) && ssk_event_queue_pop(&router->frontier, &nearest)) {
        if (!is_settled(router, nearest.subject)) {
            SSK_TRY(settle(plan, nearest.subject, error));
        }
    }
    if (!is_settled(router, node)) {
        SSK_TRY(ssk_islands_end_search(&router->islands, size_class_of(target), error));
    }
    while (node != destination && node != SSK_NO_NODE && !knows_next_hop(router, node, target)) {
        const size_t next = is_settled(router, node) ? router->labels[node].next_hop : SSK_NO_NODE;
        SSK_TRY(keep_next_hop(router, node, target, next, error));
        node = next;
    }
    return SSK_OK;
}

static int compare_keys(const void *a, const void *b)
{
    const uint64_t first = *(const uint64_t *)a;
    const uint64_t second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

/* A flow's source together with its size class, in the form of a target. */
static size_t origin_of(const ssk_plan *plan, size_t flow)
{
    return plan->network.flows[flow].from * SSK_MAX_SIZE_CLASSES + plan->flows[flow].size_class;
}

/* Lists the flows whose source is much busier than their destination, each with its origin in the
 * high half and its target in the low half. */
static ssk_status list_busy_sources(ssk_plan *plan, ssk_map *flow_counts, uint64_t *requests,
                                    size_t *count, ssk_error *error)
{
    enum {
        ORIGIN,
        TARGET
    };
    const ssk_network *network = &plan->network;
    for (size_t i = 0; i < network->flow_count; i++) {
        if (ssk_plan_is_routed(plan, &network->flows[i])) {
            const uint64_t origin = ssk_pair_key(ORIGIN, origin_of(plan, i));
            const uint64_t target = ssk_pair_key(TARGET, target_of(plan, i));
            SSK_TRY(ssk_map_set(flow_counts, origin, ssk_map_get(flow_counts, origin) + 1, error));
            SSK_TRY(ssk_map_set(flow_counts, target, ssk_map_get(flow_counts, target) + 1, error));
        }
    }
    for (size_t i = 0; i < network->flow_count; i++) {
        if (ssk_plan_is_routed(plan, &network->flows[i]) &&
            ssk_map_get(flow_counts, ssk_pair_key(ORIGIN, origin_of(plan, i))) >=
                BUSIER_SOURCE *
                    ssk_map_get(flow_counts, ssk_pair_key(TARGET, target_of(plan, i)))) {
            requests[(*count)++] = ssk_pair_key(origin_of(plan, i), target_of(plan, i));
        }
    }
    qsort(requests, *count, sizeof *requests, compare_keys);
    return SSK_OK;
}

static ssk_status route_by_tree(ssk_plan *plan, ssk_source_tree *tree, const uint64_t *requests,
                                size_t count, ssk_error *error)
{
    ssk_router *router = plan->router;
    for (size_t i = 0; i < count; i++) {
        const size_t target = (uint32_t)requests[i];
        const size_t destination = destination_of(target);
        size_t node = (requests[i] >> 32) / SSK_MAX_SIZE_CLASSES;
        if (i == 0 || requests[i] >> 32 != requests[i - 1] >> 32) {
            SSK_TRY(ssk_source_tree_begin(tree, plan, node, size_class_of(target), error));
        }
        router->share_by_tree = (double)i / (double)plan->network.flow_count;
        if (plan->watcher.follows_search && i % (count / TREE_REPORTS + 1) == 0) {
            plan->watcher.done = router->share_by_tree;
            SSK_TRY(ssk_progress_report(&plan->watcher.progress, plan->watcher.done, error));
        }
        SSK_TRY(ssk_plan_poll(plan, error));
        SSK_TRY(try_direct_link(plan, node, target, error));
        if (!knows_next_hop(router, node, target)) {
            SSK_TRY(ssk_source_tree_trace(tree, plan, destination, error));
        }
        while (node != destination && node != SSK_NO_NODE &&
               !knows_next_hop(router, node, target)) {
            const size_t next = ssk_source_tree_next_hop(tree, node);
            SSK_TRY(keep_next_hop(router, node, target, next, error));
            node = next;
        }
    }
    return SSK_OK;
}

static ssk_status route_busy_sources(ssk_plan *plan, uint64_t *requests, ssk_error *error)
{
    ssk_map flow_counts = {0};
    ssk_source_tree tree = {0};
    size_t count = 0;
    ssk_status status = list_busy_sources(plan, &flow_counts, requests, &count, error);
    if (status == SSK_OK) {
        status = route_by_tree(plan, &tree, requests, count, error);
    }
    ssk_source_tree_free(&tree);
    ssk_map_free(&flow_counts);
    return status;
}

/* Routes all flows, target by target, so that each target needs one search. `requests` has room for
 * all flows, and gets each one's target in the high half, and its source in the low half. */
static ssk_status route_all_flows(ssk_plan *plan, uint64_t *requests, ssk_error *error)
{
    ssk_router *router = plan->router;
    SSK_TRY(route_busy_sources(plan, requests, error));
    size_t count = 0;
    for (size_t i = 0; i < plan->network.flow_count; i++) {
        if (ssk_plan_is_routed(plan, &plan->network.flows[i])) {
            requests[count++] = ssk_pair_key(target_of(plan, i), plan->network.flows[i].from);
        }
    }
    qsort(requests, count, sizeof *requests, compare_keys);
    router->target_count = router->targets_done = router->settled_count = 0;
    for (size_t i = 0; i < count; i++) {
        router->target_count += i == 0 || requests[i] >> 32 != requests[i - 1] >> 32;
    }
    for (size_t i = 0; i < count; i++) {
        const size_t target = requests[i] >> 32;
        SSK_TRY(find_path(plan, (uint32_t)requests[i], target, error));
        if (i + 1 == count || requests[i + 1] >> 32 != target) {
            router->targets_done++;
            router->settled_count = 0;
        }
    }
    return SSK_OK;
}

/* Forgets all routes, and finds those of the time from `epoch_ns` to the next update. */
static ssk_status begin_epoch(ssk_plan *plan, int64_t epoch_ns, ssk_error *error)
{
    ssk_router *router = plan->router;
    const ssk_network *network = &plan->network;
    const int64_t next_update_ns = ssk_plan_next_route_update_ns(plan, epoch_ns);
    router->epoch_ns = epoch_ns;
    router->epoch_end_ns = SSK_MIN(next_update_ns, network->duration_ns);
    router->target = NO_TARGET;
    ssk_map_free(&router->next_hops);
    ssk_islands_free(&router->islands);
    if (!router->labels) {
        router->labels = calloc(network->node_count, sizeof *router->labels);
    }
    uint64_t *requests = calloc(network->flow_count, sizeof *requests);
    const ssk_status status = requests && router->labels ? route_all_flows(plan, requests, error)
                                                         : SSK_FAIL_MEMORY(error);
    free(requests);
    return status;
}

ssk_status ssk_plan_shortest_hop(ssk_plan *plan, size_t flow, size_t node, int64_t now_ns,
                                 size_t *next, ssk_error *error)
{
    ssk_router *router = plan->router;
    const int64_t epoch_ns = ssk_plan_last_route_update_ns(plan, now_ns);
    const size_t target = target_of(plan, flow);
    ssk_status status = SSK_OK;
    ssk_plan_note_time(plan, now_ns);
    if (epoch_ns != router->epoch_ns) {
        status = begin_epoch(plan, epoch_ns, error);
    }
    /* A packet may be at a relay of an earlier epoch's route. */
    if (status == SSK_OK && !knows_next_hop(router, node, target)) {
        status = find_path(plan, node, target, error);
    }
    if (status != SSK_OK) {
        /* A search that was cut short cannot be taken up again. */
        router->epoch_ns = -1;
        return status;
    }
    *next = (size_t)ssk_map_get(&router->next_hops, ssk_pair_key(node, target)) - 2;
    return SSK_OK;
}

void ssk_router_destroy(ssk_router *router)
{
    if (!router) {
        return;
    }
    free(router->mode_weights.values);
    ssk_map_free(&router->mode_weights.places);
    ssk_map_free(&router->next_hops);
    ssk_islands_free(&router->islands);
    ssk_event_queue_free(&router->frontier);
    free(router->labels);
    free(router);
}
