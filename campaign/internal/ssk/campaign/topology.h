/* The nodes and flows that the rows of a run's results stand for. */
#ifndef SSK_CAMPAIGN_TOPOLOGY_H
#define SSK_CAMPAIGN_TOPOLOGY_H

#include <ssk/core/arena.h>
#include <ssk/models/network.h>

typedef struct stored_topology {
    ssk_node *nodes;
    size_t node_count;
    size_t (*flows)[2]; /* From and to, which may be SSK_EVERYONE. */
    size_t flow_count;
    ssk_arena arena;
} stored_topology;

#endif
