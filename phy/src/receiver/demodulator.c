#include "receiver/demodulator.h"

#include <string.h>

/* Data frames and acknowledgements take turns, and mostly differ in their size alone. */
ssk_status ssk_demodulator_prepare(ssk_demodulator *demodulator, const ssk_link_config *config,
                                   ssk_prepared_format *prepared, ssk_simd simd, ssk_error *error)
{
    if (demodulator->prepared == prepared) {
        return SSK_OK;
    }
    demodulator->prepared = NULL;
    SSK_TRY(ssk_estimator_prepare_chosen(&demodulator->estimator, config, prepared, error));
    SSK_TRY(ssk_detector_prepare(&demodulator->detector, &prepared->codebook, simd, error));
    if (config->custom_detector) {
        SSK_TRY(ssk_detector_adapter_prepare(&demodulator->custom, config->custom_detector,
                                             &demodulator->detector, error));
    }
    demodulator->prepared = prepared;
    return SSK_OK;
}

void ssk_demodulator_free(ssk_demodulator *demodulator)
{
    ssk_estimator_free(&demodulator->estimator);
    ssk_detector_free(&demodulator->detector);
    ssk_detector_adapter_free(&demodulator->custom);
}

/* Hands the detector the next batch of a segment, from the symbol `from` on. */
static ssk_segment load_batch(ssk_detector *detector, const ssk_block *block,
                              const ssk_places *places, const ssk_segment *segment, size_t from)
{
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    const ssk_segment part =
        ssk_segment_part(scheme, segment, from, detector->batch_words * scheme->span);
    const size_t first = ssk_words_in(scheme, from - block->data);
    const size_t words = ssk_segment_words(scheme, &part);
    uint32_t *sent = detector->sent;
    memset(sent + ssk_whole_groups(words) - SSK_GROUP, 0, SSK_GROUP * sizeof *sent);
    memcpy(sent, places->words + first, words * sizeof *sent);
    ssk_places_gather(places, scheme, first, words, detector->noise);
    return part;
}

static ssk_status run_custom_detector(ssk_demodulator *demodulator, const ssk_segment *part,
                                      ssk_error *error)
{
    return ssk_detector_adapter_run(&demodulator->custom, &demodulator->detector, part,
                                    demodulator->estimator.frame->signal, error);
}

/* The first decisions are hard ones, even with a code, and their errors do not count. */
static ssk_status estimate_from_decisions(ssk_demodulator *demodulator, const ssk_block *block,
                                          const ssk_places *places, ssk_error *error)
{
    ssk_detector *detector = &demodulator->detector;
    ssk_estimator_stage *estimator = &demodulator->estimator;
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    const ssk_segment segment = {.from = block->data, .to = block->end, .h_hat = estimator->h_hat};
    for (ssk_segment part = ssk_segment_before_data(block); part.to < segment.to;) {
        part = load_batch(detector, block, places, &segment, part.to);
        if (demodulator->custom.detector) {
            SSK_TRY(run_custom_detector(demodulator, &part, error));
        } else {
            ssk_batch batch = ssk_detector_received_batch(detector, &part);
            ssk_detector_decide_batch(detector, &batch, &part);
        }
        estimator->ops->add_decisions(estimator, detector->decided, detector->noise,
                                      ssk_segment_words(scheme, &part));
    }
    estimator->ops->refit(estimator);
    return SSK_OK;
}

static ssk_status detect_batch(ssk_demodulator *demodulator, const ssk_segment *part,
                               const ssk_detector_output *output, ssk_error *error)
{
    ssk_detector *detector = &demodulator->detector;
    ssk_batch batch = ssk_detector_received_batch(detector, part);
    if (!demodulator->custom.detector) {
        ssk_detector_detect(detector, &batch, part, output);
        return SSK_OK;
    }
    SSK_TRY(run_custom_detector(demodulator, part, error));
    if (output->soft) {
        ssk_soft_output_add_values(output->soft, part, demodulator->custom.soft, detector->sent);
    } else {
        ssk_detector_count_errors(detector, &batch, part, output->errors);
    }
    return SSK_OK;
}

ssk_status ssk_demodulator_detect(ssk_demodulator *demodulator, const ssk_block *block,
                                  const ssk_places *places, const ssk_detector_output *output,
                                  ssk_error *error)
{
    if (ssk_estimator_uses_decisions(&demodulator->estimator)) {
        SSK_TRY(estimate_from_decisions(demodulator, block, places, error));
    }
    ssk_segment segment = ssk_segment_before_data(block);
    while (ssk_demodulator_next_segment(demodulator, block, output->errors, &segment)) {
        for (ssk_segment part = {.to = segment.from};
             part.to < segment.to && !ssk_error_counter_done(output->errors);) {
            part = load_batch(&demodulator->detector, block, places, &segment, part.to);
            SSK_TRY(detect_batch(demodulator, &part, output, error));
        }
    }
    return SSK_OK;
}
