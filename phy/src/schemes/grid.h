/* What QAM and Alamouti share: a word is one level on each of several axes, and each axis is
 * decided alone. Axes 2s and 2s + 1 are the real and imaginary parts of symbol s; axis 0 has the
 * top bits. */
#ifndef SSK_GRID_H
#define SSK_GRID_H

#include "schemes/scheme.h"

/* For `span` symbols a word, which share the power of as many antennas. */
void ssk_grid_shape(const ssk_format *format, size_t span, ssk_shape *shape);

static inline uint32_t ssk_grid_levels(const ssk_shape *shape, size_t axis)
{
    return 1U << shape->grid.bits[axis % 2];
}

static inline uint32_t ssk_grid_shift(const ssk_shape *shape, size_t axis)
{
    const uint32_t *bits = shape->grid.bits;
    const uint32_t later_symbols = (uint32_t)(shape->span - 1 - axis / 2);
    return later_symbols * (bits[0] + bits[1]) + (axis % 2 ? 0 : bits[1]);
}

float ssk_grid_amplitude(const ssk_shape *shape, uint32_t word, size_t axis);

/* The word nearest to combined[axis] / energy. */
uint32_t ssk_grid_slice(const ssk_shape *shape, const float *combined, float energy);

/* The clearance when the estimate has this energy, and the combiner's output is off by at most
 * `leak` times a symbol's amplitude. */
float ssk_grid_clearance(const ssk_shape *shape, float energy, float leak);

uint32_t ssk_grid_rival(const ssk_shape *shape, uint32_t sent, size_t k);
size_t ssk_grid_blame(const ssk_shape *shape, uint32_t sent, uint32_t decided);
ssk_status ssk_grid_analyse(const ssk_shape *shape, double noise, double mismatch,
                            struct ssk_analysis *analysis, ssk_error *error);

#endif
