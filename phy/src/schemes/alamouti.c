/* Alamouti's code: two antennas send (s1, s2), then (-s2*, s1*), at half the power each. */
#include "schemes/grid.h"

#include <math.h>

static void shape_of(const ssk_format *format, ssk_shape *shape)
{
    ssk_grid_shape(format, 2, shape);
}

static size_t encode(const ssk_shape *shape, uint32_t word, ssk_term *terms)
{
    float s[4];
    for (size_t axis = 0; axis < 4; axis++) {
        s[axis] = ssk_grid_amplitude(shape, word, axis);
    }
    terms[0] = (ssk_term){.symbol = 0, .antenna = 0, .re = s[0], .im = s[1]};
    terms[1] = (ssk_term){.symbol = 0, .antenna = 1, .re = s[2], .im = s[3]};
    terms[2] = (ssk_term){.symbol = 1, .antenna = 0, .re = -s[2], .im = s[3]};
    terms[3] = (ssk_term){.symbol = 1, .antenna = 1, .re = s[0], .im = -s[1]};
    return 4;
}

/* Forms g1* y1 + g2 y2* and g2* y1 - g1 y2*, and returns |g1|^2 + |g2|^2. */
static float combine(const ssk_shape *shape, const float *estimate, const float *first,
                     const float *second, size_t stride, float *combined)
{
    float energy = 0;
    combined[0] = combined[1] = combined[2] = combined[3] = 0;
    for (size_t row = 0; row < shape->rows; row += 2) {
        const float *g = estimate + 2 * row; /* Re g1, Re g2, Im g1, Im g2. */
        const float y[4] = {first[row * stride], first[(row + 1) * stride], second[row * stride],
                            second[(row + 1) * stride]};
        combined[0] += g[0] * y[0] + g[2] * y[1] + g[1] * y[2] + g[3] * y[3];
        combined[1] += g[0] * y[1] - g[2] * y[0] + g[3] * y[2] - g[1] * y[3];
        combined[2] += g[1] * y[0] + g[3] * y[1] - g[0] * y[2] - g[2] * y[3];
        combined[3] += g[1] * y[1] - g[3] * y[0] - g[2] * y[2] + g[0] * y[3];
        energy += g[0] * g[0] + g[1] * g[1] + g[2] * g[2] + g[3] * g[3];
    }
    return energy;
}

static uint32_t decide(const ssk_shape *shape, const float *estimate, const float *outputs)
{
    float combined[4];
    const float energy = combine(shape, estimate, outputs, outputs + shape->rows, 1, combined);
    return ssk_grid_slice(shape, combined, energy);
}

/* The channel itself is what s1 = 1, s2 = 0 would give. Its combination shows the error in a
 * symbol's own gain, and how much of the other symbol leaks in. */
static float clearance(const ssk_shape *shape, const float *channel, const float *estimate)
{
    float gain[4];
    const float energy = combine(shape, estimate, channel, channel + 1, 2, gain);
    const float loss = gain[0] - energy;
    const float leak =
        sqrtf(loss * loss + gain[1] * gain[1]) + sqrtf(gain[2] * gain[2] + gain[3] * gain[3]);
    return ssk_grid_clearance(shape, energy, leak);
}

const ssk_scheme_ops ssk_scheme_alamouti = {
    .has_order = true,
    .kernel = SSK_KERNEL_ALAMOUTI,
    .shape = shape_of,
    .encode = encode,
    .decide = decide,
    .rival = ssk_grid_rival,
    .blame = ssk_grid_blame,
    .clearance = clearance,
    .analyse = ssk_grid_analyse,
};
