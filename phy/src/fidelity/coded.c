#include "fidelity/coded.h"

#include <string.h>

ssk_status ssk_coded_prepare_buffer(ssk_chain *chain, ssk_error *error)
{
    const ssk_codebook *codebook =
        ssk_chain_projects(chain) ? &chain->projection.codebook : &chain->wanted.prepared->codebook;
    return ssk_soft_output_prepare(&chain->soft, codebook, chain->coder.words,
                                   chain->demodulator.detector.batch_words, chain->simd, error);
}

ssk_status ssk_coded_prepare(ssk_chain *chain, size_t bytes, ssk_error *error)
{
    SSK_TRY(ssk_coder_prepare(&chain->coder, ssk_chain_format(chain), ssk_chain_scheme(chain),
                              bytes, error));
    SSK_TRY(ssk_decoder_prepare(&chain->decoder, &chain->coder.layout, chain->simd, error));
    return ssk_coded_prepare_buffer(chain, error);
}

static void decode_codewords(ssk_chain *chain)
{
    const ssk_code_layout *layout = &chain->coder.layout;
    const uint8_t *data = chain->payload.bytes;
    uint8_t *info = chain->coder.info;
    for (size_t i = 0; i < layout->codewords && !ssk_error_counter_done(&chain->errors); i++) {
        const ssk_codeword codeword = ssk_codeword_at(layout, i);
        const size_t end = codeword.first_info + codeword.info_bits;
        ssk_decode_codeword(&chain->decoder, i, chain->coder.soft, info);
        if (!data && !memchr(info + codeword.first_info, 1, codeword.info_bits)) {
            continue;
        }
        for (size_t bit = codeword.first_info; bit < end; bit++) {
            const uint8_t sent = data ? data[bit / 8] >> (7 - bit % 8) & 1 : 0;
            if (info[bit] != sent) {
                ssk_error_counter_add_bit(&chain->errors, bit);
            }
        }
    }
}

void ssk_coded_decode(ssk_chain *chain)
{
    ssk_coder_deinterleave(&chain->coder, ssk_soft_output_quantise(&chain->soft));
    decode_codewords(chain);
}

void ssk_coded_decode_unless_safe(ssk_chain *chain)
{
    ssk_coder_deinterleave(&chain->coder, ssk_soft_output_quantise(&chain->soft));
    if (!ssk_decoder_keeps_zeros(&chain->decoder, chain->coder.soft)) {
        decode_codewords(chain);
    }
}
