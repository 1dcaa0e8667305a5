/* The paths with the least sum of ETX between one node, the root, and the others, by Dijkstra's
 * algorithm. A search goes only as far as it is asked to, and can go on from there.
 *
 * Each link's cost has a tiny share, keyed by the names of its ends, that breaks ties. So two nodes
 * have one cheapest path, whichever end the search starts from and whatever was asked before. */
#ifndef SSK_PLAN_DIJKSTRA_H
#define SSK_PLAN_DIJKSTRA_H

#include "plan/etx.h"

#include <ssk/core/event_queue.h>

typedef struct ssk_search_root {
    size_t node;
    size_t size_class;
    bool is_source; /* The paths start there. Otherwise they end there. */
} ssk_search_root;

/* What the algorithm knows of one node. */
typedef struct ssk_route_label {
    uint64_t search; /* The last one that reached this node. The rest is of that search. */
    int64_t cost;
    uint32_t towards_root; /* The neighbour on its path. */
    bool is_settled;       /* The cost is final. */
} ssk_route_label;

typedef struct ssk_route_link {
    size_t neighbour; /* SSK_NO_NODE ends a node's list. */
    int64_t cost;
} ssk_route_link;

typedef struct ssk_route_search {
    ssk_etx_meter meter;
    uint64_t number; /* Counts the searches, from 1. */
    ssk_search_root root;
    ssk_route_label *labels;
    ssk_event_queue frontier;
    size_t *settled; /* The nodes that this search has settled. */
    size_t settled_count;
    /* The links of the nodes that several searches of this epoch have settled. */
    ssk_route_link *links;
    size_t link_count;
    size_t link_capacity;
    ssk_map link_places; /* By a node as a root, that of its first link plus 2, or 1 without. */
} ssk_route_search;

/* It fits 32 bits. */
static inline uint64_t ssk_root_key(ssk_search_root root)
{
    return (root.node * SSK_MAX_SIZE_CLASSES + root.size_class) * 2 + root.is_source;
}

/* Free it even if this fails. */
ssk_status ssk_route_search_init(ssk_route_search *search, ssk_plan *plan, ssk_error *error);
void ssk_route_search_free(ssk_route_search *search);

/* Turns to the links of the epoch that starts then. */
void ssk_route_search_begin_epoch(ssk_route_search *search, int64_t from_ns);
ssk_status ssk_route_search_begin(ssk_route_search *search, ssk_search_root root, ssk_error *error);
/* Goes on until the node's path is known, or no node is left. */
ssk_status ssk_route_search_reach(ssk_route_search *search, size_t node, bool *is_reached,
                                  ssk_error *error);

/* Whether a link costs less than two hops can, and so is a cheapest path. */
ssk_status ssk_is_best_as_one_hop(ssk_route_search *search, size_t from, size_t to,
                                  size_t size_class, bool *is_best, ssk_error *error);

#endif
