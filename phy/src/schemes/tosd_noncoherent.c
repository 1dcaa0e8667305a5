/* TOSD-SSK without pilots. Every antenna has a pulse of its own, so the receiver needs no channel:
 * the pulse whose matched filters hold the most energy wins. That is the square-law detector of
 * orthogonal signals (Proakis and Salehi, Digital Communications, 2008, section 13.4). */
#include "mapper/antenna_index.h"

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_antenna_index_describe(format, scheme);
    scheme->pulses = format->nt;
    scheme->moment = SSK_MOMENT_SINGLE;
}

/* -|y_t|^2, over the receive antennas. */
static float distance(const ssk_scheme_params *scheme, uint32_t word, const float *y)
{
    float minus_energy = 0;
    for (size_t row = 0; row < scheme->rows; row++) {
        minus_energy -= y[word * scheme->rows + row] * y[word * scheme->rows + row];
    }
    return minus_energy;
}

/* The decision boundaries are no planes, so nothing can be thinned. */
static float min_margin(const ssk_scheme_params *scheme, const float *h, const float *h_hat)
{
    (void)scheme;
    (void)h;
    (void)h_hat;
    return 0;
}

/* Antenna t beats antenna q when
 *
 *     |y_q|^2 - |y_t|^2 = Re u* v < 0,  with u = y_q - y_t and v = y_q + y_t.
 *
 * Given H, u and v are independent. Both have the mean h_q, and the noise of two filters. */
static ssk_status error_events(const ssk_scheme_params *scheme, ssk_variances variances,
                               ssk_error_events *events, ssk_error *error)
{
    (void)scheme;
    const ssk_branch branch = {.sign = 1,
                               .mismatch = 2 * variances.noise,
                               .noise = 2 * variances.noise,
                               .level = 1,
                               .energy = 1};
    const ssk_error_event event = {.branches = {branch}, .for_antenna_pairs = true};
    return ssk_error_events_add(events, &event, error);
}

SSK_DECLARE_KERNELS(ssk_batch_kernel, ssk_decide_tosd_noncoherent);
SSK_DECLARE_KERNELS(ssk_soft_kernel, ssk_soft_tosd_noncoherent);

const ssk_scheme_ops ssk_scheme_tosd_noncoherent = {
    .describe = describe,
    .encode = ssk_antenna_index_encode,
    .noncoherent_distance = distance,
    .decide_batch = {SSK_KERNELS(ssk_decide_tosd_noncoherent)},
    .soft_batch = {SSK_KERNELS(ssk_soft_tosd_noncoherent)},
    .min_margin = min_margin,
    .error_events = error_events,
};
