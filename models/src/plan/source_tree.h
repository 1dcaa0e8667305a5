/* The cheapest paths from one source to every node. A source that sends to many nodes needs one
 * such search, in place of one from each destination. Both give the same routes. */
#ifndef SSK_MODELS_SOURCE_TREE_H
#define SSK_MODELS_SOURCE_TREE_H

#include "plan/router.h"

/* A link on a cheapest path, in the list of those that end at one node. */
typedef struct ssk_tree_link {
    size_t from;
    size_t next; /* In the list, plus 1. */
} ssk_tree_link;

typedef struct ssk_tree_node {
    ssk_route_label label; /* Its cost is from the source; its next hop is for the last trace. */
    size_t first_link;     /* Plus 1. */
    uint64_t trace;        /* The last one that met this node. */
} ssk_tree_node;

/* All zeros is a tree without a source. */
typedef struct ssk_source_tree {
    uint64_t search;
    uint64_t trace;
    size_t size_class;
    ssk_tree_node *nodes;
    size_t *pending; /* The nodes that a trace has yet to follow. */
    ssk_tree_link *links;
    size_t link_count;
    size_t link_capacity;
    ssk_event_queue frontier;
} ssk_source_tree;

ssk_status ssk_source_tree_begin(ssk_source_tree *tree, ssk_plan *plan, size_t source,
                                 size_t size_class, ssk_error *error);
/* Finds the way from the source to a destination, whose hops ssk_source_tree_next_hop then gives.
 */
ssk_status ssk_source_tree_trace(ssk_source_tree *tree, ssk_plan *plan, size_t destination,
                                 ssk_error *error);
/* SSK_NO_NODE if there is no way. */
size_t ssk_source_tree_next_hop(const ssk_source_tree *tree, size_t node);
void ssk_source_tree_free(ssk_source_tree *tree);

#endif
