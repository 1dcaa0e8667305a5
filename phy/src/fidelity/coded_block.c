/* The block fidelity with a code. It follows the law of `symbol` exactly, in two passes.
 *
 * The first is that of an uncoded frame, with thinning, and stops at the first wrong word. If there
 * is none, every soft value has the right sign, and the frame decodes.
 *
 * Otherwise the second pass draws all soft values, given what the first has found. With the
 * channels, the estimates and the interferers' symbols fixed, the words are independent. So the
 * earlier words are drawn on the condition of a right decision, the wrong word keeps its outputs,
 * and the later ones are drawn freely. */
#include "fidelity/matched_filter.h"

#include <string.h>

/* A word that was found right with the probability p takes 1/p tries, so one on average. The limit
 * only guards against a decision that rounding alone made right. */
#define MOST_TRIES (1U << 20)

static float *estimate_of_block(const ssk_chain *chain, size_t index)
{
    return chain->coded.estimates + index * chain->estimator.burst.size;
}

static void copy_estimate(const ssk_chain *chain, float *to, const float *from)
{
    memcpy(to, from, chain->estimator.burst.size * sizeof *to);
}

/* Returns the number of blocks that it has visited. */
static size_t find_first_wrong_word(ssk_chain *chain)
{
    const ssk_layout *layout = &chain->wanted.layout;
    size_t index = 0;
    for (; index < layout->blocks && !ssk_error_counter_done(&chain->errors); index++) {
        const ssk_block block = ssk_block_at(layout, index);
        ssk_matched_filter_estimate(chain, &block);
        if (ssk_format_estimates(&chain->wanted.prepared->format)) {
            copy_estimate(chain, estimate_of_block(chain, index), chain->estimator.h_hat);
        }
        ssk_segment segment = ssk_chain_before_data(&block);
        while (ssk_chain_next_segment(chain, &block, &segment)) {
            ssk_matched_filter_receive_segment(chain, &segment);
        }
    }
    return index;
}

static size_t symbol_of_word(const ssk_chain *chain, const ssk_segment *segment, size_t index)
{
    return segment->from + (index - segment->first_word) * ssk_chain_scheme(chain)->span;
}

/* Draws a word of the segment anew, with its noise: y = H x + interference + noise. */
static void redraw_word(ssk_chain *chain, const ssk_segment *segment, size_t index)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const ssk_channel_segment *channel = segment->channel;
    const size_t symbol = symbol_of_word(chain, segment, index);
    ssk_detector *detector = &chain->detector;
    ssk_noise *noise = &chain->noise;

    const uint32_t sent = (uint32_t)ssk_stream_below(&noise->stream, ssk_word_count(scheme));
    ssk_codebook_receive(detector->codebook, sent, channel->h, channel->slope,
                         (float)(symbol - channel->start), detector->y);
    ssk_exact_add_to_word(&chain->exact, symbol, detector->y);
    ssk_noise_set_deviations(noise, symbol, symbol + scheme->span);
    ssk_bulk_normals(ssk_noise_bulk(noise), detector->noise, ssk_whole_draws(scheme->outputs));
    for (size_t i = 0; i < scheme->outputs; i++) {
        detector->y[i] += noise->deviations[i % scheme->rows] * detector->noise[i];
    }
    ssk_soft_output_set_word(&chain->coded.soft, index, sent,
                             ssk_detector_csi(detector, segment, symbol), detector->y);
}

/* For a segment whose words have been drawn freely. Rejection gives the conditioned law. */
static void agree_with_first_pass(ssk_chain *chain, const ssk_segment *segment)
{
    ssk_soft_output *soft = &chain->coded.soft;
    const ssk_wrong_word *wrong = &chain->coded.first_wrong;
    const size_t end =
        segment->first_word + ssk_words_in(ssk_chain_scheme(chain), segment->to - segment->from);
    if (wrong->index < segment->first_word) {
        return;
    }
    const size_t right_until = SSK_MIN(end, wrong->index);
    size_t index = ssk_soft_output_next_wrong(soft, segment->first_word, right_until);
    for (size_t tries = 1; index < right_until; tries++) {
        redraw_word(chain, segment, index);
        const size_t next =
            ssk_soft_output_next_wrong(soft, index + tries / MOST_TRIES, right_until);
        if (next != index) {
            index = next;
            tries = 0;
        }
    }
    if (wrong->index < end) {
        const size_t symbol = symbol_of_word(chain, segment, wrong->index);
        ssk_soft_output_set_word(soft, wrong->index, wrong->sent,
                                 ssk_detector_csi(&chain->detector, segment, symbol), wrong->y);
    }
}

static void draw_soft_values(ssk_chain *chain, size_t visited_blocks)
{
    const ssk_layout *layout = &chain->wanted.layout;
    for (size_t index = 0; index < layout->blocks; index++) {
        const ssk_block block = ssk_block_at(layout, index);
        if (index >= visited_blocks) {
            ssk_matched_filter_estimate(chain, &block);
        } else if (ssk_format_estimates(&chain->wanted.prepared->format)) {
            copy_estimate(chain, chain->estimator.h_hat, estimate_of_block(chain, index));
        }
        ssk_segment segment = ssk_chain_before_data(&block);
        while (ssk_chain_next_segment(chain, &block, &segment)) {
            ssk_matched_filter_receive_segment(chain, &segment);
            agree_with_first_pass(chain, &segment);
        }
    }
}

ssk_status ssk_coded_block_draw(ssk_chain *chain, bool *any_wrong, ssk_error *error)
{
    ssk_coded_stages *coded = &chain->coded;
    SSK_TRY(ssk_matched_filter_begin(chain, error));
    chain->errors = (ssk_error_counter){.bits = coded->coder.words * ssk_chain_scheme(chain)->bits,
                                        .first_error_only = true,
                                        .first_wrong = &coded->first_wrong};
    const size_t visited_blocks = find_first_wrong_word(chain);
    *any_wrong = chain->errors.count > 0;
    if (*any_wrong) {
        chain->errors = (ssk_error_counter){0};
        chain->estimation_error.sum = 0;
        chain->detector.soft = &coded->soft;
        draw_soft_values(chain, visited_blocks);
    }
    return SSK_OK;
}
