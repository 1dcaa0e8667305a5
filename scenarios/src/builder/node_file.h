/* The table of positions or the movement trace of an entry of `nodes`. */
#ifndef SSK_BUILDER_NODE_FILE_H
#define SSK_BUILDER_NODE_FILE_H

#include "files/movement/movement.h"
#include "files/tables.h"
#include "reader.h"

/* Zeroed, the entry has no file. */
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

#endif
