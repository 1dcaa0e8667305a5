#include <ssk/models/placement.h>

#include "purpose.h"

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

static ssk_point scatter(const ssk_placement *placement, uint64_t seed, const char *name)
{
    const ssk_key key = {.purpose = SSK_PURPOSE_PLACEMENT, .owner = ssk_hash_text(name)};
    ssk_stream stream = ssk_stream_open((ssk_seed){seed, 0}, key);
    const double u = ssk_stream_uniform(&stream);
    const double v = ssk_stream_uniform(&stream);
    return placement->radius_m > 0
               ? polar(placement->radius_m * sqrt(u), v)
               : (ssk_point){u * placement->width_m, v * placement->height_m, 0};
}

ssk_point ssk_place(const ssk_placement *placement, size_t index, size_t count, uint64_t seed,
                    const char *name)
{
    ssk_point at = {0, 0, 0};
    if (placement->pattern == SSK_PATTERN_RING) {
        at = polar(placement->radius_m, (double)index / (double)count);
    } else if (placement->pattern == SSK_PATTERN_RANDOM) {
        at = scatter(placement, seed, name);
    } else {
        size_t columns =
            placement->columns ? placement->columns : (size_t)ceil(sqrt((double)count));
        columns = placement->pattern == SSK_PATTERN_LINE ? count : columns;
        const size_t row = index / columns;
        at.x = (double)(index % columns) * placement->spacing_m;
        at.y = (double)row *
               (placement->row_spacing_m > 0 ? placement->row_spacing_m : placement->spacing_m);
    }
    return (ssk_point){placement->origin.x + at.x, placement->origin.y + at.y, placement->origin.z};
}
