/* Turns each mobility model into a course of straight legs, and finds a node on its course. */
#include <ssk/models/course.h>

#include "rules.h"

#include <ssk/core/array.h>
#include <ssk/models/radio.h>

#include <math.h>
#include <stdlib.h>

/* A shorter leg is a jump, since its speed might overflow. */
#define SHORTEST_LEG_S 1e-100

typedef struct course_builder {
    ssk_course *course;
    size_t capacity;
    size_t most;
} course_builder;

static ssk_status add_waypoint(course_builder *builder, double time_s, ssk_point point,
                               ssk_error *error)
{
    ssk_course *course = builder->course;
    if (course->count >= builder->most) {
        return SSK_FAIL(error, SSK_INVALID, "the nodes' movement takes more than %d waypoints",
                        SSK_MAX_WAYPOINTS);
    }
    if (!(fabs(point.x) + fabs(point.y) + fabs(point.z) <= 3 * SSK_MAX_COORDINATE_M) ||
        !isfinite(time_s) ||
        (course->count > 0 && time_s < course->waypoints[course->count - 1].time_s)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a node must move forward in time, and stay within %g m",
                        SSK_MAX_COORDINATE_M);
    }
    if (course->count > 0 &&
        time_s - course->waypoints[course->count - 1].time_s < SHORTEST_LEG_S) {
        time_s = course->waypoints[course->count - 1].time_s;
    }
    SSK_TRY(SSK_RESERVE(course->waypoints, builder->capacity, course->count + 1, error));
    course->waypoints[course->count++] = (ssk_waypoint){time_s, point};
    return SSK_OK;
}

/* The random waypoint model (Johnson and Maltz, "Dynamic source routing in ad hoc wireless
 * networks", 1996), at the height of the start. */
static ssk_status add_random_waypoints(course_builder *builder, const ssk_mobility *mobility,
                                       ssk_point at, double duration_s, ssk_stream *stream,
                                       ssk_error *error)
{
    if (!(mobility->min_speed > 0 && mobility->max_speed >= mobility->min_speed &&
          mobility->pause_s >= 0 && mobility->width_m >= 0 && mobility->height_m >= 0 &&
          mobility->width_m + mobility->height_m > 0)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "random waypoints need an area, and speeds with 0 < min <= max");
    }
    if (mobility->max_speed > SSK_LIGHT_M_PER_S) {
        return SSK_FAIL(error, SSK_INVALID, "a node cannot be faster than light");
    }
    double time_s = 0;
    SSK_TRY(add_waypoint(builder, time_s, at, error));
    while (time_s < duration_s) {
        ssk_point goal = at;
        goal.x = mobility->corner.x + mobility->width_m * ssk_stream_uniform(stream);
        goal.y = mobility->corner.y + mobility->height_m * ssk_stream_uniform(stream);
        const double speed = mobility->min_speed + (mobility->max_speed - mobility->min_speed) *
                                                       ssk_stream_uniform(stream);
        time_s += sqrt(ssk_squared_distance(at, goal)) / speed;
        at = goal;
        SSK_TRY(add_waypoint(builder, time_s, at, error));
        if (mobility->pause_s > 0) {
            time_s += mobility->pause_s;
            SSK_TRY(add_waypoint(builder, time_s, at, error));
        }
    }
    return SSK_OK;
}

static ssk_point advance(ssk_point from, ssk_point velocity, double time_s)
{
    return (ssk_point){from.x + velocity.x * time_s, from.y + velocity.y * time_s,
                       from.z + velocity.z * time_s};
}

static ssk_status check_mobility(const ssk_mobility *mobility, double duration_s, ssk_error *error)
{
    const bool stays = mobility->present_until_s == 0;
    const ssk_rule rules[] = {
        {(unsigned)mobility->model <= SSK_MOBILITY_TRACE, "a node has an unknown mobility model"},
        {duration_s >= 0 && duration_s < INFINITY,
         "a node's course needs a finite duration from 0 s on"},
        {mobility->model != SSK_MOBILITY_TRACE || mobility->trace || mobility->trace_count == 0,
         "a node's trace counts waypoints, but lists none"},
        {mobility->present_from_s >= 0 &&
             (stays || mobility->present_until_s > mobility->present_from_s),
         "a node must appear at 0 s or later, and leave after it appears"},
    };
    return ssk_check_rules(rules, SSK_COUNT(rules), error);
}

