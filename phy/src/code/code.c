/* Hands each codeword of a frame to its code's encoder or decoder. */
#include "code/code.h"

#include "code/min_sum.h"
#include "code/viterbi.h"

#include <stdlib.h>

#define CACHE_LINE 64

void ssk_code_encode(const ssk_code_layout *layout, const uint8_t *info, uint8_t *coded)
{
    if (layout->code == SSK_CODE_CONV) {
        ssk_conv_encode(layout->rate, info, layout->info_bits, coded);
        return;
    }
    for (size_t index = 0; index < layout->codewords; index++) {
        const ssk_codeword word = ssk_codeword_at(layout, index);
        ssk_ldpc_encode(layout->length, layout->rate, info + word.first_info, word.info_bits,
                        coded + word.first_coded);
    }
}

/* The LDPC decoder's state lies at the first cache line of the work space. */
static ssk_min_sum *min_sum_of(const ssk_decoder *decoder)
{
    const size_t gap = (CACHE_LINE - (uintptr_t)decoder->memory % CACHE_LINE) % CACHE_LINE;
    return (ssk_min_sum *)(decoder->memory + gap / sizeof *decoder->memory);
}

ssk_status ssk_decoder_prepare(ssk_decoder *decoder, const ssk_code_layout *layout, ssk_simd simd,
                               ssk_error *error)
{
    if (layout->code == SSK_CODE_CONV) {
        const size_t steps = layout->info_bits + SSK_CONV_MEMORY;
        SSK_TRY(SSK_RESERVE(decoder->memory, decoder->capacity, steps, error));
    } else {
        const size_t words = ssk_divide_up(sizeof(ssk_min_sum) + CACHE_LINE, sizeof(uint64_t));
        SSK_TRY(SSK_RESERVE(decoder->memory, decoder->capacity, words, error));
    }
    decoder->layout = *layout;
    decoder->simd = simd;
    decoder->has_graph = false;
    return SSK_OK;
}

void ssk_decoder_free(ssk_decoder *decoder)
{
    free(decoder->memory);
}

static void decode_convolutional(ssk_decoder *decoder, const ssk_soft *soft, uint8_t *info)
{
    static ssk_viterbi_pass *const kernels[] = {SSK_KERNELS(ssk_viterbi_forward)};
    ssk_viterbi_pass *forward = decoder->plain ? ssk_viterbi_forward_plain : kernels[decoder->simd];
    const size_t info_bits = decoder->layout.info_bits;
    forward(decoder->layout.rate, soft, info_bits + SSK_CONV_MEMORY, decoder->memory);
    ssk_viterbi_trace_back(decoder->memory, info_bits, info);
}

bool ssk_decoder_keeps_zeros(const ssk_decoder *decoder, const ssk_soft *soft)
{
    static ssk_viterbi_proof *const kernels[] = {SSK_KERNELS(ssk_viterbi_keeps_zeros)};
    const ssk_code_layout *layout = &decoder->layout;
    return layout->code == SSK_CODE_CONV &&
           kernels[decoder->simd](layout->rate, soft, layout->info_bits + SSK_CONV_MEMORY);
}

static void decode_ldpc(ssk_decoder *decoder, size_t index, const ssk_soft *soft, uint8_t *info)
{
    static ssk_min_sum_decoder *const kernels[] = {SSK_KERNELS(ssk_min_sum_decode)};
    ssk_min_sum_decoder *decode =
        decoder->plain ? ssk_min_sum_decode_plain : kernels[decoder->simd];
    const ssk_code_layout *layout = &decoder->layout;
    const ssk_codeword word = ssk_codeword_at(layout, index);
    if (!decoder->has_graph) {
        ssk_ldpc_graph_build(&min_sum_of(decoder)->graph, layout->length, layout->rate);
        decoder->has_graph = true;
    }
    decode(min_sum_of(decoder), layout->iterations, soft + word.first_coded, word.info_bits,
           info + word.first_info);
}

void ssk_decode_codeword(ssk_decoder *decoder, size_t index, const ssk_soft *soft, uint8_t *info)
{
    if (decoder->layout.code == SSK_CODE_CONV) {
        decode_convolutional(decoder, soft, info);
    } else {
        decode_ldpc(decoder, index, soft, info);
    }
}

void ssk_decode_frame(ssk_decoder *decoder, const ssk_soft *soft, uint8_t *info)
{
    for (size_t index = 0; index < decoder->layout.codewords; index++) {
        ssk_decode_codeword(decoder, index, soft, info);
    }
}
