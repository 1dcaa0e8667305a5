/* Movement traces, before any degrees are projected. */
#ifndef SSK_FILES_MOVEMENT_H
#define SSK_FILES_MOVEMENT_H

#include "files/tables.h"

/* Each fills an ssk_node_file. Cooja's trace is a table; the others are read as streams. */
ssk_file_parser ssk_parse_ns2, ssk_parse_bonnmotion, ssk_parse_cooja, ssk_parse_sumo;

/* The last step of each: finds the points and the last time, and takes the points as stated. */
ssk_status ssk_movements_finish(ssk_node_file *movements, const char *file_name,
                                ssk_coordinates stated, ssk_error *error);

/* repeat.c. The waypoints that a node needs to repeat its trace until the duration, or 0 if it
 * needs no new ones. Hold them to SSK_MAX_WAYPOINTS before they are made. */
double ssk_repeated_waypoints(const ssk_mobility *node, double period_s, double duration_s);
ssk_status ssk_repeat_trace(ssk_mobility *node, double period_s, double duration_s,
                            ssk_arena *arena, ssk_error *error);

/* For the formats that give one node's position at one time in each record. */
typedef struct ssk_position_sample {
    size_t node;
    ssk_waypoint waypoint;
} ssk_position_sample;

/* Makes a trace for each node of its samples, in their order. movements->count is set already. */
ssk_status ssk_samples_to_traces(const ssk_position_sample *samples, size_t count, ssk_arena *arena,
                                 ssk_node_file *movements, ssk_error *error);

/* For ns-2 and BonnMotion: reads a number and moves behind it, or stays. */
bool ssk_take_number(const char **at, double *value);

#endif
