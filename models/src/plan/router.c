/* A search starts from the destination, so that it serves all flows to it. The flows of a source
 * that sends to many nodes share one search from it instead. */
#include "plan/router.h"

#include "plan/dijkstra.h"

#include <stdlib.h>

/* A source is searched from if it has this many times as many flows as their destination. */
#define BUSIER_SOURCE 8

typedef struct routed_flow {
    ssk_search_root root;
    size_t next_of_root; /* The flows with one root form a ring. */
} routed_flow;

struct ssk_router {
    ssk_plan *plan;
    routed_flow *flows;
    ssk_route_search search;
    /* The rest holds for one epoch. */
    ssk_map next_hops; /* By a node and a destination as a root, the next hop plus 2. */
    ssk_map searched;  /* The roots of its searches. */
    /* A search from a destination that runs out of nodes has found an island: a set that no link
     * enters. No node outside it has a route to any node inside, which spares those destinations
     * their searches. By a node as a root, this has the number of that search. */
    ssk_map islands;
};

/* A link that loses long frames may carry short ones well, so routes depend on the size of a flow's
 * packets. Each size costs measurements and searches of its own. Flows whose sizes lie within an
 * eighth below a larger flow's therefore share its class, and are routed for its size. */
static void assign_size_classes(ssk_router *router)
{
    const ssk_plan *plan = router->plan;
    size_t unassigned_up_to = SSK_MAX_BYTES;
    for (size_t size_class = 0; unassigned_up_to > 0; size_class++) {
        size_t largest = 0;
        for (size_t i = 0; i < plan->network.flow_count; i++) {
            const size_t bytes = plan->flows[i].largest_bytes;
            if (ssk_plan_is_routed(plan, &plan->network.flows[i]) && bytes <= unassigned_up_to) {
                router->flows[i].root.size_class = size_class;
                largest = SSK_MAX(largest, bytes);
            }
        }
        router->search.meter.payload_bytes[size_class] = largest;
        unassigned_up_to = largest * 7 / 8;
    }
}

static ssk_search_root end_of(const ssk_router *router, size_t flow, bool is_source)
{
    const ssk_flow *ends = &router->plan->network.flows[flow];
    return (ssk_search_root){is_source ? ends->from : ends->to, router->flows[flow].root.size_class,
                             is_source};
}

/* Both maps are empty at first, and go by roots. `firsts` gets each one's first flow, plus 1. */
static ssk_status choose_roots(ssk_router *router, ssk_map *counts, ssk_map *firsts,
                               ssk_error *error)
{
    const ssk_network *network = &router->plan->network;
    for (size_t i = 0; i < network->flow_count; i++) {
        if (ssk_plan_is_routed(router->plan, &network->flows[i])) {
            SSK_TRY(ssk_map_add(counts, ssk_root_key(end_of(router, i, true)), 1, error));
            SSK_TRY(ssk_map_add(counts, ssk_root_key(end_of(router, i, false)), 1, error));
        }
    }
    for (size_t i = 0; i < network->flow_count; i++) {
        if (!ssk_plan_is_routed(router->plan, &network->flows[i])) {
            continue;
        }
        const uint64_t from_source = ssk_map_get(counts, ssk_root_key(end_of(router, i, true)));
        const uint64_t to_destination = ssk_map_get(counts, ssk_root_key(end_of(router, i, false)));
        routed_flow *flow = &router->flows[i];
        *flow = (routed_flow){end_of(router, i, from_source >= BUSIER_SOURCE * to_destination), i};
        const size_t first = ssk_map_get(firsts, ssk_root_key(flow->root));
        if (first == 0) {
            SSK_TRY(ssk_map_set(firsts, ssk_root_key(flow->root), i + 1, error));
        } else {
            flow->next_of_root = router->flows[first - 1].next_of_root;
            router->flows[first - 1].next_of_root = i;
        }
    }
    return SSK_OK;
}

ssk_status ssk_router_create(ssk_plan *plan, ssk_router **router, ssk_error *error)
{
    ssk_router *made = *router = calloc(1, sizeof *made);
    if (made) {
        made->plan = plan;
        made->flows = calloc(plan->network.flow_count, sizeof *made->flows);
    }
    if (!made || !made->flows) {
        return SSK_FAIL_MEMORY(error);
    }
    SSK_TRY(ssk_route_search_init(&made->search, plan, error));
    assign_size_classes(made);
    ssk_map counts = {0};
    ssk_map firsts = {0};
    const ssk_status status = choose_roots(made, &counts, &firsts, error);
    ssk_map_free(&counts);
    ssk_map_free(&firsts);
    return status;
}

static void forget_routes(ssk_router *router)
{
    ssk_map_free(&router->next_hops);
    ssk_map_free(&router->searched);
    ssk_map_free(&router->islands);
}

void ssk_router_destroy(ssk_router *router)
{
    if (router) {
        forget_routes(router);
        ssk_route_search_free(&router->search);
        free(router->flows);
        free(router);
    }
}

/* The key of the next hop from a node, for a flow and all like it. */
static uint64_t hop_key(const ssk_router *router, size_t flow, size_t node)
{
    return ssk_pair_key(node, ssk_root_key(end_of(router, flow, false)));
}

/* The 2 turns SSK_NO_NODE into 1, as a map cannot hold 0. */
static ssk_status keep_hop(ssk_router *router, size_t flow, size_t node, size_t next,
                           ssk_error *error)
{
    return ssk_map_set(&router->next_hops, hop_key(router, flow, node), next + 2, error);
}

