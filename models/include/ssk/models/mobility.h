/* How a node moves. */
#ifndef SSK_MODELS_MOBILITY_H
#define SSK_MODELS_MOBILITY_H

#include <ssk/models/placement.h>

SSK_BEGIN_DECLS

/* Of all nodes of a run together. */
#define SSK_MAX_WAYPOINTS 20000000

typedef enum ssk_mobility_model {
    SSK_MOBILITY_STATIC,
    SSK_MOBILITY_VELOCITY,
    /* Walks to a uniform point at a uniform speed, pauses, and repeats. */
    SSK_MOBILITY_RANDOM_WAYPOINT,
    SSK_MOBILITY_TRACE,
} ssk_mobility_model;

/* Two waypoints at one time are a jump. Before the first and after the last, the node stands still.
 */
typedef struct ssk_waypoint {
    double time_s;
    ssk_point point;
} ssk_waypoint;

/* From the first time until just before the second. */
typedef struct ssk_time_span {
    double from_s;
    double until_s;
} ssk_time_span;

/* Zeroed, the node stands still. */
typedef struct ssk_mobility {
    ssk_mobility_model model;
    ssk_point velocity;
    ssk_point corner; /* Of the random waypoints' area: its least x and y. */
    double width_m;
    double height_m;
    double min_speed; /* In metres per second. */
    double max_speed;
    double pause_s;
    const ssk_waypoint *trace; /* The caller's, in order of time. */
    size_t trace_count;
    /* Under any model, the node is in the network from the first time until just before the second.
     * At other times it makes no packets, neither sends nor hears, and is no relay. A
     * present_until_s of 0 means that it never leaves. */
    double present_from_s;
    double present_until_s;
    /* Times in between at which it is absent all the same. The caller's, in order and apart. */
    const ssk_time_span *absences;
    size_t absence_count;
} ssk_mobility;

SSK_END_DECLS
#endif
