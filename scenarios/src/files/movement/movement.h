/* Movement traces, before any degrees are projected. */
#ifndef SSK_FILES_MOVEMENT_H
#define SSK_FILES_MOVEMENT_H

#include "files/geographic.h"

typedef struct ssk_movement_trace {
    ssk_movements movements;
    ssk_point_set points;        /* Those of all waypoints. */
    ssk_coordinates coordinates; /* What the file itself says of them. */
    size_t nodes_with_gaps;      /* Missing from some time steps between their first and last. */
} ssk_movement_trace;

/* Each fills a zeroed trace, but for its `points`. The waypoints of all nodes lie in one array. */
typedef ssk_status ssk_movement_parser(const ssk_file *file, ssk_arena *arena,
                                       ssk_movement_trace *result, ssk_error *error);
ssk_movement_parser ssk_parse_ns2;
ssk_movement_parser ssk_parse_bonnmotion;
ssk_movement_parser ssk_parse_cooja;
ssk_movement_parser ssk_parse_sumo;

ssk_status ssk_read_movement_trace(const ssk_file *file, ssk_movement_parser *parse,
                                   ssk_coordinates stated, ssk_arena *arena,
                                   ssk_movement_trace *trace, ssk_error *error);

#endif
