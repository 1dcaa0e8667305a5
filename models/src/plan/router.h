/* The search for shortest paths. */
#ifndef SSK_PLAN_ROUTER_H
#define SSK_PLAN_ROUTER_H

#include "plan/internal.h"
#include "plan/islands.h"

#include <ssk/core/event_queue.h>

/* What a transmission in each mode counts for in ETX, worked out when first needed. */
typedef struct ssk_mode_weights {
    double *values;
    size_t count;
    size_t capacity;
    ssk_map places; /* By a radio class and a size class, the place of its first mode's, plus 1. */
} ssk_mode_weights;

/* Costs are whole multiples of this ETX, so that their sums are exact and ties are ties. */
#define SSK_ROUTE_COST_UNIT 1e-6

static inline int64_t ssk_route_cost(double etx)
{
    return llround(etx / SSK_ROUTE_COST_UNIT);
}

/* What Dijkstra's algorithm knows of one node. */
typedef struct ssk_route_label {
    uint64_t search; /* The last one that reached this node. The rest is of that search. */
    int64_t cost;
    size_t next_hop;
    bool settled; /* The cost is final. */
} ssk_route_label;

/* Size classes lie at least an eighth apart, so this is enough for 1 byte to SSK_MAX_BYTES. */
#define SSK_MAX_SIZE_CLASSES 160

typedef struct ssk_router {
    /* The routes hold from the first time, which is -1 if there are none, until the second. */
    int64_t epoch_ns;
    int64_t epoch_end_ns;
    ssk_map next_hops; /* By node and target, the next hop plus 2. */
    ssk_islands islands;
    ssk_mode_weights mode_weights;
    size_t payload_bytes[SSK_MAX_SIZE_CLASSES]; /* The largest of each size class. */

    /* The search in hand. A target is a destination together with a size class. */
    uint64_t search;
    size_t target;
    ssk_route_label *labels;
    ssk_event_queue frontier;

    /* For reports of progress. */
    double share_by_tree; /* Of the flows: those that a search from their source has routed. */
    size_t target_count;
    size_t targets_done;
    size_t settled_count;
} ssk_router;

/* etx.c. For the router's epoch. Infinite for a link that delivers nothing. */
ssk_status ssk_plan_etx(ssk_plan *plan, size_t from, size_t to, size_t size_class, double *etx,
                        ssk_error *error);

/* dijkstra.c */
ssk_status ssk_plan_shortest_hop(ssk_plan *plan, size_t flow, size_t node, int64_t now_ns,
                                 size_t *next, ssk_error *error);
void ssk_router_destroy(ssk_router *router);

#endif
