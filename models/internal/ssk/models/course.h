/* Where a node stands, and the course that every mobility model comes down to: straight legs
 * between waypoints. */
#ifndef SSK_MODELS_COURSE_H
#define SSK_MODELS_COURSE_H

#include <ssk/core/error.h>
#include <ssk/core/stream.h>
#include <ssk/models/mobility.h>

SSK_BEGIN_DECLS

/* Where node `index` of `count` stands. A random place depends on the seed and the name alone.
 * The point is NaN if the pattern is unknown, a random one gets no name, or another an index
 * that is not below the count. */
ssk_point ssk_place(const ssk_placement *placement, size_t index, size_t count, uint64_t seed,
                    const char *name);

/* The place of a named node in a random pattern, in one replication. In replication 0 it is that of
 * ssk_place. */
ssk_point ssk_place_at_random(const ssk_placement *placement, ssk_seed seed, const char *name);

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
