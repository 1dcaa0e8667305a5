/* Generalised spatial modulation, with a point of its own on each active antenna (Wang, Jia and
 * Song, IEEE Trans. Wireless Commun., 2012). A word's top bits choose a set of Na antennas, and
 * the others their points. So y = sum over the set of h_t s_t / sqrt(Na) + n.
 *
 * With every antenna active, that is spatial multiplexing, as in V-BLAST (Wolniansky et al., URSI
 * ISSSE, 1998), but detected by maximum likelihood. */
#include "mapper/antenna_sets.h"
#include "mapper/points.h"

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    const size_t active =
        format->scheme == SSK_SCHEME_VBLAST ? format->nt : ssk_format_active(format);
    ssk_points_describe(format, format->nt, ssk_antenna_set_bits(format->nt, active), active,
                        scheme);
}

static void place_points(const ssk_scheme_params *scheme, uint32_t set,
                         const double complex *points, ssk_precise_term *terms)
{
    ssk_antenna_set_encode(scheme, set, terms);
    for (size_t i = 0; i < scheme->points; i++) {
        terms[i].value *= points[i];
    }
}

const ssk_scheme_ops ssk_scheme_gsm = {.describe = describe,
                                       .encode = ssk_points_encode,
                                       .place_points = place_points,
                                       .takes_any_nt = true};
const ssk_scheme_ops ssk_scheme_vblast = {.describe = describe,
                                          .encode = ssk_points_encode,
                                          .place_points = place_points,
                                          .takes_any_nt = true};
