/* Rectangular QAM from one antenna, with maximal-ratio combining. */
#include "schemes/grid.h"

#include <math.h>

static void shape_of(const ssk_format *format, ssk_shape *shape)
{
    ssk_grid_shape(format, 1, shape);
}

static size_t encode(const ssk_shape *shape, uint32_t word, ssk_term *terms)
{
    terms[0] = (ssk_term){.re = ssk_grid_amplitude(shape, word, 0),
                          .im = ssk_grid_amplitude(shape, word, 1)};
    return 1;
}

/* Forms g* y, and returns |g|^2. */
static float combine(const ssk_shape *shape, const float *g, const float *y, float *combined)
{
    float energy = 0;
    combined[0] = combined[1] = 0;
    for (size_t row = 0; row < shape->rows; row += 2) {
        combined[0] += g[row] * y[row] + g[row + 1] * y[row + 1];
        combined[1] += g[row] * y[row + 1] - g[row + 1] * y[row];
        energy += g[row] * g[row] + g[row + 1] * g[row + 1];
    }
    return energy;
}

static uint32_t decide(const ssk_shape *shape, const float *estimate, const float *outputs)
{
    float combined[2];
    const float energy = combine(shape, estimate, outputs, combined);
    return ssk_grid_slice(shape, combined, energy);
}

static float clearance(const ssk_shape *shape, const float *channel, const float *estimate)
{
    float gain[2];
    const float energy = combine(shape, estimate, channel, gain);
    const float loss = gain[0] - energy;
    return ssk_grid_clearance(shape, energy, sqrtf(loss * loss + gain[1] * gain[1]));
}

const ssk_scheme_ops ssk_scheme_qam = {
    .has_order = true,
    .kernel = SSK_KERNEL_QAM,
    .shape = shape_of,
    .encode = encode,
    .decide = decide,
    .rival = ssk_grid_rival,
    .blame = ssk_grid_blame,
    .clearance = clearance,
    .analyse = ssk_grid_analyse,
};
