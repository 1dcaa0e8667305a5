/* What node_entries.c reads, and nodes.c builds the nodes from. */
#ifndef SSK_BUILDER_NODE_LIST_H
#define SSK_BUILDER_NODE_LIST_H

#include "builder/builder.h"
#include "files/movement/movement.h"
#include "files/tables.h"

/* An entry's table of positions or its movement trace. Zeroed, it has neither. */
typedef struct ssk_node_file {
    ssk_positions positions;
    ssk_movements movements;
    ssk_point_set points; /* Those of either. */
    double period_s;      /* After which the movements repeat, or 0. */
} ssk_node_file;

/* Both add their faults and notes to the reader. `item` is the entry as it was written. */
void ssk_node_file_read(ssk_reader *reader, const ssk_value *item, const ssk_node_entry *entry,
                        ssk_node_file *result);
/* Turns any degrees into metres from the centre. */
void ssk_node_file_project(ssk_reader *reader, const ssk_value *item, const ssk_node_file *file,
                           const ssk_map_centre *centre);

/* How many waypoints the file's nodes pass within the duration. */
double ssk_node_file_waypoints(const ssk_node_file *file, double duration_s);
/* Repeats the movements until the duration, once they are in metres and within the limit. */
void ssk_node_file_repeat(ssk_reader *reader, const ssk_node_file *file, double duration_s);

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
