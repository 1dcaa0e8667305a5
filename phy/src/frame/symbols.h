/* The pilot stage: what the antennas send in each symbol of a frame. */
#ifndef SSK_SYMBOLS_H
#define SSK_SYMBOLS_H

#include "frame/layout.h"
#include "mapper/codebook.h"

#include <math.h>

/* A symbol of the preamble or a pilot, in the block that holds it. One antenna sends. The preamble
 * goes round the antennas at a data symbol's energy; a pilot has pilot_ratio times that energy. */
static inline ssk_term ssk_known_symbol(const ssk_format *format, const ssk_scheme_params *scheme,
                                        const ssk_block *block, size_t symbol)
{
    size_t antenna = symbol % scheme->antennas;
    float amplitude = 1;
    if (symbol >= block->pilots) {
        antenna = (symbol - block->pilots) / format->pilots;
        amplitude = (float)sqrt(format->pilot_ratio);
    }
    return (ssk_term){.pulse = (uint32_t)(antenna % scheme->pulses),
                      .antenna = (uint32_t)antenna,
                      .re = amplitude};
}

/* Term `index` of any symbol, in the block that holds it, for a frame of these words. */
static inline ssk_term ssk_frame_term(const ssk_format *format, const ssk_codebook *codebook,
                                      const ssk_block *block, const uint32_t *words, size_t symbol,
                                      size_t index)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    if (symbol < block->data) {
        return index == 0 ? ssk_known_symbol(format, scheme, block, symbol) : (ssk_term){0};
    }
    const size_t data_symbol = block->earlier_data + symbol - block->data;
    const size_t word = ssk_words_in(scheme, data_symbol);
    return ssk_codebook_symbol(codebook, words[word], data_symbol - word * scheme->span)[index];
}

#endif
