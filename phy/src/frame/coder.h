/* The stages between a coded frame's bits and its words:
 *
 *     information bits -> encoder -> interleaver -> scrambler -> words
 *     information bits <- decoder <- deinterleaver <- soft values, descrambled
 *
 * Zeros after the coded bits fill the last word, and are interleaved with them. Position
 * b * words + w is bit b of the label of word w, counted from the lowest. */
#ifndef SSK_CODER_H
#define SSK_CODER_H

#include "code/code.h"
#include "frame/frame_key.h"
#include "interleaver/interleaver.h"
#include "mapper/scheme.h"

/* Zeroed, it is ready to be prepared. */
typedef struct ssk_coder {
    const ssk_scheme_params *scheme;
    ssk_code_layout layout;
    size_t words;
    ssk_interleaver interleaver;
    uint8_t *info;  /* One bit to a byte. */
    uint8_t *coded; /* The same. */
    ssk_soft *soft; /* In the order of the coded bits. */
    size_t soft_capacity;
    uint8_t *memory;
    size_t capacity;
} ssk_coder;

/* For a format with a code. The scheme must outlive the use of the coder. */
ssk_status ssk_coder_prepare(ssk_coder *coder, const ssk_format *format,
                             const ssk_scheme_params *scheme, size_t bytes, ssk_error *error);
void ssk_coder_free(ssk_coder *coder);

/* The scrambler adds the label of this word to that of word `index`, modulo 2. So all words are
 * independent and uniform, whatever the data. */
static inline uint32_t ssk_scrambler_word(const ssk_frame_key *key, const ssk_scheme_params *scheme,
                                          size_t index)
{
    return ssk_keyed_bits(key->words, index, scheme->bits);
}

/* Sets the frame's words from its bytes, whose bits go out from the top. */
void ssk_coder_encode(ssk_coder *coder, const uint8_t *data, const ssk_frame_key *key,
                      uint32_t *words);

/* Sets `soft` from descrambled values that are listed by position. */
void ssk_coder_deinterleave(ssk_coder *coder, const ssk_soft *received);

#endif
