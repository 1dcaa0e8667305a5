/* What node_entries.c reads, and nodes.c builds the nodes from. */
#ifndef SSK_BUILDER_NODE_LIST_H
#define SSK_BUILDER_NODE_LIST_H

#include "builder/builder.h"
#include "builder/node_file.h"

/* One entry of `nodes`. */
typedef struct node_group {
    ssk_node_entry entry;
    ssk_node_file file;
    ssk_node prototype; /* The single node, or what the members share. */
    size_t item;        /* Its place in `nodes`. */
    size_t first;       /* The index of its first node. */
} node_group;

/* All entries, between reading them and building their nodes. */
typedef struct ssk_node_list {
    size_t count;
    ssk_node *singles; /* By their entry's place in `nodes`. */
    node_group *groups;
    size_t group_count;
    size_t group_capacity;
    size_t members;
    ssk_radio_set radios;
    double waypoints;
    size_t unplaced; /* Nodes without a position. */
    bool full;       /* The limit of nodes was passed. */
} node_list;

#endif
