/* Rectangular QAM from one antenna: y = h s + n. Maximum likelihood comes down to maximal-ratio
 * combining, and slicing each axis. */
#include "mapper/constellation.h"
#include "mapper/points.h"

#include <math.h>

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_constellation_describe(format, 1, scheme);
}

static void encode(const ssk_format *format, const ssk_scheme_params *scheme, uint32_t word,
                   ssk_precise_term *terms)
{
    terms[0].value = ssk_point_of(format, ssk_label_of(scheme, word), 0, 1);
}

/* PSK has no axes to slice, and is left to the generic detector. */
static void describe_psk(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_describe_vector(scheme, 1, ssk_point_bits(format), 1);
}

static const ssk_scheme_ops *variant(const ssk_format *format)
{
    static const ssk_scheme_ops psk = {.describe = describe_psk, .encode = encode};
    return format->constellation == SSK_CONSTELLATION_PSK ? &psk : NULL;
}

/* Maximal-ratio combining: forms h_hat* y, and returns |h_hat|^2. */
static float combine(const ssk_scheme_params *scheme, const float *h_hat, const float *y,
                     float *combined)
{
    float energy = 0;
    combined[0] = combined[1] = 0;
    for (size_t row = 0; row < scheme->rows; row += 2) {
        combined[0] += h_hat[row] * y[row] + h_hat[row + 1] * y[row + 1];
        combined[1] += h_hat[row] * y[row + 1] - h_hat[row + 1] * y[row];
        energy += h_hat[row] * h_hat[row] + h_hat[row + 1] * h_hat[row + 1];
    }
    return energy;
}

static uint32_t decide(const ssk_scheme_params *scheme, const float *h_hat, const float *y)
{
    float combined[2];
    const float energy = combine(scheme, h_hat, y, combined);
    return ssk_constellation_slice(scheme, combined, energy);
}

/* Without noise the combiner gives (h_hat* h) s, where the slicer expects |h_hat|^2 s. */
static float min_margin(const ssk_scheme_params *scheme, const float *h, const float *h_hat)
{
    float gain[2];
    const float energy = combine(scheme, h_hat, h, gain);
    const float loss = gain[0] - energy;
    return ssk_constellation_margin(scheme, energy, sqrtf(loss * loss + gain[1] * gain[1]));
}

const ssk_scheme_ops ssk_scheme_qam = {
    .describe = describe,
    .encode = encode,
    .variant = variant,
    .decide = decide,
    .decide_batch = {SSK_KERNELS(ssk_decide_constellation)},
    .soft_batch = {SSK_KERNELS(ssk_soft_constellation)},
    .soft_batch_takes_slope = true,
    .competitor = ssk_constellation_competitor,
    .error_region = ssk_constellation_error_region,
    .min_margin = min_margin,
    .error_events = ssk_constellation_error_events,
};
