#include "fidelity/chain.h"

#include <stdlib.h>
#include <string.h>

/* Hands the detector the outputs of the block's words from `first_word` on. A last group runs on
 * into later symbols. */
static void gather_outputs(ssk_detector *detector, const ssk_stored_outputs *outputs,
                           size_t first_word, size_t words)
{
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    const size_t span = scheme->span;
    float *to = detector->noise;
    for (size_t word = first_word; word < first_word + words; word += SSK_GROUP) {
        for (size_t part = 0; part < span; part++) {
            for (size_t line = 0; line < scheme->pulses * scheme->rows; line++, to += SSK_GROUP) {
                const float *from = outputs->lines + line * outputs->stride + word * span + part;
                if (span == 1) {
                    memcpy(to, from, SSK_GROUP * sizeof *to);
                    continue;
                }
                for (size_t lane = 0; lane < SSK_GROUP; lane++) {
                    to[lane] = from[lane * span];
                }
            }
        }
    }
}

/* Hands the detector the words to count its errors against. For a scrambled frame it gets the
 * scrambler's words, since signing the soft values by those descrambles them. */
static void list_sent_words(ssk_chain *chain, const ssk_stored_outputs *outputs, size_t in_block,
                            size_t in_frame, size_t words)
{
    uint32_t *sent = chain->detector.sent;
    memset(sent + ssk_whole_groups(words) - SSK_GROUP, 0, SSK_GROUP * sizeof *sent);
    if (outputs->words) {
        memcpy(sent, outputs->words + in_block, words * sizeof *sent);
        return;
    }
    for (size_t i = 0; i < words; i++) {
        sent[i] = ssk_scrambler_word(&chain->wanted_key, ssk_chain_scheme(chain), in_frame + i);
    }
}

/* A batch is H x + deviation * noise. Here the outputs are complete, so they take the place of the
 * noise, with a deviation of 1 and H = 0. */
static ssk_batch batch_of_outputs(const ssk_detector *detector)
{
    return (ssk_batch){.h = detector->zeros, .deviation = detector->ones};
}

static void detect_segment(ssk_chain *chain, const ssk_block *block,
                           const ssk_stored_outputs *outputs, const ssk_segment *segment)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    ssk_detector *detector = &chain->detector;
    ssk_batch batch = batch_of_outputs(detector);
    const size_t first_word = ssk_words_in(scheme, segment->from - block->data);
    const size_t total = ssk_words_in(scheme, segment->to - segment->from);
    for (size_t done = 0; done < total && !ssk_error_counter_done(&chain->errors);
         done += detector->batch_words) {
        const size_t words = SSK_MIN(total - done, detector->batch_words);
        list_sent_words(chain, outputs, first_word + done, segment->first_word + done, words);
        gather_outputs(detector, outputs, first_word + done, words);
        ssk_detector_decide_batch(detector, &batch, segment, done, words, &chain->errors);
    }
}

/* The first decisions are hard ones, even with a code, and their errors do not count. */
static void estimate_from_decisions(ssk_chain *chain, const ssk_block *block,
                                    const ssk_stored_outputs *outputs)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    ssk_detector *detector = &chain->detector;
    ssk_estimator_stage *estimator = &chain->estimator;
    const ssk_segment segment = {.from = block->data, .to = block->end, .h_hat = estimator->h_hat};
    ssk_batch batch = batch_of_outputs(detector);
    const size_t total = ssk_words_in(scheme, block->end - block->data);
    for (size_t done = 0; done < total; done += detector->batch_words) {
        const size_t words = SSK_MIN(total - done, detector->batch_words);
        memset(detector->sent, 0, ssk_whole_groups(words) * sizeof *detector->sent);
        gather_outputs(detector, outputs, done, words);
        ssk_detector_decide_hard(detector, &batch, &segment, done, words);
        for (size_t i = 0; i < words; i++) {
            const size_t lane = i % SSK_GROUP;
            estimator->ops->add_decision(estimator, detector->decided[i],
                                         detector->noise + (i - lane) * scheme->outputs + lane,
                                         SSK_GROUP);
        }
    }
    estimator->ops->refit(estimator);
}

void ssk_stored_outputs_detect(ssk_chain *chain, const ssk_block *block,
                               const ssk_stored_outputs *outputs)
{
    if (ssk_estimator_uses_decisions(&chain->estimator)) {
        estimate_from_decisions(chain, block, outputs);
    }
    ssk_segment segment = ssk_chain_before_data(block);
    while (ssk_chain_next_segment(chain, block, &segment)) {
        detect_segment(chain, block, outputs, &segment);
    }
}

ssk_status ssk_block_record_prepare(ssk_block_record *record, const ssk_scheme_params *scheme,
                                    const ssk_layout *layout, ssk_error *error)
{
    record->stride = layout->block_data + SSK_GROUP * scheme->span;
    SSK_TRY(SSK_RESERVE(record->lines, record->line_capacity,
                        scheme->pulses * scheme->rows * record->stride, error));
    return SSK_RESERVE(record->words, record->word_capacity, layout->block_data, error);
}

void ssk_block_record_free(ssk_block_record *record)
{
    free(record->lines);
    free(record->words);
}

void ssk_block_record_add(ssk_block_record *record, const ssk_detector *detector, size_t words)
{
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    const size_t lines = scheme->pulses * scheme->rows;
    for (size_t output = 0; output < scheme->outputs; output++) {
        float *to = record->lines + output % lines * record->stride +
                    record->word_count * scheme->span + output / lines;
        for (size_t i = 0; i < words; i++) {
            const size_t lane = i % SSK_GROUP;
            to[i * scheme->span] =
                detector->noise[(i - lane) * scheme->outputs + output * SSK_GROUP + lane];
        }
    }
    memcpy(record->words + record->word_count, detector->sent, words * sizeof *record->words);
    record->word_count += words;
}
