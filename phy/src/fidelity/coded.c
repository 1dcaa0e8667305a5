#include "fidelity/chain.h"

#include "fidelity/mutual_information.h"

#include <stdlib.h>
#include <string.h>

static ssk_status prepare_binary_channel(ssk_coded_stages *coded, ssk_error *error)
{
    const size_t positions = coded->coder.words * coded->coder.scheme->bits;
    SSK_TRY(SSK_RESERVE(coded->bytes, coded->byte_capacity, ssk_divide_up(positions, 8), error));
    return SSK_RESERVE(coded->hard_decisions, coded->hard_capacity, positions, error);
}

static ssk_status prepare_two_passes(ssk_chain *chain, ssk_error *error)
{
    ssk_coded_stages *coded = &chain->coded;
    if (ssk_format_estimates(&chain->wanted.prepared->format)) {
        SSK_TRY(SSK_RESERVE(coded->estimates, coded->estimate_capacity,
                            chain->wanted.layout.blocks * chain->estimator.burst.size, error));
    }
    return SSK_RESERVE(coded->first_wrong.y, coded->output_capacity,
                       ssk_chain_scheme(chain)->outputs, error);
}

ssk_status ssk_coded_prepare(ssk_chain *chain, size_t bytes, ssk_error *error)
{
    ssk_coded_stages *coded = &chain->coded;
    const ssk_prepared_format *prepared = chain->wanted.prepared;
    const ssk_fidelity fidelity = chain->config.fidelity;
    SSK_TRY(
        ssk_coder_prepare(&coded->coder, &prepared->format, ssk_chain_scheme(chain), bytes, error));
    if (fidelity != SSK_FIDELITY_MIESM) {
        SSK_TRY(ssk_decoder_prepare(&coded->decoder, &coded->coder.layout, chain->simd, error));
    }
    if (fidelity == SSK_FIDELITY_ABEP) {
        return prepare_binary_channel(coded, error);
    }
    SSK_TRY(ssk_soft_output_prepare(&coded->soft, &prepared->codebook, coded->coder.words,
                                    chain->detector.batch_words, chain->simd, error));
    if (fidelity == SSK_FIDELITY_WAVEFORM) {
        SSK_TRY(SSK_RESERVE(coded->bytes, coded->byte_capacity, bytes, error));
        return SSK_RESERVE(coded->words, coded->word_capacity, coded->coder.words, error);
    }
    return fidelity == SSK_FIDELITY_SYMBOL ? SSK_OK : prepare_two_passes(chain, error);
}

void ssk_coded_free(ssk_coded_stages *coded)
{
    ssk_coder_free(&coded->coder);
    ssk_decoder_free(&coded->decoder);
    ssk_soft_output_free(&coded->soft);
    free(coded->bytes);
    free(coded->hard_decisions);
    free(coded->words);
    free(coded->first_wrong.y);
    free(coded->estimates);
}

/* The abep fidelity flips the labels' bits, and the decoder gets hard decisions. */
static ssk_status cross_binary_channel(ssk_chain *chain, const ssk_fidelity_ops *fidelity,
                                       bool *any_wrong, ssk_error *error)
{
    ssk_coded_stages *coded = &chain->coded;
    const size_t words = coded->coder.words;
    const size_t bits = ssk_chain_scheme(chain)->bits;
    const size_t bytes = ssk_divide_up(words * bits, 8);
    memset(coded->bytes, 0, bytes);
    chain->errors = (ssk_error_counter){.bits = words * bits, .wrong_bits = coded->bytes};
    SSK_TRY(fidelity->receive(chain, error));
    *any_wrong = chain->errors.count > 0;
    if (!*any_wrong) {
        return SSK_OK;
    }
    ssk_soft *decisions = coded->hard_decisions;
    for (size_t position = 0; position < words * bits; position++) {
        decisions[position] = SSK_SOFT_MEAN;
    }
    for (size_t byte = 0; byte < bytes; byte++) {
        for (unsigned flips = coded->bytes[byte]; flips; flips &= flips - 1) {
            /* On the air, a label's top bit comes first. */
            const size_t bit = 8 * byte + 7 - (size_t)__builtin_ctz(flips);
            decisions[(bits - 1 - bit % bits) * words + bit / bits] = -SSK_SOFT_MEAN;
        }
    }
    return SSK_OK;
}

/* Draws a frame's data, and the words that carry them. */
static void encode_data(ssk_chain *chain)
{
    ssk_coded_stages *coded = &chain->coded;
    const ssk_signal *frame = chain->wanted.signal;
    const ssk_key key = {SSK_PURPOSE_DATA, frame->sender, 0, frame->id, 0};
    ssk_stream stream = ssk_stream_open(chain->reception->seed, key);
    for (size_t i = 0; i < frame->bytes; i++) {
        coded->bytes[i] = (uint8_t)(ssk_stream_next(&stream) >> 56);
    }
    chain->wanted_key = ssk_frame_key_of(&chain->reception->seed, frame->sender, frame->id);
    ssk_coder_encode(&coded->coder, coded->bytes, &chain->wanted_key, coded->words);
}

