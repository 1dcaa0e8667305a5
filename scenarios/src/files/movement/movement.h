/* Movement traces, before any degrees are projected. */
#ifndef SSK_FILES_MOVEMENT_H
#define SSK_FILES_MOVEMENT_H

#include "files/geographic.h"
#include "files/input.h"

/* A trace for each node. A number that the file leaves out has an empty one. */
typedef struct ssk_movements {
    size_t count;
    ssk_mobility *nodes;
    const char **ids; /* NULL, unless the file names its nodes. */
} ssk_movements;

typedef struct ssk_movement_trace {
    ssk_movements movements;
    ssk_point_set points;        /* Those of all waypoints. */
    ssk_coordinates coordinates; /* What the key of that name says, or else the file. */
    double end_s;                /* The file's last time. */
    size_t jumps;                /* Steps that are too long for the speed that the file gives. */
    const char *unused;          /* NULL, or a column of numbers that is not read. */
} ssk_movement_trace;

/* Each fills a trace that is zeroed but for its `coordinates`, and of its `points` at most
 * `may_be_degrees`. The waypoints of all nodes lie in one array. Cooja's is a table; the others are
 * read as streams. */
typedef ssk_status ssk_movement_parser(ssk_input *input, ssk_arena *arena,
                                       ssk_movement_trace *result, ssk_error *error);
ssk_movement_parser ssk_parse_ns2;
ssk_movement_parser ssk_parse_bonnmotion;
ssk_movement_parser ssk_parse_cooja;
ssk_movement_parser ssk_parse_sumo;

ssk_status ssk_read_movement_trace(ssk_input *input, ssk_movement_parser *parse,
                                   ssk_coordinates stated, ssk_arena *arena,
                                   ssk_movement_trace *trace, ssk_error *error);

/* Gives a trace nodes of its own, and if it is in degrees waypoints too, which may be changed. */
ssk_status ssk_movement_trace_unshare(ssk_movement_trace *trace, ssk_arena *arena,
                                      ssk_error *error);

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
                                 ssk_movements *movements, ssk_error *error);

/* For ns-2 and BonnMotion: reads a number and moves behind it, or stays. */
bool ssk_take_number(const char **at, double *value);

#endif
