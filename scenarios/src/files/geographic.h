/* Positions in longitude and latitude, and their projection to metres. */
#ifndef SSK_FILES_GEOGRAPHIC_H
#define SSK_FILES_GEOGRAPHIC_H

#include <ssk/models/network.h>

/* What a file's x and y are, as the key `coordinates` says it. */
typedef enum ssk_coordinates {
    SSK_COORDINATES_AUTO,
    SSK_COORDINATES_METRES,
    SSK_COORDINATES_LON_LAT,
    SSK_COORDINATES_LAT_LON,
} ssk_coordinates;

/* The points of one file, which may be members of larger structs such as waypoints. */
typedef struct ssk_point_set {
    const char *file_name;
    ssk_point *first;
    size_t count;
    size_t stride;       /* In bytes. */
    bool in_degrees;     /* x is the longitude and y the latitude, until they are projected. */
    bool may_be_degrees; /* They are taken as metres, but that deserves a note. */
} ssk_point_set;

/* Takes the points as what they are stated to be, and checks the range of degrees. Under AUTO they
 * are metres, and are refused if they look like degrees. */
ssk_status ssk_points_interpret(ssk_point_set *points, ssk_coordinates stated, ssk_error *error);

/* Between two points as a file gives them, without their heights. Degrees count on a sphere, which
 * is within 1 %. */
double ssk_ground_distance_m(ssk_point a, ssk_point b, ssk_coordinates coordinates);

/* A bearing is in degrees, clockwise from north or from the y axis. In degrees of the globe, these
 * two hold for short ways, to within 1 %. An advance ends at the edge of the map. */
double ssk_ground_bearing_deg(ssk_point from, ssk_point to, ssk_coordinates coordinates);
ssk_point ssk_ground_advance(ssk_point from, double bearing_deg, double distance_m,
                             ssk_coordinates coordinates);

/* The centre of points on the globe: the sum of their verticals, as unit vectors from the Earth's
 * centre. Unlike a mean of degrees, it holds across the antimeridian and the poles. Starts zeroed.
 */
typedef struct ssk_map_centre {
    ssk_point sum;
} ssk_map_centre;

/* Both do nothing to points in metres. */
void ssk_map_centre_add(ssk_map_centre *centre, const ssk_point_set *points);
/* x becomes metres east of the centre, and y north. z stays. */
ssk_status ssk_points_project(const ssk_point_set *points, const ssk_map_centre *centre,
                              ssk_error *error);

double ssk_map_centre_latitude_deg(const ssk_map_centre *centre);
double ssk_map_centre_longitude_deg(const ssk_map_centre *centre);

#endif
