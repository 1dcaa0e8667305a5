/* Alamouti's space-time block code (IEEE J. Sel. Areas Commun., 1998): two antennas send (s1, s2),
 * then (-s2*, s1*), at half the power each. With the estimates g1 and g2 of their channels, and the
 * outputs y1 and y2 of the two symbols, the combiner forms
 *
 *     g1* y1 + g2 y2*  and  g2* y1 - g1 y2*,
 *
 * summed over the receive antennas. */
#include "mapper/constellation.h"
#include "mapper/points.h"

#include <math.h>

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_constellation_describe(format, 2, scheme);
}

static void place_points(const ssk_scheme_params *scheme, uint32_t set,
                         const double complex *points, ssk_precise_term *terms)
{
    (void)scheme;
    (void)set;
    const double complex s1 = M_SQRT1_2 * points[0];
    const double complex s2 = M_SQRT1_2 * points[1];
    terms[0] = (ssk_precise_term){.antenna = 0, .value = s1};
    terms[1] = (ssk_precise_term){.antenna = 1, .value = s2};
    terms[2] = (ssk_precise_term){.antenna = 0, .value = -conj(s2)};
    terms[3] = (ssk_precise_term){.antenna = 1, .value = conj(s1)};
}

/* PSK has no axes to slice, and is left to the search of its tree. */
static void describe_psk(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_points_describe(format, 2, 0, 2, scheme);
    scheme->span = 2;
    scheme->orthogonal_axes = 4;
    scheme->needs_distinct_channels = false;
}

static const ssk_scheme_ops *variant(const ssk_format *format)
{
    static const ssk_scheme_ops psk = {
        .describe = describe_psk, .encode = ssk_points_encode, .place_points = place_points};
    return format->constellation == SSK_CONSTELLATION_PSK ? &psk : NULL;
}

const ssk_scheme_ops ssk_scheme_alamouti = {
    .describe = describe,
    .encode = ssk_points_encode,
    .place_points = place_points,
    .variant = variant,
    .decide_batch = {SSK_KERNELS(ssk_decide_constellation)},
    .soft_batch = {SSK_KERNELS(ssk_soft_constellation)},
    .competitor = ssk_constellation_competitor,
    .error_region = ssk_constellation_error_region,
    .min_margin = ssk_constellation_min_margin,
    .error_events = ssk_constellation_error_events,
};
