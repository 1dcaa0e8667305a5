/* The nodes and flows that the rows of a run's results stand for. The store holds them as
 *
 *     {"nodes":[["name",x,y,z],...],"flows":[[from,to],...]}
 *
 * where a broadcast goes to the node -1. */
#ifndef APP_TOPOLOGY_H
#define APP_TOPOLOGY_H

#include <ssk/scenarios/study.h>

typedef struct stored_topology {
    ssk_node *nodes;
    size_t node_count;
    size_t (*flows)[2];
    size_t flow_count;
    ssk_arena arena;
} stored_topology;

void topology_key(const ssk_network *network, char *key);
/* From malloc, or NULL if memory runs out. */
char *topology_pack(const ssk_network *network);
ssk_status topology_unpack(const char *text, stored_topology *topology, ssk_error *error);

#endif
