/* Spatial modulation (Mesleh et al., IEEE Trans. Veh. Technol., 2008): a word's top bits choose one
 * antenna t, and the others a point s for it. So y = h_t s + n. */
#include "mapper/points.h"

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_describe_vector(scheme, format->nt, ssk_bits_for(format->nt) + ssk_point_bits(format), 1);
    scheme->needs_distinct_channels = true;
}

static void encode(const ssk_format *format, const ssk_scheme_params *scheme, uint32_t word,
                   ssk_precise_term *terms)
{
    (void)scheme;
    terms[0] = (ssk_precise_term){.antenna = word >> ssk_point_bits(format),
                                  .value = ssk_point_of(format, word, 0, 1)};
}

const ssk_scheme_ops ssk_scheme_sm = {.describe = describe, .encode = encode};
