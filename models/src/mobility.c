/* Turns each mobility model into a course of straight legs, and finds a node on its course. */
#include <ssk/models/course.h>

#include "rules.h"

#include <ssk/core/array.h>
#include <ssk/models/radio.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A shorter leg is a jump, since its speed might overflow. */
#define SHORTEST_LEG_S 1e-100

static ssk_status append(ssk_course *course, ssk_course_point waypoint, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(course->waypoints, course->capacity, course->count + 1, error));
    course->waypoints[course->count++] = waypoint;
    return SSK_OK;
}

/* Adds a leg from the last waypoint. */
static ssk_status append_leg(ssk_course *course, double time_s, ssk_point point, ssk_error *error)
{
    const ssk_course_point last = course->waypoints[course->count - 1];
    if (time_s - last.time_s < SHORTEST_LEG_S) {
        return append(course, (ssk_course_point){last.time_s, point, last.travelled_m}, error);
    }
    const double length_m = sqrt(ssk_squared_distance(last.point, point));
    return append(course, (ssk_course_point){time_s, point, last.travelled_m + length_m}, error);
}

static ssk_status add_waypoint(ssk_course *course, size_t most, double time_s, ssk_point point,
                               ssk_error *error)
{
    if (course->count >= most) {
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
    return course->count > 0 ? append_leg(course, time_s, point, error)
                             : append(course, (ssk_course_point){time_s, point, 0}, error);
}

/* The random waypoint model (Johnson and Maltz, "Dynamic source routing in ad hoc wireless
 * networks", 1996), at the height of the start. */
static ssk_status add_random_waypoints(ssk_course *course, size_t most,
                                       const ssk_mobility *mobility, ssk_point at,
                                       double duration_s, ssk_stream *stream, ssk_error *error)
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
    SSK_TRY(add_waypoint(course, most, time_s, at, error));
    while (time_s < duration_s) {
        ssk_point goal = at;
        goal.x = mobility->corner.x + mobility->width_m * ssk_stream_uniform(stream);
        goal.y = mobility->corner.y + mobility->height_m * ssk_stream_uniform(stream);
        const double speed = mobility->min_speed + (mobility->max_speed - mobility->min_speed) *
                                                       ssk_stream_uniform(stream);
        time_s += sqrt(ssk_squared_distance(at, goal)) / speed;
        at = goal;
        SSK_TRY(add_waypoint(course, most, time_s, at, error));
        if (mobility->pause_s > 0) {
            time_s += mobility->pause_s;
            SSK_TRY(add_waypoint(course, most, time_s, at, error));
        }
    }
    return SSK_OK;
}

static ssk_point advance(ssk_point from, ssk_point velocity, double time_s)
{
    return (ssk_point){from.x + velocity.x * time_s, from.y + velocity.y * time_s,
                       from.z + velocity.z * time_s};
}

static ssk_status check_mobility(const ssk_mobility *mobility, ssk_error *error)
{
    const bool stays = mobility->present_until_s == 0;
    const ssk_rule rules[] = {
        {(unsigned)mobility->model <= SSK_MOBILITY_TRACE, "a node has an unknown mobility model"},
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
    SSK_TRY(check_mobility(mobility, error));
    if (mobility->model == SSK_MOBILITY_VELOCITY) {
        SSK_TRY(add_waypoint(course, most, 0, start, error));
        SSK_TRY(add_waypoint(course, most, duration_s,
                             advance(start, mobility->velocity, duration_s), error));
    } else if (mobility->model == SSK_MOBILITY_RANDOM_WAYPOINT) {
        SSK_TRY(add_random_waypoints(course, most, mobility, start, duration_s, &stream, error));
    }
    for (size_t i = 0; mobility->model == SSK_MOBILITY_TRACE && i < mobility->trace_count; i++) {
        SSK_TRY(
            add_waypoint(course, most, mobility->trace[i].time_s, mobility->trace[i].point, error));
        if (mobility->trace[i].time_s > duration_s) {
            break;
        }
    }
    return SSK_OK;
}

void ssk_course_free(ssk_course *course)
{
    free(course->waypoints);
    *course = (ssk_course){0};
}

/* The early waypoints go in batches, so that the others are seldom copied. */
ssk_status ssk_course_divert(ssk_course *course, ssk_fix here, double now_s, double keep_from_s,
                             ssk_point destination, double speed, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(course->waypoints, course->capacity, course->count + 2, error));
    while (course->count > 0 && course->waypoints[course->count - 1].time_s > now_s) {
        course->count--;
    }
    const size_t half = course->count / 2;
    if (half > 0 && course->waypoints[half].time_s < keep_from_s) {
        course->count -= half;
        memmove(course->waypoints, course->waypoints + half,
                course->count * sizeof *course->waypoints);
    }
    course->waypoints[course->count++] = (ssk_course_point){now_s, here.point, here.travelled_m};
    const double distance_m = sqrt(ssk_squared_distance(here.point, destination));
    /* The limit keeps the time of a crawl finite. */
    const double travel_s = speed > 0 ? fmin(distance_m / speed, 1e100) : 0;
    return append_leg(course, now_s + travel_s, destination, error);
}

double ssk_course_leg_speed(const ssk_course *course, size_t waypoint)
{
    const ssk_course_point *leg = &course->waypoints[waypoint];
    const double time_s = leg[1].time_s - leg[0].time_s;
    return time_s > 0 ? (leg[1].travelled_m - leg[0].travelled_m) / time_s : 0;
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
    /* A binary search for the last waypoint at or before the time. */
    size_t last = 0;
    for (size_t count = course->count; count > 1; count -= count / 2) {
        last += course->waypoints[last + count / 2].time_s <= time_s ? count / 2 : 0;
    }
    const ssk_course_point *leg = &course->waypoints[last];
    if (last + 1 == course->count || time_s < leg->time_s) {
        return (ssk_fix){leg->point, {0, 0, 0}, leg->travelled_m};
    }
    const double rate = 1 / (leg[1].time_s - leg[0].time_s);
    const double elapsed = time_s - leg->time_s;
    const ssk_point velocity = {(leg[1].point.x - leg->point.x) * rate,
                                (leg[1].point.y - leg->point.y) * rate,
                                (leg[1].point.z - leg->point.z) * rate};
    return (ssk_fix){advance(leg->point, velocity, elapsed), velocity,
                     leg[0].travelled_m +
                         (leg[1].travelled_m - leg[0].travelled_m) * rate * elapsed};
}
