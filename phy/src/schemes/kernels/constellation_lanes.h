/* The mapper and the slicer of a QAM constellation, one word in each lane. */
#ifndef SSK_CONSTELLATION_LANES_H
#define SSK_CONSTELLATION_LANES_H

#include "mapper/constellation.h"
#include "schemes/kernels/batch_lanes.h"

static inline floats amplitude(const ssk_scheme_params *scheme, uints word, size_t axis)
{
    const uint32_t top = ssk_constellation_levels(scheme, axis) - 1;
    const floats level = to_floats((word >> ssk_constellation_shift(scheme, axis)) & top);
    return (level + level - (float)top) * scheme->constellation.half_distance;
}

static inline uints slice(const ssk_scheme_params *scheme, floats scaled, size_t axis)
{
    const float levels = (float)ssk_constellation_levels(scheme, axis);
    const floats place = scaled + levels / 2;
    const floats capped = choose_floats(place < levels - 1, place, splat(levels - 1));
    return to_uints(choose_floats(place > 0, capped, splat(0)))
           << ssk_constellation_shift(scheme, axis);
}

/* What turns a combiner's output into steps of the constellation. */
static inline float slicer_scale(const ssk_batch *batch)
{
    float energy = 0;
    for (size_t i = 0; i < batch->scheme->rows * batch->scheme->antennas; i++) {
        energy += batch->h_hat[i] * batch->h_hat[i];
    }
    return 1 / (2 * batch->scheme->constellation.half_distance * energy);
}

#endif
