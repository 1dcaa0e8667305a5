/* Spatial modulation (Mesleh et al., IEEE Trans. Veh. Technol., 2008): a word's top bits choose one
 * antenna t, and the others a point s for it. So y = h_t s + n. */
#include "mapper/points.h"

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_points_describe(format, format->nt, ssk_bits_for(format->nt), 1, scheme);
}

static void place_points(const ssk_scheme_params *scheme, uint32_t set,
                         const double complex *points, ssk_precise_term *terms)
{
    (void)scheme;
    terms[0] = (ssk_precise_term){.antenna = set, .value = points[0]};
}

const ssk_scheme_ops ssk_scheme_sm = {
    .describe = describe,
    .encode = ssk_points_encode,
    .place_points = place_points,
};
