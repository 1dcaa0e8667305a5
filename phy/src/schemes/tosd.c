/* Time-orthogonal signal design SSK: every antenna has a pulse, and a matched filter, of its own.
 * If antenna q sends, filter q gets y_q = h_q + n_q, and every other filter only noise. */
#include "mapper/antenna_index.h"

#include <math.h>

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_antenna_index_describe(format, scheme);
    scheme->pulses = format->nt;
    scheme->moment = SSK_MOMENT_PAIR;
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

static uint32_t decide(const ssk_scheme_params *scheme, const float *h_hat, const float *y)
{
    uint32_t best = 0;
    float most = -INFINITY;
    for (uint32_t t = 0; t < scheme->antennas; t++) {
        const float value = metric(scheme, h_hat, t, y + t * scheme->rows, 1);
        best = value > most ? t : best;
        most = value > most ? value : most;
    }
    return best;
}

/* Let antenna q have the noiseless metric A and the estimated energy B = |h_hat_q|^2. Against a
 * competitor of estimated energy x,
 *
 *     margin = (A + x/2) / sqrt(B + x).
 *
 * That is least at x = 2 (A - B), or else at the weakest competitor. */
static float min_margin(const ssk_scheme_params *scheme, const float *h, const float *h_hat)
{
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

static const ssk_scheme_ops *variant(const ssk_format *format)
{
    return ssk_format_is_noncoherent(format) ? &ssk_scheme_tosd_noncoherent : NULL;
}

SSK_DECLARE_KERNELS(ssk_batch_kernel, ssk_decide_tosd);
SSK_DECLARE_KERNELS(ssk_soft_kernel, ssk_soft_tosd);

const ssk_scheme_ops ssk_scheme_tosd = {
    .describe = describe,
    .encode = ssk_antenna_index_encode,
    .variant = variant,
    .decide = decide,
    .decide_batch = {SSK_KERNELS(ssk_decide_tosd)},
    .soft_batch = {SSK_KERNELS(ssk_soft_tosd)},
    .min_margin = min_margin,
    .error_events = error_events,
};
