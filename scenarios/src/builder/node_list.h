/* What node_entries.c reads, and nodes.c builds the nodes from. */
#ifndef SSK_BUILDER_NODE_LIST_H
#define SSK_BUILDER_NODE_LIST_H

#include "builder/builder.h"
#include "files/movement/movement.h"

/* One entry of `nodes`. A faulty one stays zeroed. */
typedef struct ssk_node_group {
    ssk_node prototype;          /* The single node, or what the members share. */
    size_t members;              /* 0 for a single node. */
    const ssk_placement *layout; /* Of members. */
    ssk_node_file *file;         /* NULL, or its table of positions or its movement trace. */
    double period_s;             /* After which the movements repeat, or 0. */
} node_group;

/* Both add their faults and notes to the reader. `item` is the entry as it was written. */
void ssk_node_file_read(ssk_reader *reader, const ssk_value *item, const ssk_node_entry *entry,
                        node_group *group);
/* Turns any degrees into metres from the centre. */
void ssk_node_file_project(ssk_reader *reader, const ssk_value *item, const ssk_node_file *file,
                           const ssk_map_centre *centre);

/* How many waypoints the nodes of a group's trace pass within the duration. */
double ssk_node_file_waypoints(const node_group *group, double duration_s);

#endif
