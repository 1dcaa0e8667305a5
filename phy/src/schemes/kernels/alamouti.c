/* The vector form of the detector in ../alamouti.c, and its soft values. */
#include "schemes/kernels/constellation_lanes.h"

SSK_DECLARE_KERNELS(ssk_batch_kernel, ssk_decide_alamouti);
SSK_DECLARE_KERNELS(ssk_soft_kernel, ssk_soft_alamouti);

/* What one receive antenna gets in one symbol, when the two antennas send x[0..1] and x[2..3]. */
static inline void receive_pair(const ssk_batch *batch, const word_lanes *at, size_t symbol,
                                size_t row, const floats *x, floats *y)
{
    floats h[4]; /* Re h1, Re h2, Im h1, Im h2. */
    for (size_t i = 0; i < 4; i++) {
        h[i] = gain_at(batch, 2 * row + i, at->time + (float)symbol);
    }
    const size_t output = symbol * batch->scheme->rows + row;
    y[0] = h[0] * x[0] - h[2] * x[1] + h[1] * x[2] - h[3] * x[3] + noise_at(batch, at, output, row);
    y[1] = h[0] * x[1] + h[2] * x[0] + h[1] * x[3] + h[3] * x[2] +
           noise_at(batch, at, output + 1, row);
}

/* Adds one receive antenna's part to the combiner's four outputs. */
static ALWAYS_INLINE void combine(const floats *g, const floats *y, floats *z)
{
    z[0] += g[0] * y[0] + g[2] * y[1] + g[1] * y[2] + g[3] * y[3];
    z[1] += g[0] * y[1] - g[2] * y[0] + g[3] * y[2] - g[1] * y[3];
    z[2] += g[1] * y[0] + g[3] * y[1] - g[0] * y[2] - g[2] * y[3];
    z[3] += g[1] * y[1] - g[3] * y[0] - g[2] * y[2] + g[0] * y[3];
}

void SSK_KERNEL(ssk_decide_alamouti)(const ssk_batch *shared)
{
    const ssk_batch batch = *shared;
    const ssk_scheme_params scheme = *batch.scheme;
    const float scale = slicer_scale(&batch);
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const word_lanes at = word_lanes_at(&batch, first);
        floats s[4];
        for (size_t axis = 0; axis < 4; axis++) {
            s[axis] = amplitude(&scheme, at.sent, axis);
        }
        const floats turned[4] = {-s[2], s[3], s[0], -s[1]};
        floats z[4] = {{0}, {0}, {0}, {0}};
        for (size_t row = 0; row < scheme.rows; row += 2) {
            floats y[4];
            receive_pair(&batch, &at, 0, row, s, y);
            receive_pair(&batch, &at, 1, row, turned, y + 2);
            const float *h_hat = batch.h_hat + 2 * row;
            const floats g[4] = {splat(h_hat[0]), splat(h_hat[1]), splat(h_hat[2]),
                                 splat(h_hat[3])};
            combine(g, y, z);
        }
        uints word = {0};
        for (size_t axis = 0; axis < 4; axis++) {
            word |= slice(&scheme, z[axis] * scale, axis);
        }
        store_uints(batch.decided + first, word);
    }
}

void SSK_KERNEL(ssk_soft_alamouti)(const ssk_soft_batch *batch)
{
    const ssk_scheme_params *scheme = &batch->codebook->scheme;
    for (size_t first = 0; first < batch->words; first += SSK_LANES) {
        floats energy = {0};
        floats z[4] = {{0}, {0}, {0}, {0}};
        for (size_t row = 0; row < scheme->rows; row += 2) {
            const float *one = batch->y + first_output(scheme, first) + row * SSK_GROUP;
            const float *two = one + scheme->rows * SSK_GROUP;
            const floats y[4] = {load_floats(one), load_floats(one + SSK_GROUP), load_floats(two),
                                 load_floats(two + SSK_GROUP)};
            floats g[4];
            load_estimates(batch, first, 2 * row, 4, g, &energy);
            combine(g, y, z);
        }
        for (size_t axis = 0; axis < 4; axis++) {
            store_soft_axis(batch, first, axis, z[axis], energy);
        }
    }
}
