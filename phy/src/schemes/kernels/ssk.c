/* The vector forms of the detector in ../ssk.c. */
#include "schemes/kernels/batch_lanes.h"
#include "simd4.h"

SSK_DECLARE_KERNELS(ssk_batch_kernel, ssk_decide_ssk);

/* The antenna whose estimate is nearest to y. */
static ALWAYS_INLINE uints nearest_of_many(const ssk_batch_csi *csi, floats time, size_t nt,
                                           size_t rows, const floats *y)
{
    ints least = {0};
    uints best = {0};
    /* Two antennas at a time, whose sums do not wait for each other. */
    for (uint32_t t = 0; t < nt; t += 2) {
        floats distance[2] = {{0}, {0}};
        for (size_t row = 0; row < rows; row++) {
            const floats even = y[row] - estimate_at(csi, row * nt + t, time);
            const floats odd = y[row] - estimate_at(csi, row * nt + t + 1, time);
            distance[0] = row ? distance[0] + even * even : even * even;
            distance[1] = row ? distance[1] + odd * odd : odd * odd;
        }
        /* Distances order as their bits do, and comparing those leaves the adders free. */
        for (uint32_t i = 0; i < 2; i++) {
            const ints bits = (ints)distance[i];
            best = t + i ? choose_where_less(bits, least, (uints){0} + t + i, best) : best;
            least = t + i ? lesser(bits, least) : bits;
        }
    }
    return best;
}

#define ROWS_4X2 4

/* The default radio has four antennas and two receivers. For the word s and the noise n, half of
 * |y - h_hat_t|^2 is, but for terms that all antennas t share,
 *
 *     (h_hat_s - h_hat_t) . (h_s - (h_hat_s + h_hat_t) / 2)  +  (h_hat_0 - h_hat_t) . n.
 *
 * The first part is worked out once. It is taken from h_hat_s, so that rounding cannot blur a
 * competitor in a deep fade. */
static void detect_ssk_4x2(ssk_batch batch)
{
    float noiseless[16]; /* Four words for each antenna. */
    for (size_t at = 0; at < 16; at += SSK_LANES) {
        const uints sent = count_from(at) & 3;
        floats sum = {0};
        UNROLL(4)
        for (size_t row = 0; row < ROWS_4X2; row++) {
            const floats own = look_up_four(batch.csi.h_hat + 4 * row, sent);
            const floats gap = own - look_up_four(batch.csi.h_hat + 4 * row, count_from(at) >> 2);
            sum += gap * (look_up_four(batch.h + 4 * row, sent) - own + 0.5F * gap);
        }
        store_floats(noiseless + at, sum);
    }
    ssk_float4 lines[ROWS_4X2];
    UNROLL(4)
    for (size_t row = 0; row < ROWS_4X2; row++) {
        const float *h_hat = batch.csi.h_hat + 4 * row;
        lines[row] = (h_hat[0] - ssk_float4_load(h_hat)) * batch.deviation[row];
    }
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const uints sent = load_uints(batch.sent + first);
        const float *noise =
            batch.noise + first_output(&(ssk_scheme_params){.outputs = ROWS_4X2}, first);
        floats least = look_up_four(noiseless, sent);
        uints best = {0};
        UNROLL(3)
        for (uint32_t t = 1; t < 4; t++) {
            floats distance = look_up_four(noiseless + (size_t)4 * t, sent);
            UNROLL(4)
            for (size_t row = 0; row < ROWS_4X2; row++) {
                distance = multiply_add(splat(lines[row][t]), load_floats(noise + row * SSK_GROUP),
                                        distance);
            }
            best = choose_where_above(least, distance, (uints){0} + t, best);
            least = lesser_floats(distance, least);
        }
        store_uints(batch.decided + first, best);
    }
}

static ALWAYS_INLINE void detect_ssk_sized(ssk_batch batch, size_t rows)
{
    /* A copy, which no store can change, so that the compiler knows its sizes. */
    const size_t nt = batch.scheme->antennas;
    const ssk_scheme_params scheme = {.antennas = nt, .rows = rows, .span = 1, .outputs = rows};
    batch.scheme = &scheme;
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const word_lanes at = word_lanes_at(&batch, first);
        floats y[2 * SSK_MAX_NR];
        UNROLL(4)
        for (size_t row = 0; row < rows; row++) {
            y[row] = path_gain(&batch, row, at.sent, at.time) + noise_at(&batch, &at, row, row);
        }
        store_uints(batch.decided + first,
                    nearest_of_many(&batch.csi, csi_time(&batch.csi, &scheme, first), nt, rows, y));
    }
}

/* With few receivers, loops of known length unroll, and the outputs stay in registers. */
void SSK_KERNEL(ssk_decide_ssk)(const ssk_batch *batch)
{
    const size_t rows = batch->scheme->rows;
    if (batch->csi.slope) {
        detect_ssk_sized(*batch, rows);
    } else if (rows == ROWS_4X2 && batch->scheme->antennas == 4 && !batch->slope) {
        detect_ssk_4x2(*batch);
    } else if (rows == 2) {
        detect_ssk_sized(under_still_estimate(*batch), 2);
    } else if (rows == 4) {
        detect_ssk_sized(under_still_estimate(*batch), 4);
    } else if (rows == 8) {
        detect_ssk_sized(under_still_estimate(*batch), 8);
    } else {
        detect_ssk_sized(under_still_estimate(*batch), rows);
    }
}
