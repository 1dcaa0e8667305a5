/* The two detectors of ../tosd.c, and their soft values. */
#include "schemes/kernels/batch_lanes.h"

SSK_DECLARE_KERNELS(ssk_batch_kernel, ssk_decide_tosd);
SSK_DECLARE_KERNELS(ssk_search_kernel, ssk_soft_tosd);

/* Antenna t changes only its own filter's part of |y - h_hat x|^2, by |g|^2 - 2 Re g* y_t. Without
 * an estimate, -|y_t|^2 stands for that. This is one row's part. */
static inline floats row_distance(bool coherent, const ssk_batch_csi *csi, size_t index,
                                  floats time, floats y)
{
    if (!coherent) {
        return -(y * y);
    }
    const floats g = estimate_at(csi, index, time);
    return g * (g - (y + y));
}

static ALWAYS_INLINE void decide(ssk_batch batch, bool coherent)
{
    const size_t nt = batch.scheme->antennas;
    const size_t rows = batch.scheme->rows;
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const word_lanes at = word_lanes_at(&batch, first);
        floats gain[2 * SSK_MAX_NR];
        for (size_t row = 0; row < rows; row++) {
            gain[row] = path_gain(&batch, row, at.sent, at.time);
        }
        const floats time = csi_time(&batch.csi, batch.scheme, first);
        floats least = splat(INFINITY);
        uints best = {0};
        for (uint32_t t = 0; t < nt; t++) {
            floats distance = {0};
            for (size_t row = 0; row < rows; row++) {
                const floats y = choose_floats(at.sent == t, gain[row], splat(0)) +
                                 noise_at(&batch, &at, t * rows + row, row);
                distance += row_distance(coherent, &batch.csi, row * nt + t, time, y);
            }
            best = choose_where_above(least, distance, (uints){0} + t, best);
            least = lesser_floats(distance, least);
        }
        store_uints(batch.decided + first, best);
    }
}

void SSK_KERNEL(ssk_decide_tosd)(const ssk_batch *batch)
{
    if (batch->scheme->ops->noncoherent_distance) {
        decide(*batch, false);
    } else {
        batch->csi.slope ? decide(*batch, true) : decide(under_still_estimate(*batch), true);
    }
}

void SSK_KERNEL(ssk_soft_tosd)(const ssk_received_batch *batch)
{
    const ssk_scheme_params scheme = batch->codebook->scheme;
    const bool coherent = !scheme.ops->noncoherent_distance;
    for (size_t first = 0; first < batch->words; first += SSK_LANES) {
        const float *outputs = batch->y + first_output(&scheme, first);
        const floats time = csi_time(&batch->csi, &scheme, first);
        least_distances least;
        least_distances_reset(&least, scheme.bits);
        for (uint32_t t = 0; t < scheme.antennas; t++) {
            floats distance = {0};
            for (size_t row = 0; row < scheme.rows; row++, outputs += SSK_GROUP) {
                distance += row_distance(coherent, &batch->csi, row * scheme.antennas + t, time,
                                         load_floats(outputs));
            }
            least_distances_add(&least, scheme.bits, t, distance);
        }
        least_distances_store(&least, scheme.bits, batch, 0, first);
    }
}
