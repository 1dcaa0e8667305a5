/* Vehicles and persons that a traffic simulator lists in each of its time steps. */
#ifndef SSK_FILES_TRAFFIC_STEPS_H
#define SSK_FILES_TRAFFIC_STEPS_H

#include "files/movement/movement.h"

#include <ssk/core/map.h>

/* Starts zeroed but for its first five members and the arena of `indices`. */
typedef struct ssk_traffic_steps {
    const char *file_name;
    ssk_arena *arena;
    ssk_arena *scratch;
    ssk_error *error;
    ssk_coordinates coordinates;
    size_t line; /* Of what is being read, for messages. */
    size_t step_count;
    double time_s;   /* Of the latest time step. */
    double step_s;   /* The shortest time between two of them. */
    ssk_map indices; /* From a traveller's key to its index, plus 1. */
    struct ssk_traveller *travellers;
    size_t traveller_count;
    ssk_position_sample *samples;
    size_t sample_count;
    struct ssk_traveller_gap *gaps;
    size_t gap_count;
    size_t jumps;
} ssk_traffic_steps;

/* One traveller in one step. */
typedef struct ssk_sighting {
    const char *id;
    bool is_person;
    ssk_point point;
    double speed;       /* In metres per second; NaN if it is not given. */
    double bearing_deg; /* Clockwise from north; NaN if it is not given. */
} ssk_sighting;

ssk_status ssk_traffic_steps_begin(ssk_traffic_steps *steps, double time_s);
ssk_status ssk_traffic_steps_add(ssk_traffic_steps *steps, const ssk_sighting *sighting);

/* Makes a node of each traveller. Where its sightings break off, it moves on for one step, and is
 * then absent until the next. */
ssk_status ssk_traffic_steps_finish(ssk_traffic_steps *steps, ssk_node_file *movements);

#endif