/* Decodes, and counts the bits that differ from the data. Those are zeros if `data` is NULL. */
static void decode(ssk_coded_stages *coded, const uint8_t *data, ssk_error_counter *errors)
{
    const ssk_code_layout *layout = &coded->coder.layout;
    uint8_t *info = coded->coder.info;
    for (size_t i = 0; i < layout->codewords && !ssk_error_counter_done(errors); i++) {
        const ssk_codeword codeword = ssk_codeword_at(layout, i);
        const size_t end = codeword.first_info + codeword.info_bits;
        ssk_decode_codeword(&coded->decoder, i, coded->coder.soft, info);
        if (!data && !memchr(info + codeword.first_info, 1, codeword.info_bits)) {
            continue;
        }
        for (size_t bit = codeword.first_info; bit < end; bit++) {
            const uint8_t sent = data ? data[bit / 8] >> (7 - bit % 8) & 1 : 0;
            if (info[bit] != sent) {
                ssk_error_counter_add_bit(errors, bit);
            }
        }
    }
}

/* Mutual-information effective SNR mapping (MIESM), in place of the decoder: a codeword is lost as
 * often as one with the same information is in AWGN. Its first bit then stands for its errors. */
static void look_up_losses(ssk_chain *chain, const ssk_soft *soft, ssk_error_counter *errors)
{
    const ssk_code_layout *layout = &chain->coded.coder.layout;
    ssk_codeword_curve *curve = &chain->coded.curve;
    for (size_t i = 0; i < layout->codewords && !ssk_error_counter_done(errors); i++) {
        const ssk_codeword codeword = ssk_codeword_at(layout, i);
        const ssk_soft *values = soft + codeword.first_coded;
        const size_t count = codeword.coded_bits;
        const double draw = ssk_stream_uniform(&chain->noise.stream);
        ssk_codeword_curve_select(curve, layout, &codeword);
        /* The bound alone shows most codewords to be safe. */
        if (draw < ssk_codeword_error_probability(
                       curve, ssk_generalised_information_at_least(values, count)) &&
            draw <
                ssk_codeword_error_probability(curve, ssk_generalised_information(values, count))) {
            ssk_error_counter_add_bit(errors, codeword.first_info);
        }
    }
}

/* The information of a codeword that fills the whole frame does not depend on its order. */
static bool needs_deinterleaving(const ssk_chain *chain)
{
    const ssk_coder *coder = &chain->coded.coder;
    return chain->config.fidelity != SSK_FIDELITY_MIESM || coder->layout.codewords > 1 ||
           coder->layout.coded_bits < coder->words * coder->scheme->bits;
}

/* Takes the frame as far as its soft values. It may stop sooner if it finds no wrong bit. */
static ssk_status receive_soft_values(ssk_chain *chain, const ssk_fidelity_ops *fidelity,
                                      bool *needs_decoding, ssk_error *error)
{
    ssk_coded_stages *coded = &chain->coded;
    const ssk_fidelity chosen = chain->config.fidelity;
    ssk_soft_output_begin(&coded->soft);
    if (chosen == SSK_FIDELITY_ABEP) {
        SSK_TRY(cross_binary_channel(chain, fidelity, needs_decoding, error));
    } else if ((chosen == SSK_FIDELITY_BLOCK || chosen == SSK_FIDELITY_MIESM) &&
               !ssk_estimator_uses_decisions(&chain->estimator)) {
        SSK_TRY(ssk_coded_block_draw(chain, needs_decoding, error));
    } else {
        *needs_decoding = true;
        chain->detector.soft = &coded->soft;
        SSK_TRY(fidelity->receive(chain, error));
    }
    return SSK_OK;
}

ssk_status ssk_coded_receive(ssk_chain *chain, const ssk_fidelity_ops *fidelity, ssk_error *error)
{
    const uint8_t *data = NULL;
    if (chain->config.fidelity == SSK_FIDELITY_WAVEFORM) {
        encode_data(chain);
        data = chain->coded.bytes;
    }
    const ssk_error_counter information_errors = chain->errors;
    bool needs_decoding = false;
    const ssk_status status = receive_soft_values(chain, fidelity, &needs_decoding, error);
    chain->detector.soft = NULL;
    chain->errors = information_errors;
    if (status != SSK_OK || !needs_decoding) {
        return status;
    }
    ssk_coded_stages *coded = &chain->coded;
    const ssk_fidelity chosen = chain->config.fidelity;
    const ssk_soft *soft = chosen == SSK_FIDELITY_ABEP ? coded->hard_decisions
                                                       : ssk_soft_output_quantise(&coded->soft);
    if (needs_deinterleaving(chain)) {
        ssk_coder_deinterleave(&coded->coder, soft);
        soft = coded->coder.soft;
    }
    const bool is_abstraction = chosen == SSK_FIDELITY_BLOCK || chosen == SSK_FIDELITY_ABEP;
    if (chosen == SSK_FIDELITY_MIESM) {
        look_up_losses(chain, soft, &chain->errors);
    } else if (!is_abstraction || !ssk_decoder_keeps_zeros(&coded->decoder, soft)) {
        decode(coded, data, &chain->errors);
    }
    return SSK_OK;
}