static uint64_t island_key(size_t node, size_t size_class)
{
    return ssk_root_key((ssk_search_root){node, size_class, false});
}

/* One-way links can make islands overlap. A node has one number, so only the first is kept. */
static ssk_status keep_island(ssk_router *router, ssk_error *error)
{
    const ssk_route_search *search = &router->search;
    const size_t size_class = search->root.size_class;
    for (size_t i = 0; i < search->settled_count; i++) {
        if (ssk_map_get(&router->islands, island_key(search->settled[i], size_class)) != 0) {
            return SSK_OK;
        }
    }
    for (size_t i = 0; i < search->settled_count; i++) {
        SSK_TRY(ssk_map_set(&router->islands, island_key(search->settled[i], size_class),
                            search->number, error));
    }
    return SSK_OK;
}

/* Keeps the next hop of a node that needs no search: over a good link, or none onto an island. */
static ssk_status try_without_search(ssk_router *router, size_t flow, size_t node, ssk_error *error)
{
    const ssk_search_root end = end_of(router, flow, false);
    bool is_direct = node == end.node;
    if (!is_direct) {
        SSK_TRY(ssk_is_best_as_one_hop(&router->search, node, end.node, end.size_class, &is_direct,
                                       error));
    }
    const uint64_t island = ssk_map_get(&router->islands, ssk_root_key(end));
    if (is_direct || (island != 0 &&
                      ssk_map_get(&router->islands, island_key(node, end.size_class)) != island)) {
        return keep_hop(router, flow, node, is_direct ? end.node : SSK_NO_NODE, error);
    }
    return SSK_OK;
}

static bool knows_hop(const ssk_router *router, size_t flow, size_t node)
{
    return ssk_map_get(&router->next_hops, hop_key(router, flow, node)) != 0;
}

/* Keeps the hops of a flow's path from a node, by the search in hand. */
static ssk_status trace_path(ssk_router *router, size_t flow, size_t node, ssk_error *error)
{
    ssk_route_search *search = &router->search;
    const bool is_source = search->root.is_source;
    size_t at = is_source ? router->plan->network.flows[flow].to : node;
    bool is_reached = false;
    SSK_TRY(ssk_route_search_reach(search, at, &is_reached, error));
    if (!is_reached) {
        SSK_TRY(is_source ? SSK_OK : keep_island(router, error));
        return keep_hop(router, flow, node, SSK_NO_NODE, error);
    }
    while (at != search->root.node && (is_source || !knows_hop(router, flow, at))) {
        const size_t nearer = search->labels[at].towards_root;
        SSK_TRY(keep_hop(router, flow, is_source ? nearer : at, is_source ? at : nearer, error));
        at = nearer;
    }
    return SSK_OK;
}

/* A root that needs a second search has all its flows routed by that one, so that flows of several
 * roots cannot take turns at starting theirs anew. */
static ssk_status route_ring(ssk_router *router, size_t flow, ssk_error *error)
{
    for (size_t other = router->flows[flow].next_of_root; other != flow;
         other = router->flows[other].next_of_root) {
        const size_t source = router->plan->network.flows[other].from;
        if (!knows_hop(router, other, source)) {
            SSK_TRY(trace_path(router, other, source, error));
        }
    }
    return SSK_OK;
}

static ssk_status find_path(ssk_router *router, size_t flow, size_t node, ssk_error *error)
{
    SSK_TRY(try_without_search(router, flow, node, error));
    if (knows_hop(router, flow, node)) {
        return SSK_OK;
    }
    /* A packet may be at a relay of an earlier epoch's route, where its source's search is no use.
     */
    const ssk_search_root own = router->flows[flow].root;
    const ssk_search_root root = end_of(router, flow, own.is_source && node == own.node);
    const uint64_t key = ssk_root_key(root);
    if (router->search.root.node == SSK_NO_NODE || ssk_root_key(router->search.root) != key) {
        SSK_TRY(ssk_route_search_begin(&router->search, root, error));
        SSK_TRY(ssk_map_add(&router->searched, key, 1, error));
        if (ssk_map_get(&router->searched, key) == 2 && key == ssk_root_key(own)) {
            SSK_TRY(route_ring(router, flow, error));
        }
    }
    return trace_path(router, flow, node, error);
}

ssk_status ssk_router_next_hop(ssk_router *router, size_t flow, size_t node, int64_t now_ns,
                               size_t *next, ssk_error *error)
{
    const int64_t epoch_ns = ssk_plan_last_route_update_ns(router->plan, now_ns);
    if (epoch_ns != router->search.meter.from_ns) {
        forget_routes(router);
        ssk_route_search_begin_epoch(&router->search, epoch_ns);
    }
    const uint64_t key = hop_key(router, flow, node);
    uint64_t known = ssk_map_get(&router->next_hops, key);
    if (known == 0) {
        ssk_plan_note_time(router->plan, now_ns);
        const ssk_status status = find_path(router, flow, node, error);
        if (status != SSK_OK) {
            /* A search that was cut short cannot be taken up again. */
            router->search.meter.from_ns = -1;
            return status;
        }
        known = ssk_map_get(&router->next_hops, key);
    }
    *next = (size_t)known - 2;
    return SSK_OK;
}
