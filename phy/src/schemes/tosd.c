/* Time-orthogonal signal design SSK: every antenna has a pulse, and a matched filter, of its own.
 */
#include "analysis/event.h"
#include "schemes/keyed.h"

#include <math.h>

static void shape_of(const ssk_format *format, ssk_shape *shape)
{
    ssk_keyed_shape(format, shape);
    shape->pulses = format->nt;
    shape->moment = SSK_MOMENT_PAIR;
    shape->clearance_cost = 8;
}

/* Re g* y - |g|^2 / 2, for antenna t's estimate g and a y whose rows lie `stride` apart. */
static float metric(const ssk_shape *shape, const float *estimate, size_t t, const float *y,
                    size_t stride)
{
    float sum = 0;
    for (size_t row = 0; row < shape->rows; row++) {
        const float g = estimate[row * shape->antennas + t];
        sum += g * (y[row * stride] - g / 2);
    }
    return sum;
}

static uint32_t decide(const ssk_shape *shape, const float *estimate, const float *outputs)
{
    uint32_t best = 0;
    float most = -INFINITY;
    for (uint32_t t = 0; t < shape->antennas; t++) {
        const float value = metric(shape, estimate, t, outputs + t * shape->rows, 1);
        best = value > most ? t : best;
        most = value > most ? value : most;
    }
    return best;
}

/* Sent with metric A and estimated energy B, q clears a rival of estimated energy x by
 * (A + x/2) / sqrt(B + x). That is least at x = 2(A - B), or else at the weakest rival. */
static float clearance(const ssk_shape *shape, const float *channel, const float *estimate)
{
    const size_t nt = shape->antennas;
    float energies[SSK_MAX_NT];
    float weakest = INFINITY;
    float second = INFINITY;
    for (size_t t = 0; t < nt; t++) {
        energies[t] = 2 * metric(shape, estimate, t, estimate + t, nt);
        second = fminf(second, fmaxf(weakest, energies[t]));
        weakest = fminf(weakest, energies[t]);
    }
    float least = INFINITY;
    for (size_t q = 0; q < nt; q++) {
        const float own = metric(shape, estimate, q, channel + q, nt);
        const float x = fmaxf(2 * (own - energies[q]), energies[q] > weakest ? weakest : second);
        if (own + x / 2 <= 0) {
            return 0;
        }
        least = fminf(least, (own + x / 2) / sqrtf(energies[q] + x));
    }
    return least;
}

/* q loses to t when its metric is below that of t, whose filter holds only noise. */
static ssk_status analyse(const ssk_shape *shape, double noise, double mismatch,
                          ssk_analysis *analysis, ssk_error *error)
{
    const ssk_branch sent = {
        .sign = 1, .mismatch = mismatch, .noise = noise, .level = 1, .energy = 1, .threshold = 0.5};
    const ssk_branch silent = {.sign = -1, .mismatch = mismatch, .noise = noise, .threshold = 0.5};
    const ssk_error_event event = {.moment = shape->moment, .branches = {sent, silent}};
    return ssk_analysis_add_pairs(analysis, &event, error);
}

const ssk_scheme_ops ssk_scheme_tosd = {
    .kernel = SSK_KERNEL_TOSD,
    .shape = shape_of,
    .encode = ssk_keyed_encode,
    .decide = decide,
    .rival = ssk_keyed_rival,
    .blame = ssk_keyed_blame,
    .clearance = clearance,
    .analyse = analyse,
};
