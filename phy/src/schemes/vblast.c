/* Spatial multiplexing, as in V-BLAST (Wolniansky et al., URSI ISSSE, 1998), but detected by
 * maximum likelihood. Every antenna sends a point of its own, so y = H s / sqrt(Nt) + n. */
#include "mapper/points.h"

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_describe_vector(scheme, format->nt, format->nt * ssk_point_bits(format), format->nt);
    scheme->needs_distinct_channels = format->nt > 1;
}

static void encode(const ssk_format *format, const ssk_scheme_params *scheme, uint32_t word,
                   ssk_precise_term *terms)
{
    const size_t nt = scheme->antennas;
    for (uint32_t t = 0; t < nt; t++) {
        terms[t] = (ssk_precise_term){
            .antenna = t, .value = ssk_point_of(format, word, t, nt) / sqrt((double)nt)};
    }
}

const ssk_scheme_ops ssk_scheme_vblast = {
    .describe = describe, .encode = encode, .takes_any_nt = true};