ssk_status ssk_course_init(ssk_course *course, const ssk_mobility *mobility, ssk_point start,
                           double duration_s, ssk_stream stream, size_t most, ssk_error *error)
{
    *course = (ssk_course){0};
    SSK_TRY(check_mobility(mobility, duration_s, error));
    course_builder builder = {course, 0, SSK_MIN(most, SSK_MAX_WAYPOINTS)};
    if (mobility->model == SSK_MOBILITY_VELOCITY) {
        SSK_TRY(add_waypoint(&builder, 0, start, error));
        SSK_TRY(add_waypoint(&builder, duration_s, advance(start, mobility->velocity, duration_s),
                             error));
    } else if (mobility->model == SSK_MOBILITY_RANDOM_WAYPOINT) {
        SSK_TRY(add_random_waypoints(&builder, mobility, start, duration_s, &stream, error));
    }
    for (size_t i = 0; mobility->model == SSK_MOBILITY_TRACE && i < mobility->trace_count; i++) {
        SSK_TRY(add_waypoint(&builder, mobility->trace[i].time_s, mobility->trace[i].point, error));
        if (mobility->trace[i].time_s > duration_s) {
            break;
        }
    }
    if (course->count == 0) {
        return SSK_OK;
    }
    course->travelled_m = calloc(course->count, sizeof *course->travelled_m);
    if (!course->travelled_m) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t i = 1; i < course->count; i++) {
        const ssk_waypoint *leg = &course->waypoints[i - 1];
        const double length = sqrt(ssk_squared_distance(leg[0].point, leg[1].point));
        course->travelled_m[i] =
            course->travelled_m[i - 1] + (leg[1].time_s > leg[0].time_s ? length : 0);
    }
    return SSK_OK;
}

void ssk_course_free(ssk_course *course)
{
    free(course->waypoints);
    free(course->travelled_m);
    *course = (ssk_course){0};
}

double ssk_course_leg_speed(const ssk_course *course, size_t waypoint)
{
    const ssk_waypoint *leg = &course->waypoints[waypoint];
    const double *travelled_m = &course->travelled_m[waypoint];
    const double time_s = leg[1].time_s - leg[0].time_s;
    return time_s > 0 ? (travelled_m[1] - travelled_m[0]) / time_s : 0;
}

double ssk_course_top_speed(const ssk_course *course)
{
    double top_speed = 0;
    for (size_t i = 0; i + 1 < course->count; i++) {
        top_speed = fmax(top_speed, ssk_course_leg_speed(course, i));
    }
    return top_speed;
}

ssk_fix ssk_course_at(const ssk_course *course, double time_s)
{
    if (course->count == 0) {
        return (ssk_fix){.point = {NAN, NAN, NAN}};
    }
    /* A binary search for the last waypoint at or before the time. */
    size_t last = 0;
    for (size_t count = course->count; count > 1; count -= count / 2) {
        last += course->waypoints[last + count / 2].time_s <= time_s ? count / 2 : 0;
    }
    const ssk_waypoint *leg = &course->waypoints[last];
    const double *travelled = &course->travelled_m[last];
    if (last + 1 == course->count || time_s < leg->time_s) {
        return (ssk_fix){leg->point, {0, 0, 0}, *travelled};
    }
    const double rate = 1 / (leg[1].time_s - leg[0].time_s);
    const double elapsed = time_s - leg->time_s;
    const ssk_point velocity = {(leg[1].point.x - leg->point.x) * rate,
                                (leg[1].point.y - leg->point.y) * rate,
                                (leg[1].point.z - leg->point.z) * rate};
    return (ssk_fix){advance(leg->point, velocity, elapsed), velocity,
                     travelled[0] + (travelled[1] - travelled[0]) * rate * elapsed};
}
