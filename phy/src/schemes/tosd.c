/* Time-orthogonal signal design SSK: every antenna has a pulse, and a matched filter, of its own.
 * If antenna q sends, filter q gets y_q = h_q + n_q, and every other filter only noise.
 *
 * So without pilots the receiver needs no channel: the pulse whose matched filters hold the most
 * energy wins. That is the square-law detector of orthogonal signals (Proakis and Salehi, Digital
 * Communications, 2008, section 13.4). */
#include "mapper/antenna_index.h"

#include <math.h>

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_antenna_index_describe(format, scheme);
    scheme->pulses = format->nt;
    scheme->moment = ssk_format_is_noncoherent(format) ? SSK_MOMENT_SINGLE : SSK_MOMENT_PAIR;
    scheme->margin_cost = 8;
}

/* The decision metric of the paper's (21), Re h_hat_t* y - |h_hat_t|^2 / 2, for a y whose rows lie
 * `stride` apart. */
static float metric(const ssk_scheme_params *scheme, const float *h_hat, size_t t, const float *y,
                    size_t stride)
{
    float sum = 0;
    for (size_t row = 0; row < scheme->rows; row++) {
        const float path = h_hat[row * scheme->antennas + t];
        sum += path * (y[row * stride] - path / 2);
    }
    return sum;
}

/* Let antenna q have the noiseless metric A and the estimated energy B = |h_hat_q|^2. Against a
 * competitor of estimated energy x,
 *
 *     margin = (A + x/2) / sqrt(B + x).
 *
 * That is least at x = 2 (A - B), or else at the weakest competitor. */
static float min_margin(const ssk_scheme_params *scheme, const float *h, const float *h_hat)
{
    if (scheme->ops->noncoherent_distance) {
        return 0; /* Its decision boundaries are no planes, so nothing can be thinned. */
    }
    const size_t nt = scheme->antennas;
    float energies[SSK_MAX_NT];
    float weakest = INFINITY;
    float second_weakest = INFINITY;
    for (size_t t = 0; t < nt; t++) {
        energies[t] = 2 * metric(scheme, h_hat, t, h_hat + t, nt);
        second_weakest = fminf(second_weakest, fmaxf(weakest, energies[t]));
        weakest = fminf(weakest, energies[t]);
    }
    float least = INFINITY;
    for (size_t q = 0; q < nt; q++) {
        const float a = metric(scheme, h_hat, q, h + q, nt);
        const float weakest_other = energies[q] > weakest ? weakest : second_weakest;
        const float x = fmaxf(2 * (a - energies[q]), weakest_other);
        if (a + x / 2 <= 0) {
            return 0;
        }
        least = fminf(least, (a + x / 2) / sqrtf(energies[q] + x));
    }
    return least;
}

/* Antenna t beats antenna q when its metric is the greater, although its filter holds only noise:
 * the paper's (23) to (26). */
static ssk_status error_events(const ssk_scheme_params *scheme, ssk_variances variances,
                               ssk_error_events *events, ssk_error *error)
{
    (void)scheme;
    const ssk_branch sent = {.sign = 1,
                             .mismatch = variances.mismatch,
                             .noise = variances.noise + variances.residual,
                             .level = 1,
                             .energy = 1,
                             .threshold = 0.5};
    const ssk_branch silent = {
        .sign = -1, .mismatch = variances.mismatch, .noise = variances.noise, .threshold = 0.5};
    const ssk_error_event event = {.branches = {sent, silent}, .for_antenna_pairs = true};
    return ssk_error_events_add(events, &event, error);
}

/* -|y_t|^2, over the receive antennas. */
static float noncoherent_distance(const ssk_scheme_params *scheme, uint32_t word, const float *y)
{
    float minus_energy = 0;
    for (size_t row = 0; row < scheme->rows; row++) {
        minus_energy -= y[word * scheme->rows + row] * y[word * scheme->rows + row];
    }
    return minus_energy;
}

/* Without pilots, antenna t beats antenna q when
 *
 *     |y_q|^2 - |y_t|^2 = Re u* v < 0,  with u = y_q - y_t and v = y_q + y_t.
 *
 * Given H, u and v are independent. Both have the mean h_q, and the noise of two filters. */
static ssk_status noncoherent_error_events(const ssk_scheme_params *scheme, ssk_variances variances,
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

SSK_DECLARE_KERNELS(ssk_batch_kernel, ssk_decide_tosd);
SSK_DECLARE_KERNELS(ssk_search_kernel, ssk_soft_tosd);

static const ssk_scheme_ops *variant(const ssk_format *format)
{
    static const ssk_scheme_ops noncoherent = {
        .describe = describe,
        .encode = ssk_antenna_index_encode,
        .noncoherent_distance = noncoherent_distance,
        .decide_batch = {SSK_KERNELS(ssk_decide_tosd)},
        .soft_batch = {SSK_KERNELS(ssk_soft_tosd)},
        .min_margin = min_margin,
        .error_events = noncoherent_error_events,
    };
    return ssk_format_is_noncoherent(format) ? &noncoherent : NULL;
}

const ssk_scheme_ops ssk_scheme_tosd = {
    .describe = describe,
    .encode = ssk_antenna_index_encode,
    .variant = variant,
    .decide_batch = {SSK_KERNELS(ssk_decide_tosd)},
    .soft_batch = {SSK_KERNELS(ssk_soft_tosd)},
    .min_margin = min_margin,
    .error_events = error_events,
};
