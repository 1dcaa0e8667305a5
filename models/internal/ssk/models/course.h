/* Where a node stands, and the course that every mobility model comes down to: straight legs
 * between waypoints. */
#ifndef SSK_MODELS_COURSE_H
#define SSK_MODELS_COURSE_H

#include <ssk/core/error.h>
#include <ssk/core/stream.h>
#include <ssk/models/mobility.h>

SSK_BEGIN_DECLS

/* Where node `index` of `count` stands. A random place depends on the seed and the name alone. */
ssk_point ssk_place(const ssk_placement *placement, size_t index, size_t count, uint64_t seed,
                    const char *name);

/* The place of a named node in a random pattern, in one replication. In replication 0 it is that of
 * ssk_place. */
ssk_point ssk_place_at_random(const ssk_placement *placement, ssk_seed seed, const char *name);

typedef struct ssk_course_point {
    double time_s;
    ssk_point point;
    double travelled_m; /* Up to here, jumps not counted. */
} ssk_course_point;

typedef struct ssk_course {
    ssk_course_point *waypoints;
    size_t count; /* 0 for a node that stands still. */
    size_t capacity;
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

/* From `now_s` on, the node goes straight from where it then is to the destination at the speed, or
 * with a speed of 0 jumps there. Its course before `keep_from_s` may be forgotten. */
ssk_status ssk_course_divert(ssk_course *course, ssk_fix here, double now_s, double keep_from_s,
                             ssk_point destination, double speed, ssk_error *error);

/* From a waypoint to the next, which must exist. A jump has the speed 0. */
double ssk_course_leg_speed(const ssk_course *course, size_t waypoint);
double ssk_course_top_speed(const ssk_course *course);

/* For a course with waypoints. */
ssk_fix ssk_course_at(const ssk_course *course, double time_s);

SSK_END_DECLS
#endif
