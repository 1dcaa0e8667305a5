/* What SSK and TOSD-SSK share: a word is the index of the one antenna that sends. */
#ifndef SSK_ANTENNA_INDEX_H
#define SSK_ANTENNA_INDEX_H

#include "mapper/scheme.h"

static inline void ssk_antenna_index_describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    scheme->antennas = format->nt;
    scheme->pulses = 1;
    scheme->span = 1;
    scheme->bits = (size_t)__builtin_ctzll(format->nt);
    scheme->terms = 1;
}

static inline void ssk_antenna_index_encode(const ssk_format *format,
                                            const ssk_scheme_params *scheme, uint32_t word,
                                            ssk_term *terms)
{
    (void)format;
    terms[0] = (ssk_term){.pulse = word % (uint32_t)scheme->pulses, .antenna = word, .re = 1};
}

#endif
