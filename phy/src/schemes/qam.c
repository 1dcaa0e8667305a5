/* Rectangular QAM from one antenna: y = h s + n. Maximum likelihood comes down to maximal-ratio
 * combining, and slicing each axis. */
#include "mapper/constellation.h"
#include "mapper/points.h"

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_constellation_describe(format, 1, scheme);
}

static void place_points(const ssk_scheme_params *scheme, uint32_t set,
                         const double complex *points, ssk_precise_term *terms)
{
    (void)scheme;
    (void)set;
    terms[0].value = points[0];
}

/* PSK has no axes to slice, and is left to the search of its tree. */
static void describe_psk(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_points_describe(format, 1, 0, 1, scheme);
}

static const ssk_scheme_ops *variant(const ssk_format *format)
{
    static const ssk_scheme_ops psk = {
        .describe = describe_psk, .encode = ssk_points_encode, .place_points = place_points};
    return format->constellation == SSK_CONSTELLATION_PSK ? &psk : NULL;
}

const ssk_scheme_ops ssk_scheme_qam = {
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
