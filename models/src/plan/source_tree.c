/* Dijkstra's algorithm from the source. It keeps every link that lies on a cheapest path, so that a
 * trace back from a destination can break ties as the search in dijkstra.c does. */
#include "plan/source_tree.h"

#include <ssk/core/array.h>

#include <math.h>
#include <stdlib.h>

static int64_t cost_of(const ssk_source_tree *tree, size_t node)
{
    const ssk_route_label *label = &tree->nodes[node].label;
    return label->search == tree->search ? label->cost : INT64_MAX;
}

static bool is_settled(const ssk_source_tree *tree, size_t node)
{
    return tree->nodes[node].label.search == tree->search && tree->nodes[node].label.settled;
}

static ssk_status lower_cost(ssk_source_tree *tree, size_t node, int64_t cost, ssk_error *error)
{
    tree->nodes[node].label = (ssk_route_label){tree->search, cost, SSK_NO_NODE, false};
    tree->nodes[node].first_link = 0;
    const ssk_event entry = {.time_ns = cost, .subject = (uint32_t)node};
    return ssk_event_queue_push(&tree->frontier, entry, error);
}

/* Offers `to` a path of this cost, whose last link starts at `from`. */
static ssk_status relax(ssk_source_tree *tree, size_t from, size_t to, int64_t cost,
                        ssk_error *error)
{
    if (cost < cost_of(tree, to)) {
        SSK_TRY(lower_cost(tree, to, cost, error));
    }
    if (cost == cost_of(tree, to)) {
        SSK_TRY(SSK_RESERVE(tree->links, tree->link_capacity, tree->link_count + 1, error));
        tree->links[tree->link_count++] = (ssk_tree_link){from, tree->nodes[to].first_link};
        tree->nodes[to].first_link = tree->link_count;
    }
    return SSK_OK;
}

static ssk_status settle(ssk_source_tree *tree, ssk_plan *plan, size_t node, ssk_error *error)
{
    tree->nodes[node].label.settled = true;
    SSK_TRY(ssk_plan_poll(plan, error));
    const int64_t cost = cost_of(tree, node);
    size_t count = 0;
    SSK_TRY(ssk_plan_neighbours(plan, node, plan->router->epoch_ns, &count, error));
    for (size_t i = 0; i < count; i++) {
        const size_t neighbour = plan->index.found[i];
        /* No link costs less than one transmission. */
        if (cost_of(tree, neighbour) < cost + ssk_route_cost(1)) {
            continue;
        }
        double etx = INFINITY;
        SSK_TRY(ssk_plan_etx(plan, node, neighbour, tree->size_class, &etx, error));
        if (isfinite(etx)) {
            SSK_TRY(relax(tree, node, neighbour, cost + ssk_route_cost(etx), error));
        }
    }
    return SSK_OK;
}

ssk_status ssk_source_tree_begin(ssk_source_tree *tree, ssk_plan *plan, size_t source,
                                 size_t size_class, ssk_error *error)
{
    if (tree->search == 0) {
        tree->nodes = calloc(plan->network.node_count, sizeof *tree->nodes);
        tree->pending = calloc(plan->network.node_count, sizeof *tree->pending);
    }
    tree->search++;
    if (!tree->nodes || !tree->pending) {
        return SSK_FAIL_MEMORY(error);
    }
    tree->size_class = size_class;
    tree->link_count = 0;
    tree->frontier.count = 0;
    return lower_cost(tree, source, 0, error);
}

/* Of two next hops on cheapest paths, the one nearer the destination wins, and then the name. */
static bool is_better_hop(const ssk_source_tree *tree, const ssk_plan *plan, size_t hop,
                          size_t other)
{
    if (cost_of(tree, hop) != cost_of(tree, other)) {
        return cost_of(tree, hop) > cost_of(tree, other);
    }
    return (uint32_t)plan->nodes[hop].address < (uint32_t)plan->nodes[other].address;
}

ssk_status ssk_source_tree_trace(ssk_source_tree *tree, ssk_plan *plan, size_t destination,
                                 ssk_error *error)
{
    ssk_event nearest;
    while (!is_settled(tree, destination) && ssk_event_queue_pop(&tree->frontier, &nearest)) {
        if (!is_settled(tree, nearest.subject)) {
            SSK_TRY(settle(tree, plan, nearest.subject, error));
        }
    }
    tree->trace++;
    size_t pending_count = 0;
    if (is_settled(tree, destination)) {
        tree->pending[pending_count++] = destination;
    }
    while (pending_count > 0) {
        const size_t hop = tree->pending[--pending_count];
        for (size_t at = tree->nodes[hop].first_link; at > 0; at = tree->links[at - 1].next) {
            const size_t from = tree->links[at - 1].from;
            ssk_tree_node *sender = &tree->nodes[from];
            if (sender->trace != tree->trace) {
                sender->trace = tree->trace;
                sender->label.next_hop = hop;
                tree->pending[pending_count++] = from;
            } else if (is_better_hop(tree, plan, hop, sender->label.next_hop)) {
                sender->label.next_hop = hop;
            }
        }
    }
    return SSK_OK;
}

size_t ssk_source_tree_next_hop(const ssk_source_tree *tree, size_t node)
{
    return tree->nodes[node].trace == tree->trace ? tree->nodes[node].label.next_hop : SSK_NO_NODE;
}

void ssk_source_tree_free(ssk_source_tree *tree)
{
    ssk_event_queue_free(&tree->frontier);
    free(tree->links);
    free(tree->pending);
    free(tree->nodes);
}
