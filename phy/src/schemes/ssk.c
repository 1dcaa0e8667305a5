/* Space shift keying: one antenna sends the common pulse, and its index is the data. If that is
 * antenna q, the receiver gets y = h_q + n, where h_q is column q of H. */
#include "mapper/antenna_index.h"
#include "simd4.h"

#include <float.h>
#include <math.h>

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_antenna_index_describe(format, scheme);
    scheme->needs_distinct_channels = true;
    scheme->is_antenna_index = true;
    scheme->moment = SSK_MOMENT_DIFFERENCE;
    scheme->margin_cost = format->nt * (format->nt <= SSK_MAX_PAIRED_WORDS ? 2 : 16);
}

/* The paper's (6): the t with the least |y - h_hat_t|^2. */
static uint32_t decide(const ssk_scheme_params *scheme, const float *h_hat, const float *y)
{
    uint32_t best = 0;
    float least = INFINITY;
    for (uint32_t t = 0; t < scheme->antennas; t++) {
        float distance = 0;
        for (size_t row = 0; row < scheme->rows; row++) {
            const float difference = y[row] - h_hat[row * scheme->antennas + t];
            distance += difference * difference;
        }
        best = distance < least ? t : best;
        least = distance < least ? distance : least;
    }
    return best;
}

/* The boundary between antennas q and t lies halfway along d = h_hat_t - h_hat_q. The true point
 * h_q is nearer to it than the estimate, by the estimation error's part along d:
 *
 *     margin = (|d|^2 / 2 - Re d* (h_q - h_hat_q)) / |d|,
 *
 * and likewise for h_t. Four values of t are taken at a time. */
static float min_margin(const ssk_scheme_params *scheme, const float *h, const float *h_hat)
{
    const size_t nt = scheme->antennas;
    const ssk_float4 lanes = {0, 1, 2, 3};
    ssk_float4 least = lanes + INFINITY; /* Squared, and negative past a boundary. */
    for (size_t q = 1; q < nt && (q < 4 || ssk_float4_min(least) > 0); q++) {
        for (size_t t = 0; t < q; t += 4) {
            ssk_float4 d_squared = {0};
            ssk_float4 error_q = {0};
            ssk_float4 error_t = {0};
            for (size_t at = 0; at < scheme->rows * nt; at += nt) {
                const ssk_float4 h_hat_t = ssk_float4_load(h_hat + at + t);
                const ssk_float4 d = h_hat_t - h_hat[at + q];
                d_squared += d * d;
                error_q += d * (h[at + q] - h_hat[at + q]);
                error_t -= d * (ssk_float4_load(h + at + t) - h_hat_t);
            }
            const ssk_float4 gap =
                d_squared / 2 - ssk_float4_select(error_q > error_t, error_q, error_t);
            const ssk_float4 squared =
                gap * ssk_float4_select(gap > 0, gap, -gap) / (d_squared + FLT_MIN);
            least = ssk_float4_select((squared < least) & (lanes < (float)(q - t)), squared, least);
        }
    }
    return sqrtf(SSK_MAX(ssk_float4_min(least), 0));
}

/* Antenna t beats antenna q, as in the paper's (9) to (13), when
 *
 *     Re u* v < 0, with u = h_hat_q - h_hat_t and v = 2y - h_hat_q - h_hat_t.
 *
 * Given H, u and v are independent, and both have the mean h_q - h_t. */
static ssk_status error_events(const ssk_scheme_params *scheme, ssk_variances variances,
                               ssk_error_events *events, ssk_error *error)
{
    (void)scheme;
    const ssk_branch branch = {.sign = 1,
                               .mismatch = 2 * variances.mismatch,
                               .noise = 4 * (variances.noise + variances.residual) +
                                        2 * variances.mismatch,
                               .level = 1,
                               .energy = 1};
    const ssk_error_event event = {.branches = {branch}, .for_antenna_pairs = true};
    return ssk_error_events_add(events, &event, error);
}

SSK_DECLARE_KERNELS(ssk_batch_kernel, ssk_decide_ssk);
SSK_DECLARE_KERNELS(ssk_soft_kernel, ssk_soft_ssk);
SSK_DECLARE_KERNELS(ssk_pair_kernel, ssk_pair_margins_ssk);

const ssk_scheme_ops ssk_scheme_ssk = {
    .describe = describe,
    .encode = ssk_antenna_index_encode,
    .decide = decide,
    .decide_batch = {SSK_KERNELS(ssk_decide_ssk)},
    .soft_batch = {SSK_KERNELS(ssk_soft_ssk)},
    .min_margin = min_margin,
    .pair_margins = {SSK_KERNELS(ssk_pair_margins_ssk)},
    .error_events = error_events,
};
