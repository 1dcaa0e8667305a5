#include "frame/coder.h"

#include <stdlib.h>
#include <string.h>

ssk_status ssk_coder_prepare(ssk_coder *coder, const ssk_format *format,
                             const ssk_scheme_params *scheme, size_t bytes, ssk_error *error)
{
    const ssk_code_layout layout = ssk_code_fit(format, bytes);
    coder->scheme = scheme;
    coder->layout = layout;
    coder->words = ssk_divide_up(layout.coded_bits, scheme->bits);
    SSK_TRY(ssk_interleaver_prepare(&coder->interleaver, coder->words * scheme->bits, error));
    SSK_TRY(
        SSK_RESERVE(coder->memory, coder->capacity, layout.info_bits + layout.coded_bits, error));
    SSK_TRY(SSK_RESERVE(coder->soft, coder->soft_capacity, layout.coded_bits, error));
    coder->info = coder->memory;
    coder->coded = coder->info + layout.info_bits;
    return SSK_OK;
}

void ssk_coder_free(ssk_coder *coder)
{
    ssk_interleaver_free(&coder->interleaver);
    free(coder->soft);
    free(coder->memory);
}

void ssk_coder_encode(ssk_coder *coder, const uint8_t *data, const ssk_frame_key *key,
                      uint32_t *words)
{
    for (size_t bit = 0; bit < coder->layout.info_bits; bit++) {
        coder->info[bit] = data[bit / 8] >> (7 - bit % 8) & 1;
    }
    ssk_code_encode(&coder->layout, coder->info, coder->coded);

    uint32_t *labels = words;
    const uint32_t count = (uint32_t)coder->words;
    const uint32_t *positions = ssk_interleaver_positions(&coder->interleaver);
    memset(labels, 0, count * sizeof *labels);
    for (size_t bit = 0; bit < coder->layout.coded_bits; bit++) {
        labels[positions[bit] % count] |= (uint32_t)coder->coded[bit] << positions[bit] / count;
    }
    /* Labels are linear in their words. */
    for (size_t i = 0; i < count; i++) {
        words[i] =
            ssk_word_of(coder->scheme, labels[i]) ^ ssk_scrambler_word(key, coder->scheme, i);
    }
}

void ssk_coder_deinterleave(ssk_coder *coder, const ssk_soft *received)
{
    const uint32_t *positions = ssk_interleaver_positions(&coder->interleaver);
    const size_t count = coder->layout.coded_bits;
    ssk_soft *soft = coder->soft;
#pragma GCC unroll 8
    for (size_t bit = 0; bit < count; bit++) {
        soft[bit] = received[positions[bit]];
    }
}
