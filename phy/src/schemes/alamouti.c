/* Alamouti's space-time block code (IEEE J. Sel. Areas Commun., 1998): two antennas send (s1, s2),
 * then (-s2*, s1*), at half the power each. */
#include "mapper/constellation.h"
#include "mapper/points.h"

#include <math.h>

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_constellation_describe(format, 2, scheme);
}

static void encode(const ssk_format *format, const ssk_scheme_params *scheme, uint32_t word,
                   ssk_precise_term *terms)
{
    const double complex s1 = M_SQRT1_2 * ssk_point_of(format, ssk_label_of(scheme, word), 0, 2);
    const double complex s2 = M_SQRT1_2 * ssk_point_of(format, ssk_label_of(scheme, word), 1, 2);
    terms[0] = (ssk_precise_term){.antenna = 0, .value = s1};
    terms[1] = (ssk_precise_term){.antenna = 1, .value = s2};
    terms[2] = (ssk_precise_term){.antenna = 0, .value = -conj(s2)};
    terms[3] = (ssk_precise_term){.antenna = 1, .value = conj(s1)};
}

/* PSK has no axes to slice, and is left to the generic detector. */
static void describe_psk(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_describe_vector(scheme, 2, 2 * ssk_point_bits(format), 2);
    scheme->span = 2;
}

static const ssk_scheme_ops *variant(const ssk_format *format)
{
    static const ssk_scheme_ops psk = {.describe = describe_psk, .encode = encode};
    return format->constellation == SSK_CONSTELLATION_PSK ? &psk : NULL;
}

/* Alamouti's combiner. With the estimates g1 and g2 of the two antennas' channels, and the outputs
 * y1 and y2 of the two symbols, it forms
 *
 *     g1* y1 + g2 y2*  and  g2* y1 - g1 y2*,
 *
 * summed over the receive antennas. Returns |g1|^2 + |g2|^2. */
static float combine(const ssk_scheme_params *scheme, const float *h_hat, const float *first,
                     const float *second, size_t stride, float *combined)
{
    float energy = 0;
    combined[0] = combined[1] = combined[2] = combined[3] = 0;
    for (size_t row = 0; row < scheme->rows; row += 2) {
        const float *g = h_hat + 2 * row; /* Re g1, Re g2, Im g1, Im g2. */
        const float y[4] = {first[row * stride], first[(row + 1) * stride], second[row * stride],
                            second[(row + 1) * stride]};
        combined[0] += g[0] * y[0] + g[2] * y[1] + g[1] * y[2] + g[3] * y[3];
        combined[1] += g[0] * y[1] - g[2] * y[0] + g[3] * y[2] - g[1] * y[3];
        combined[2] += g[1] * y[0] + g[3] * y[1] - g[0] * y[2] - g[2] * y[3];
        combined[3] += g[1] * y[1] - g[3] * y[0] - g[2] * y[2] + g[0] * y[3];
        energy += g[0] * g[0] + g[1] * g[1] + g[2] * g[2] + g[3] * g[3];
    }
    return energy;
}

static uint32_t decide(const ssk_scheme_params *scheme, const float *h_hat, const float *y)
{
    float combined[4];
    const float energy = combine(scheme, h_hat, y, y + scheme->rows, 1, combined);
    return ssk_constellation_slice(scheme, combined, energy);
}

/* The channel itself is what s1 = 1, s2 = 0 would give. Its combination shows the error in a
 * symbol's own gain, and how much of the other symbol leaks in. */
static float min_margin(const ssk_scheme_params *scheme, const float *h, const float *h_hat)
{
    float gain[4];
    const float energy = combine(scheme, h_hat, h, h + 1, 2, gain);
    const float loss = gain[0] - energy;
    const float leak =
        sqrtf(loss * loss + gain[1] * gain[1]) + sqrtf(gain[2] * gain[2] + gain[3] * gain[3]);
    return ssk_constellation_margin(scheme, energy, leak);
}

const ssk_scheme_ops ssk_scheme_alamouti = {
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
