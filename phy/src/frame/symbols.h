/* The pilot stage: what the antennas send in each symbol of a frame. */
#ifndef SSK_SYMBOLS_H
#define SSK_SYMBOLS_H

#include "frame/frame_key.h"
#include "frame/layout.h"
#include "mapper/codebook.h"

#include <ssk/phy/waveform.h>

#include <math.h>

/* The pilot at a symbol of the frame, with magnitude 1. The shared sequence is all ones, and a
 * random one is QPSK. */
static inline ssk_sample ssk_pilot_at(const ssk_format *format, const ssk_frame_key *key,
                                      size_t symbol)
{
    static const ssk_sample qpsk[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    if (format->pilot_sequence == SSK_PILOTS_SHARED) {
        return qpsk[0];
    }
    return qpsk[ssk_keyed_bits(key->pilots, symbol, 2)];
}

/* Multiplies a received pilot by the conjugate of the one sent. */
static inline void ssk_pilot_demodulate(ssk_sample pilot, float *re, float *im)
{
    const ssk_sample y = {*re, *im};
    *re = y.re * pilot.re + y.im * pilot.im;
    *im = y.im * pilot.re - y.re * pilot.im;
}

/* The pulse with which an antenna is sounded. */
static inline size_t ssk_pulse_of_antenna(const ssk_scheme_params *scheme, size_t antenna)
{
    return scheme->pulses > 1 ? antenna % scheme->pulses : 0;
}

/* A symbol of the preamble or a pilot, in the block that holds it. One antenna sends. The preamble
 * goes round the antennas at a data symbol's energy; a pilot has pilot_ratio times that energy. */
static inline ssk_term ssk_known_symbol(const ssk_format *format, const ssk_scheme_params *scheme,
                                        const ssk_frame_key *key, const ssk_block *block,
                                        size_t symbol)
{
    if (symbol < block->pilots) {
        const size_t antenna = symbol % scheme->antennas;
        return (ssk_term){(uint32_t)ssk_pulse_of_antenna(scheme, antenna), (uint32_t)antenna, 1, 0};
    }
    const uint32_t antenna = (uint32_t)(symbol - block->pilots) / (uint32_t)format->pilots;
    const float amplitude = (float)sqrt(format->pilot_ratio);
    const ssk_sample pilot = ssk_pilot_at(format, key, symbol);
    return (ssk_term){(uint32_t)ssk_pulse_of_antenna(scheme, antenna), antenna,
                      amplitude * pilot.re, amplitude * pilot.im};
}

/* What a frame's symbols are made of. */
typedef struct ssk_frame_content {
    const ssk_format *format;
    const ssk_codebook *codebook;
    ssk_frame_key key;
    const uint32_t *words; /* If NULL, they follow from the key. */
} ssk_frame_content;

/* Term `index` of any symbol, in the block that holds it. */
static inline ssk_term ssk_frame_term(const ssk_frame_content *frame, const ssk_block *block,
                                      size_t symbol, size_t index)
{
    const ssk_scheme_params *scheme = &frame->codebook->scheme;
    if (symbol < block->data) {
        return index == 0 ? ssk_known_symbol(frame->format, scheme, &frame->key, block, symbol)
                          : (ssk_term){0};
    }
    const size_t data_symbol = block->earlier_data + symbol - block->data;
    const size_t place = ssk_words_in(scheme, data_symbol);
    const uint32_t word =
        frame->words ? frame->words[place] : ssk_keyed_bits(frame->key.words, place, scheme->bits);
    return ssk_codebook_symbol(frame->codebook, word, data_symbol - place * scheme->span)[index];
}

#endif
