/* For the formats that give one node's position at one time in each record. */
#ifndef SSK_FILES_SAMPLES_H
#define SSK_FILES_SAMPLES_H

#include "files/movement/movement.h"

typedef struct ssk_position_sample {
    size_t node;
    ssk_waypoint waypoint;
} ssk_position_sample;

/* Makes a trace for each node of its samples, in their order. movements->count is set already. */
ssk_status ssk_samples_to_traces(const ssk_position_sample *samples, size_t count, ssk_arena *arena,
                                 ssk_movements *movements, ssk_error *error);

#endif
