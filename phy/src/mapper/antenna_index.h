/* What SSK and TOSD-SSK share: a word is the index of the one antenna that sends. */
#ifndef SSK_ANTENNA_INDEX_H
#define SSK_ANTENNA_INDEX_H

#include "mapper/scheme.h"

static inline void ssk_antenna_index_describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_describe_vector(scheme, format->nt, ssk_bits_for(format->nt), 1);
}

static inline void ssk_antenna_index_encode(const ssk_format *format,
                                            const ssk_scheme_params *scheme, uint32_t word,
                                            ssk_precise_term *terms)
{
    (void)format;
    terms[0] =
        (ssk_precise_term){.pulse = word % (uint32_t)scheme->pulses, .antenna = word, .value = 1};
}

#endif
