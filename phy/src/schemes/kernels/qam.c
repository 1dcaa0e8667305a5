/* The vector form of the detector in ../qam.c. */
#include "schemes/kernels/constellation_lanes.h"

SSK_DECLARE_KERNELS(ssk_batch_kernel, ssk_decide_qam);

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
            const float *g = batch.h_hat + row;
            z[0] += g[0] * re + g[1] * im;
            z[1] += g[0] * im - g[1] * re;
        }
        store_uints(batch.decided + first,
                    slice(&scheme, z[0] * scale, 0) | slice(&scheme, z[1] * scale, 1));
    }
}
