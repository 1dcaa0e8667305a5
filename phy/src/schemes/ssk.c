/* Space shift keying: one antenna sends the common pulse, and its index is the data. If that is
 * antenna q, the receiver gets y = h_q + n, where h_q is column q of H. */
#include "mapper/antenna_index.h"

#include <math.h>

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_antenna_index_describe(format, scheme);
    scheme->needs_distinct_channels = true;
    scheme->is_antenna_index = true;
    scheme->moment = SSK_MOMENT_DIFFERENCE;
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
SSK_DECLARE_KERNELS(ssk_pair_kernel, ssk_pair_margins_ssk);

const ssk_scheme_ops ssk_scheme_ssk = {
    .describe = describe,
    .encode = ssk_antenna_index_encode,
    .decide = decide,
    .decide_batch = {SSK_KERNELS(ssk_decide_ssk)},
    .pair_margins = {SSK_KERNELS(ssk_pair_margins_ssk)},
    .error_events = error_events,
};
