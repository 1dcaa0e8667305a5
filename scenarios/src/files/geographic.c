#include "files/geographic.h"

#include <ssk/core/units.h>

#include <math.h>

/* The WGS 84 ellipsoid: its semi-major axis a, and its flattening f. */
#define EQUATOR_RADIUS_M 6378137.0
#define FLATTENING (1 / 298.257223563)
#define RADIANS_PER_DEGREE (SSK_PI / 180)
/* This far from the centre, the plane shortens a distance by up to 0.3 %. */
#define MAX_RADIUS_M 500e3

/* Points look like degrees if they lie close together, far from [0, 0] for their spread. With less
 * spread than the first, or with digits finer than a millimetre, they are refused as metres. Other
 * points with less than the second get a note. */
#define SPREAD_REFUSED 1
#define SPREAD_NOTED 2
#define OFFSET_PER_SPREAD 5

static ssk_point *point_at(const ssk_point_set *points, size_t index)
{
    return (ssk_point *)((char *)points->first + index * points->stride);
}

static bool has_submillimetre_digits(const ssk_point_set *points)
{
    for (size_t i = 0; i < points->count; i++) {
        const ssk_point *at = point_at(points, i);
        if (fabs(remainder(at->x, 1e-3)) + fabs(remainder(at->y, 1e-3)) > 1e-9) {
            return true;
        }
    }
    return false;
}

static ssk_status check_metres(ssk_point_set *points, ssk_error *error)
{
    ssk_point least = *points->first;
    ssk_point most = least;
    for (size_t i = 1; i < points->count; i++) {
        const ssk_point *at = point_at(points, i);
        least = (ssk_point){fmin(least.x, at->x), fmin(least.y, at->y), 0};
        most = (ssk_point){fmax(most.x, at->x), fmax(most.y, at->y), 0};
    }
    const double spread = fmax(most.x - least.x, most.y - least.y);
    const double largest_x = fmax(-least.x, most.x);
    const double largest_y = fmax(-least.y, most.y);
    const double offset = fmax(largest_x, largest_y);
    const double lesser_offset = fmin(largest_x, largest_y);
    const bool on_the_globe = offset <= 360 && lesser_offset <= 90;
    points->may_be_degrees = on_the_globe && lesser_offset > 0 && spread > 0 &&
                             spread < SPREAD_NOTED && offset > OFFSET_PER_SPREAD * spread;
    if (points->may_be_degrees && offset > 1 &&
        (spread < SPREAD_REFUSED || has_submillimetre_digits(points))) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: x and y look like degrees, and as metres all nodes lie within %.0f "
                        "mm; say `coordinates: lon-lat`, `lat-lon` or `metres`",
                        points->file_name, ceil(1000 * hypot(most.x - least.x, most.y - least.y)));
    }
    return SSK_OK;
}

ssk_status ssk_points_interpret(ssk_point_set *points, ssk_coordinates stated, ssk_error *error)
{
    if (stated == SSK_COORDINATES_AUTO) {
        return check_metres(points, error);
    }
    points->in_degrees = stated != SSK_COORDINATES_METRES;
    for (size_t i = 0; points->in_degrees && i < points->count; i++) {
        ssk_point *at = point_at(points, i);
        if (stated == SSK_COORDINATES_LAT_LON) {
            *at = (ssk_point){at->y, at->x, at->z};
        }
        if (fabs(at->y) > 90 || at->x < -180 || at->x > 360) {
            return SSK_FAIL(error, SSK_INVALID,
                            "%s: latitude %.10g, longitude %.10g is no place in decimal degrees; "
                            "are the two swapped, or metres?",
                            points->file_name, at->y, at->x);
        }
    }
    return SSK_OK;
}

/* n = (cos phi cos lambda, cos phi sin lambda, sin phi), at latitude phi and longitude lambda. */
static ssk_point vertical(double latitude_deg, double longitude_deg)
{
    const double phi = latitude_deg * RADIANS_PER_DEGREE;
    const double lambda = longitude_deg * RADIANS_PER_DEGREE;
    return (ssk_point){cos(phi) * cos(lambda), cos(phi) * sin(lambda), sin(phi)};
}

double ssk_ground_distance_m(ssk_point a, ssk_point b, ssk_coordinates coordinates)
{
    if (coordinates < SSK_COORDINATES_LON_LAT) {
        return hypot(a.x - b.x, a.y - b.y);
    }
    const bool swapped = coordinates == SSK_COORDINATES_LAT_LON;
    const ssk_point up_a = swapped ? vertical(a.x, a.y) : vertical(a.y, a.x);
    const ssk_point up_b = swapped ? vertical(b.x, b.y) : vertical(b.y, b.x);
    return EQUATOR_RADIUS_M * sqrt(ssk_squared_distance(up_a, up_b));
}

/* To x east and y north, or back. */
static ssk_point east_first(ssk_point point, ssk_coordinates coordinates)
{
    return coordinates == SSK_COORDINATES_LAT_LON ? (ssk_point){point.y, point.x, point.z} : point;
}

