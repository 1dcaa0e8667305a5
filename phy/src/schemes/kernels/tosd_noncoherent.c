/* The vector form of the detector in ../tosd_noncoherent.c, and its soft values. */
#include "detector/soft_lanes.h"
#include "schemes/kernels/batch_lanes.h"

SSK_DECLARE_KERNELS(ssk_batch_kernel, ssk_decide_tosd_noncoherent);
SSK_DECLARE_KERNELS(ssk_soft_kernel, ssk_soft_tosd_noncoherent);

void SSK_KERNEL(ssk_decide_tosd_noncoherent)(const ssk_batch *shared)
{
    const ssk_batch batch = *shared;
    const size_t rows = batch.scheme->rows;
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const word_lanes at = word_lanes_at(&batch, first);
        floats gain[2 * SSK_MAX_NR];
        for (size_t row = 0; row < rows; row++) {
            gain[row] = active_antenna_gain(&batch, &at, row);
        }
        floats most = splat(-INFINITY);
        uints best = {0};
        for (uint32_t t = 0; t < batch.scheme->antennas; t++) {
            floats energy = {0};
            for (size_t row = 0; row < rows; row++) {
                const floats y = choose_floats(at.sent == t, gain[row], splat(0)) +
                                 noise_at(&batch, &at, t * rows + row, row);
                energy += y * y;
            }
            best = choose_where_above(energy, most, (uints){0} + t, best);
            most = choose_floats(energy > most, energy, most);
        }
        store_uints(batch.decided + first, best);
    }
}

void SSK_KERNEL(ssk_soft_tosd_noncoherent)(const ssk_soft_batch *batch)
{
    const ssk_scheme_params scheme = batch->codebook->scheme;
    for (size_t first = 0; first < batch->words; first += SSK_LANES) {
        const float *outputs = batch->y + first_output(&scheme, first);
        least_distances least;
        least_distances_reset(&least, scheme.bits);
        for (uint32_t t = 0; t < scheme.antennas; t++) {
            floats minus_energy = {0};
            for (size_t row = 0; row < scheme.rows; row++, outputs += SSK_GROUP) {
                minus_energy -= load_floats(outputs) * load_floats(outputs);
            }
            least_distances_add(&least, scheme.bits, t, minus_energy);
        }
        least_distances_store(&least, scheme.bits, batch, 0, first);
    }
}
