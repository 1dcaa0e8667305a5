/* The mapper and the slicer of a QAM constellation, one word in each lane. */
#ifndef SSK_CONSTELLATION_LANES_H
#define SSK_CONSTELLATION_LANES_H

#include "detector/soft_lanes.h"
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

/* |h_hat|^2, over all paths. */
static inline float estimated_energy(const ssk_scheme_params *scheme, const float *h_hat)
{
    float energy = 0;
    for (size_t i = 0; i < scheme->rows * scheme->antennas; i++) {
        energy += h_hat[i] * h_hat[i];
    }
    return energy;
}

/* What turns a combiner's output into steps of the constellation. */
static inline float slicer_scale(const ssk_batch *batch)
{
    const float energy = estimated_energy(batch->scheme, batch->h_hat);
    return 1 / (2 * batch->scheme->constellation.half_distance * energy);
}

/* So many entries of h_hat from `index` on, for the words from `first` on. Adds their squares to
 * `energy`. */
static ALWAYS_INLINE void load_estimates(const ssk_soft_batch *batch, size_t first, size_t index,
                                         size_t count, floats *g, floats *energy)
{
    const float span = (float)batch->codebook->scheme.span;
    const floats time = batch->offset + to_floats(count_from(first)) * span;
    for (size_t i = 0; i < count; i++) {
        g[i] = splat(batch->h_hat[index + i]);
        if (batch->slope) {
            g[i] += time * batch->slope[index + i];
        }
        *energy += g[i] * g[i];
    }
}

/* The soft values of one axis's bits, from the combiner's output z. Its amplitude a adds
 * a (energy a - 2 z) to |y - h_hat x|^2, whatever the other axes hold. */
static inline void store_soft_axis(const ssk_soft_batch *batch, size_t first, size_t axis, floats z,
                                   floats energy)
{
    const ssk_scheme_params *scheme = &batch->codebook->scheme;
    const size_t bits = scheme->constellation.bits[axis % 2];
    const uint32_t shift = ssk_constellation_shift(scheme, axis);
    const uint32_t levels = ssk_constellation_levels(scheme, axis);
    least_distances least;
    least_distances_reset(&least, bits);
    for (uint32_t level = 0; level < levels; level++) {
        const float a =
            ((float)(2 * level + 1) - (float)levels) * scheme->constellation.half_distance;
        least_distances_add(&least, bits, ssk_label_of(scheme, level << shift) >> shift,
                            a * (energy * a - (z + z)));
    }
    least_distances_store(&least, bits, batch, shift, first);
}

#endif
