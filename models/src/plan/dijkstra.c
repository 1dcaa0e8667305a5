#include "plan/dijkstra.h"

#include <stdlib.h>

/* Costs are whole numbers, so that their sums are exact. This is that of one transmission. */
#define UNIT INT64_C(10000000000)
/* The share that breaks ties is below this, which is far below what the probes can tell apart. */
#define TIE_BREAK (1 << 20)
/* Of no path. The sum of two such costs does not overflow. */
#define ENDLESS (INT64_MAX / 2)
#define MOST_KEPT_LINKS ((size_t)1 << 23)

ssk_status ssk_route_search_init(ssk_route_search *search, ssk_plan *plan, ssk_error *error)
{
    const size_t nodes = plan->network.node_count;
    *search = (ssk_route_search){
        .meter = {.plan = plan, .from_ns = -1, .nodes = calloc(nodes, sizeof(ssk_node_view))},
        .labels = calloc(nodes, sizeof *search->labels),
        .settled = calloc(nodes, sizeof *search->settled)};
    return search->meter.nodes && search->labels && search->settled ? SSK_OK
                                                                    : SSK_FAIL_MEMORY(error);
}

void ssk_route_search_free(ssk_route_search *search)
{
    free(search->meter.nodes);
    free(search->meter.weights);
    ssk_map_free(&search->meter.weight_places);
    free(search->labels);
    free(search->settled);
    free(search->links);
    ssk_map_free(&search->link_places);
    ssk_event_queue_free(&search->frontier);
}

void ssk_route_search_begin_epoch(ssk_route_search *search, int64_t from_ns)
{
    ssk_etx_meter *meter = &search->meter;
    const int64_t next_update_ns = ssk_plan_next_route_update_ns(meter->plan, from_ns);
    meter->epoch++;
    meter->from_ns = from_ns;
    meter->until_ns = SSK_MIN(next_update_ns, meter->plan->network.duration_ns);
    search->root.node = SSK_NO_NODE;
    search->link_count = 0;
    ssk_map_free(&search->link_places);
}

/* It may be ENDLESS for a link that costs `limit` or more. */
static ssk_status find_cost(ssk_route_search *search, size_t from, size_t to, size_t size_class,
                            int64_t limit, int64_t *cost, ssk_error *error)
{
    const ssk_node_state *nodes = search->meter.plan->nodes;
    double etx = INFINITY;
    SSK_TRY(ssk_link_etx(&search->meter, from, to, size_class, (double)(limit + 1) / UNIT, &etx,
                         error));
    *cost = ENDLESS;
    if (etx * UNIT < (double)limit) {
        const uint64_t draw = ssk_hash_mix(nodes[from].address, nodes[to].address);
        *cost = (int64_t)(etx * UNIT) + (int64_t)(draw % TIE_BREAK);
    }
    return SSK_OK;
}

ssk_status ssk_is_best_as_one_hop(ssk_route_search *search, size_t from, size_t to,
                                  size_t size_class, bool *is_best, ssk_error *error)
{
    int64_t cost = ENDLESS;
    SSK_TRY(find_cost(search, from, to, size_class, 2 * UNIT, &cost, error));
    *is_best = cost < 2 * UNIT;
    return SSK_OK;
}

static int64_t cost_of(const ssk_route_search *search, size_t node)
{
    return search->labels[node].search == search->number ? search->labels[node].cost : ENDLESS;
}

/* Gives a node the path through a neighbour, if that is the cheapest so far. */
static ssk_status relax(ssk_route_search *search, size_t node, int64_t cost, size_t neighbour,
                        ssk_error *error)
{
    if (cost >= cost_of(search, node)) {
        return SSK_OK;
    }
    search->labels[node] = (ssk_route_label){search->number, cost, (uint32_t)neighbour, false};
    /* The event queue serves as a priority queue. */
    return ssk_event_queue_push(&search->frontier,
                                (ssk_event){.time_ns = cost, .subject = (uint32_t)node}, error);
}

static ssk_status keep_link(ssk_route_search *search, ssk_route_link link, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(search->links, search->link_capacity, search->link_count + 1, error));
    search->links[search->link_count++] = link;
    return SSK_OK;
}

/* Offers a node's neighbours the way through it. Unless it `keeps` the links, it measures only
 * those that could lower a cost. */
static ssk_status measure_links(ssk_route_search *search, size_t node, bool keeps, ssk_error *error)
{
    ssk_plan *plan = search->meter.plan;
    const ssk_search_root *root = &search->root;
    const int64_t cost = cost_of(search, node);
    size_t count = 0;
    SSK_TRY(ssk_plan_neighbours(plan, node, search->meter.from_ns, &count, error));
    for (size_t i = 0; i < count; i++) {
        ssk_route_link link = {plan->index.found[i], ENDLESS};
        const int64_t limit = keeps ? ENDLESS : cost_of(search, link.neighbour) - cost;
        if (limit > UNIT && link.neighbour != node) {
            SSK_TRY(find_cost(search, root->is_source ? node : link.neighbour,
                              root->is_source ? link.neighbour : node, root->size_class, limit,
                              &link.cost, error));
        }
        if (link.cost < ENDLESS) {
            SSK_TRY(relax(search, link.neighbour, cost + link.cost, node, error));
            SSK_TRY(keeps ? keep_link(search, link, error) : SSK_OK);
        }
    }
    return keeps ? keep_link(search, (ssk_route_link){SSK_NO_NODE, 0}, error) : SSK_OK;
}

/* Makes a node's cost final. The second search that does so keeps its links for the later ones. */
static ssk_status settle(ssk_route_search *search, size_t node, ssk_error *error)
{
    search->labels[node].is_settled = true;
    search->settled[search->settled_count++] = node;
    SSK_TRY(ssk_plan_poll(search->meter.plan, error));
    const uint64_t key =
        ssk_root_key((ssk_search_root){node, search->root.size_class, search->root.is_source});
    const size_t place = ssk_map_get(&search->link_places, key);
    if (place < 2) {
        const bool keeps = place == 1 && search->link_count < MOST_KEPT_LINKS;
        SSK_TRY(ssk_map_set(&search->link_places, key, keeps ? search->link_count + 2 : 1, error));
        return measure_links(search, node, keeps, error);
    }
    const int64_t cost = cost_of(search, node);
    for (const ssk_route_link *link = &search->links[place - 2]; link->neighbour != SSK_NO_NODE;
         link++) {
        SSK_TRY(relax(search, link->neighbour, cost + link->cost, node, error));
    }
    return SSK_OK;
}

ssk_status ssk_route_search_begin(ssk_route_search *search, ssk_search_root root, ssk_error *error)
{
    search->number++;
    search->root = root;
    search->frontier.count = 0;
    search->settled_count = 0;
    return relax(search, root.node, 0, root.node, error);
}

static bool is_settled(const ssk_route_search *search, size_t node)
{
    return search->labels[node].search == search->number && search->labels[node].is_settled;
}

ssk_status ssk_route_search_reach(ssk_route_search *search, size_t node, bool *is_reached,
                                  ssk_error *error)
{
    ssk_event nearest;
    while (!is_settled(search, node) && ssk_event_queue_pop(&search->frontier, &nearest)) {
        if (!is_settled(search, nearest.subject)) {
            SSK_TRY(settle(search, nearest.subject, error));
        }
    }
    *is_reached = is_settled(search, node);
    return SSK_OK;
}