double ssk_ground_bearing_deg(ssk_point from, ssk_point to, ssk_coordinates coordinates)
{
    from = east_first(from, coordinates);
    to = east_first(to, coordinates);
    const double east = coordinates < SSK_COORDINATES_LON_LAT
                            ? to.x - from.x
                            : remainder(to.x - from.x, 360) * cos(from.y * RADIANS_PER_DEGREE);
    return atan2(east, to.y - from.y) / RADIANS_PER_DEGREE;
}

static double within(double value, double limit)
{
    return fmax(-limit, fmin(value, limit));
}

ssk_point ssk_ground_advance(ssk_point from, double bearing_deg, double distance_m,
                             ssk_coordinates coordinates)
{
    distance_m = within(distance_m, SSK_MAX_COORDINATE_M);
    const double east_m = distance_m * sin(bearing_deg * RADIANS_PER_DEGREE);
    const double north_m = distance_m * cos(bearing_deg * RADIANS_PER_DEGREE);
    if (coordinates < SSK_COORDINATES_LON_LAT) {
        return (ssk_point){within(from.x + east_m, SSK_MAX_COORDINATE_M),
                           within(from.y + north_m, SSK_MAX_COORDINATE_M), from.z};
    }
    const double metres_per_degree = EQUATOR_RADIUS_M * RADIANS_PER_DEGREE;
    ssk_point at = east_first(from, coordinates);
    at.x = remainder(at.x + east_m / metres_per_degree / cos(at.y * RADIANS_PER_DEGREE), 360);
    at.y = within(at.y + north_m / metres_per_degree, 90);
    return east_first(at, coordinates);
}

/* Earth-centred coordinates (ECEF) of the place on the ellipsoid whose vertical is n:
 *
 *     r = N (n_x, n_y, (1 - e^2) n_z),   N = a / sqrt(1 - e^2 sin^2 phi),   e^2 = f (2 - f)
 *
 * See Hofmann-Wellenhof, Lichtenegger and Collins, "GPS: Theory and Practice", on the
 * transformation of coordinates. */
static ssk_point earth_centred(ssk_point n)
{
    const double e2 = FLATTENING * (2 - FLATTENING);
    const double radius = EQUATOR_RADIUS_M / sqrt(1 - e2 * n.z * n.z);
    return (ssk_point){radius * n.x, radius * n.y, radius * (1 - e2) * n.z};
}

void ssk_map_centre_add(ssk_map_centre *centre, const ssk_point_set *points)
{
    for (size_t i = 0; points->in_degrees && i < points->count; i++) {
        const ssk_point n = vertical(point_at(points, i)->y, point_at(points, i)->x);
        centre->sum = (ssk_point){centre->sum.x + n.x, centre->sum.y + n.y, centre->sum.z + n.z};
    }
}

double ssk_map_centre_latitude_deg(const ssk_map_centre *centre)
{
    return atan2(centre->sum.z, hypot(centre->sum.x, centre->sum.y)) / RADIANS_PER_DEGREE;
}

double ssk_map_centre_longitude_deg(const ssk_map_centre *centre)
{
    return atan2(centre->sum.y, centre->sum.x) / RADIANS_PER_DEGREE;
}

static double dot(ssk_point a, ssk_point b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* Onto the plane that touches the ellipsoid at the centre r0, whose axes point east and north:
 *
 *     x = (r - r0) . east,   y = (r - r0) . north */
ssk_status ssk_points_project(const ssk_point_set *points, const ssk_map_centre *centre,
                              ssk_error *error)
{
    const double latitude_deg = ssk_map_centre_latitude_deg(centre);
    const double longitude_deg = ssk_map_centre_longitude_deg(centre);
    const ssk_point origin = earth_centred(vertical(latitude_deg, longitude_deg));
    const ssk_point east = vertical(0, longitude_deg + 90);
    const ssk_point north = vertical(latitude_deg + 90, longitude_deg);
    ssk_point farthest = {0, 0, 0};
    double farthest_m = 0;
    for (size_t i = 0; points->in_degrees && i < points->count; i++) {
        ssk_point *at = point_at(points, i);
        const ssk_point r = earth_centred(vertical(at->y, at->x));
        const ssk_point offset = {r.x - origin.x, r.y - origin.y, r.z - origin.z};
        const double distance_m = sqrt(dot(offset, offset));
        if (distance_m > farthest_m) {
            farthest_m = distance_m;
            farthest = *at;
        }
        *at = (ssk_point){dot(offset, east), dot(offset, north), at->z};
    }
    if (farthest_m > MAX_RADIUS_M) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: latitude %.10g, longitude %.10g is %.0f km from the centre of all "
                        "nodes, but a flat map holds only within %.0f km",
                        points->file_name, farthest.y, farthest.x, farthest_m / 1000,
                        MAX_RADIUS_M / 1000);
    }
    return SSK_OK;
}
