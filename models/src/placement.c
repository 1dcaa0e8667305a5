/* The places of the nodes of a group. */
#include <ssk/models/course.h>

#include "stream_purpose.h"

#include <ssk/core/stream.h>
#include <ssk/core/units.h>

const char *const ssk_pattern_names[] = {"ring", "line", "grid", "random", NULL};

static ssk_point polar(double radius, double turns)
{
    const double x = cos(2 * SSK_PI * turns);
    const double y = sin(2 * SSK_PI * turns);
    /* A node on an axis should show as 0, not as 1e-15. */
    return (ssk_point){fabs(x) < 1e-12 ? 0 : radius * x, fabs(y) < 1e-12 ? 0 : radius * y, 0};
}

static ssk_point from_origin(const ssk_placement *placement, ssk_point at)
{
    return (ssk_point){placement->origin.x + at.x, placement->origin.y + at.y, placement->origin.z};
}

/* In a disc of radius R, the distance R sqrt(u) with a uniform u gives an even density. */
ssk_point ssk_place_at_random(const ssk_placement *placement, ssk_seed seed, const char *name)
{
    const ssk_key key = {.purpose = SSK_PURPOSE_PLACEMENT, .owner = ssk_hash_text(name)};
    ssk_stream stream = ssk_stream_open(seed, key);
    const double u = ssk_stream_uniform(&stream);
    const double v = ssk_stream_uniform(&stream);
    if (placement->radius_m > 0) {
        return from_origin(placement, polar(placement->radius_m * sqrt(u), v));
    }
    return from_origin(placement, (ssk_point){u * placement->width_m, v * placement->height_m, 0});
}

/* A line is a grid of one row. */
static ssk_point on_grid(const ssk_placement *placement, size_t index, size_t count)
{
    size_t columns = placement->columns;
    if (placement->pattern == SSK_PATTERN_LINE) {
        columns = count;
    } else if (columns == 0) {
        columns = (size_t)ceil(sqrt((double)count));
    }
    const size_t row = index / columns;
    const double row_spacing_m =
        placement->row_spacing_m > 0 ? placement->row_spacing_m : placement->spacing_m;
    return (ssk_point){(double)(index % columns) * placement->spacing_m,
                       (double)row * row_spacing_m, 0};
}

ssk_point ssk_place(const ssk_placement *placement, size_t index, size_t count, uint64_t seed,
                    const char *name)
{
    if (placement->pattern == SSK_PATTERN_RANDOM) {
        return ssk_place_at_random(placement, (ssk_seed){seed, 0}, name);
    }
    return from_origin(placement, placement->pattern == SSK_PATTERN_RING
                                      ? polar(placement->radius_m, (double)index / (double)count)
                                      : on_grid(placement, index, count));
}
