/* How many waypoints the random waypoint model makes. */
#include "builder/builder.h"

#include <math.h>

/* The mean distance between two random points of a rectangle. */
static double mean_leg_m(double width_m, double height_m)
{
    const double length = fmax(width_m, height_m);
    const double r = fmin(width_m, height_m) / length;
    if (!(r > 1e-3)) {
        return length / 3;
    }
    const double d = hypot(1, r);
    return length / 15 *
           (r * r * r + 1 / (r * r) + d * (3 - r * r - 1 / (r * r)) +
            2.5 * (r * r * asinh(1 / r) + asinh(r) / r));
}

double ssk_expected_waypoints(const ssk_mobility *mobility, double duration_s)
{
    /* For a speed v that is uniform on [v1, v2], E[1/v] = ln(v2 / v1) / (v2 - v1). */
    const double span = mobility->max_speed - mobility->min_speed;
    const double s_per_m =
        span > 0 ? log1p(span / mobility->min_speed) / span : 1 / mobility->min_speed;
    const double leg_s =
        mean_leg_m(mobility->width_m, mobility->height_m) * s_per_m + mobility->pause_s;
    const double legs = leg_s > 0 ? duration_s / leg_s + 0.5 : 0;
    return 1 + (mobility->pause_s > 0 ? 2 : 1) * legs;
}
