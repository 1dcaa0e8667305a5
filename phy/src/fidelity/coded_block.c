#include "fidelity/coded_block.h"

#include "fidelity/array.h"
#include "fidelity/matched_filter.h"

#include <string.h>

/* A word that was found right with the probability p takes 1/p tries, so one on average. The limit
 * only guards against a decision that rounding alone made right. */
#define MOST_TRIES (1U << 20)

static size_t estimate_size(const ssk_chain *chain)
{
    const bool estimates = ssk_format_estimates(ssk_chain_format(chain));
    return estimates ? chain->demodulator.estimator.burst.size : 0;
}

ssk_status ssk_coded_block_prepare(ssk_chain *chain, ssk_error *error)
{
    ssk_first_pass *pass = &chain->first_pass;
    SSK_TRY(SSK_RESERVE(pass->estimates, pass->estimate_capacity,
                        chain->wanted.layout.blocks * estimate_size(chain) + 1, error));
    return SSK_RESERVE(pass->wrong.y, pass->output_capacity, ssk_chain_scheme(chain)->outputs,
                       error);
}

void ssk_coded_block_estimate(ssk_chain *chain, const ssk_front_end *front_end, size_t index)
{
    const ssk_estimator_stage *estimator = &chain->demodulator.estimator;
    const size_t size = estimate_size(chain);
    float *kept = chain->first_pass.estimates + index * size;
    if (index == chain->first_pass.visited_blocks) {
        chain->first_pass.visited_blocks++;
        const ssk_block block = ssk_block_at(&chain->wanted.layout, index);
        ssk_reception_estimate(chain, front_end, &block);
        memcpy(kept, estimator->h_hat, size * sizeof *kept);
    } else if (!estimator->tracks) {
        memcpy(estimator->h_hat, kept, size * sizeof *kept);
    }
}

static size_t symbol_of_word(const ssk_chain *chain, const ssk_segment *segment, size_t index)
{
    return segment->from + (index - segment->first_word) * ssk_chain_scheme(chain)->span;
}

/* Draws a word of the segment anew, with its noise: y = H x + interference + noise. */
static void redraw_word(ssk_chain *chain, const ssk_segment *segment, size_t index)
{
    const ssk_scheme_params *scheme = &chain->demodulator.detector.codebook->scheme;
    const ssk_channel_segment *channel = segment->channel;
    const size_t symbol = symbol_of_word(chain, segment, index);
    ssk_detector *detector = &chain->demodulator.detector;
    ssk_noise *noise = &chain->noise;

    const uint32_t sent = (uint32_t)ssk_stream_below(&noise->stream, ssk_word_count(scheme));
    ssk_codebook_receive(detector->codebook, sent, channel->h, channel->slope,
                         (float)(symbol - channel->start), detector->y);
    ssk_exact_add_to_word(ssk_chain_data_interference(chain), symbol, detector->y);
    ssk_noise_set_deviations(noise, symbol, symbol + scheme->span);
    ssk_bulk_normals(ssk_noise_bulk(noise), detector->noise, ssk_whole_draws(scheme->outputs));
    for (size_t i = 0; i < scheme->outputs; i++) {
        detector->y[i] += noise->deviations[i % scheme->rows] * detector->noise[i];
    }
    ssk_soft_output_set_word(&chain->soft, index, sent, ssk_detector_csi(detector, segment, symbol),
                             detector->y);
}

/* For a segment whose words have been drawn freely. Rejection gives the conditioned law. */
static void agree_with_first_pass(ssk_chain *chain, const ssk_segment *segment)
{
    ssk_soft_output *soft = &chain->soft;
    const ssk_wrong_word *wrong = &chain->first_pass.wrong;
    const size_t end = segment->first_word + ssk_segment_words(ssk_chain_scheme(chain), segment);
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
                                 ssk_detector_csi(&chain->demodulator.detector, segment, symbol),
                                 wrong->y);
    }
}

static void draw_soft_values(ssk_chain *chain, const ssk_front_end *front_end,
                             ssk_soft_output *soft)
{
    const ssk_layout *layout = &chain->wanted.layout;
    ssk_demodulator *demodulator = &chain->demodulator;
    const ssk_detector_output output = {&(ssk_error_counter){0}, soft};
    demodulator->estimation_error.sum = 0;
    for (size_t index = 0; index < layout->blocks; index++) {
        const ssk_block block = ssk_block_at(layout, index);
        ssk_coded_block_estimate(chain, front_end, index);
        ssk_segment segment = ssk_segment_before_data(&block);
        while (ssk_demodulator_next_segment(demodulator, &block, output.errors, &segment)) {
            const ssk_segment met = ssk_array_segment(chain, &segment);
            ssk_matched_filter_detect(chain, &met, &output, false);
            agree_with_first_pass(chain, &met);
        }
    }
}

ssk_status ssk_coded_block_search(ssk_chain *chain, const ssk_front_end *front_end, bool *any_wrong,
                                  ssk_error *error)
{
    const ssk_layout *layout = &chain->wanted.layout;
    ssk_error_counter errors = {.bits = chain->soft.words * ssk_chain_scheme(chain)->bits,
                                .first_error_only = true,
                                .first_wrong = &chain->first_pass.wrong};
    const ssk_detector_output decisions = {.errors = &errors};
    SSK_TRY(ssk_reception_begin(chain, front_end, error));
    chain->first_pass.visited_blocks = 0;
    for (size_t index = 0; index < layout->blocks && errors.count == 0; index++) {
        const ssk_block block = ssk_block_at(layout, index);
        ssk_coded_block_estimate(chain, front_end, index);
        SSK_TRY(ssk_reception_detect(chain, front_end, &block, &decisions, error));
    }
    *any_wrong = errors.count > 0;
    return SSK_OK;
}

ssk_status ssk_coded_block_receive(ssk_chain *chain, const ssk_front_end *front_end,
                                   ssk_soft_output *soft, ssk_error *error)
{
    bool any_wrong = false;
    SSK_TRY(ssk_coded_block_search(chain, front_end, &any_wrong, error));
    if (any_wrong) {
        draw_soft_values(chain, front_end, soft);
    }
    return SSK_OK;
}
