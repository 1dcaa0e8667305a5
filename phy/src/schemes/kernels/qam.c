/* The vector form of the detector in ../qam.c, and its soft values. */
#include "schemes/kernels/constellation_lanes.h"

SSK_DECLARE_KERNELS(ssk_batch_kernel, ssk_decide_qam);
SSK_DECLARE_KERNELS(ssk_soft_kernel, ssk_soft_qam);

/* Adds one receive antenna's g* y to z. */
static ALWAYS_INLINE void combine(const floats *g, floats re, floats im, floats *z)
{
    z[0] += g[0] * re + g[1] * im;
    z[1] += g[0] * im - g[1] * re;
}

void SSK_KERNEL(ssk_decide_qam)(const ssk_batch *shared)
{
    const ssk_batch batch = *shared;
    const ssk_scheme_params scheme = *batch.scheme;
    const float scale = slicer_scale(&batch);
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const word_lanes at = word_lanes_at(&batch, first);
        const floats s[2] = {amplitude(&scheme, at.sent, 0), amplitude(&scheme, at.sent, 1)};
        floats z[2] = {{0}, {0}};
        for (size_t row = 0; row < scheme.rows; row += 2) {
            const floats h[2] = {gain_at(&batch, row, at.time), gain_at(&batch, row + 1, at.time)};
            const floats re = h[0] * s[0] - h[1] * s[1] + noise_at(&batch, &at, row, row);
            const floats im = h[0] * s[1] + h[1] * s[0] + noise_at(&batch, &at, row + 1, row);
            const floats g[2] = {splat(batch.h_hat[row]), splat(batch.h_hat[row + 1])};
            combine(g, re, im, z);
        }
        store_uints(batch.decided + first,
                    slice(&scheme, z[0] * scale, 0) | slice(&scheme, z[1] * scale, 1));
    }
}

void SSK_KERNEL(ssk_soft_qam)(const ssk_soft_batch *batch)
{
    const ssk_scheme_params *scheme = &batch->codebook->scheme;
    for (size_t first = 0; first < batch->words; first += SSK_LANES) {
        floats energy = {0};
        const float *y = batch->y + first_output(scheme, first);
        floats z[2] = {{0}, {0}};
        for (size_t row = 0; row < scheme->rows; row += 2) {
            floats g[2];
            load_estimates(batch, first, row, 2, g, &energy);
            combine(g, load_floats(y + row * SSK_GROUP), load_floats(y + (row + 1) * SSK_GROUP), z);
        }
        store_soft_axis(batch, first, 0, z[0], energy);
        store_soft_axis(batch, first, 1, z[1], energy);
    }
}
