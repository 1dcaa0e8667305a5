/* How a node moves. Every model comes down to a course: straight legs between waypoints. */
#ifndef SSK_MODELS_MOBILITY_H
#define SSK_MODELS_MOBILITY_H

#include <ssk/core/error.h>
#include <ssk/core/stream.h>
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

typedef struct ssk_course {
    size_t count; /* 0 for a node that stands still. */
    ssk_waypoint *waypoints;
    double *travelled_m; /* Up to each waypoint, jumps not counted. */
} ssk_course;

/* Where a node is at one time, and how it moves. */
typedef struct ssk_fix {
    ssk_point point;
    ssk_point velocity;
    double travelled_m;
} ssk_fix;

/* Lays out the course until `duration_s`, in at most `most` waypoints. Free it even if this fails.
 */
ssk_status ssk_course_init(ssk_course *course, const ssk_mobility *mobility, ssk_point start,
                           double duration_s, ssk_stream stream, size_t most, ssk_error *error);
void ssk_course_free(ssk_course *course);

/* From a waypoint to the next, which must exist. A jump has the speed 0. */
double ssk_course_leg_speed(const ssk_course *course, size_t waypoint);
double ssk_course_top_speed(const ssk_course *course);

/* The point is NaN for a course without waypoints. */
ssk_fix ssk_course_at(const ssk_course *course, double time_s);

SSK_END_DECLS
#endif
