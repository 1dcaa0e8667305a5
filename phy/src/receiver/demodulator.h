/* What a receiver does with the received signal of one wanted frame:
 *
 *     y at the pilots -> estimator -> h_hat
 *     y at the data, and h_hat -> detector -> decisions or soft values
 *
 * It does not know how y came about. The true channel serves it only as perfect CSI, and to measure
 * the estimate's error. */
#ifndef SSK_DEMODULATOR_H
#define SSK_DEMODULATOR_H

#include "detector/custom.h"
#include "estimator/estimator.h"
#include "receiver/estimation_error.h"
#include "receiver/places.h"

/* Zeroed, it is ready to be prepared. */
typedef struct ssk_demodulator {
    ssk_detector detector;
    ssk_detector_adapter custom; /* Takes the detector's place, if the link has a custom one. */
    ssk_estimator_stage estimator;
    ssk_estimation_error estimation_error;
    const ssk_prepared_format *prepared;
} ssk_demodulator;

ssk_status ssk_demodulator_prepare(ssk_demodulator *demodulator, const ssk_link_config *config,
                                   ssk_prepared_format *prepared, ssk_simd simd, ssk_error *error);
void ssk_demodulator_free(ssk_demodulator *demodulator);

/* Whether it must be given y at every place. Otherwise only the maximum-likelihood detector's
 * output counts, and an accelerator may find that without y. */
static inline bool ssk_demodulator_needs_y(const ssk_demodulator *demodulator)
{
    return demodulator->custom.detector || ssk_estimator_uses_decisions(&demodulator->estimator);
}

/* Detects a block's data, after a second estimate if the estimator makes one. */
ssk_status ssk_demodulator_detect(ssk_demodulator *demodulator, const ssk_block *block,
                                  const ssk_places *places, const ssk_detector_output *output,
                                  ssk_error *error);

/* What the next two start from. */
static inline ssk_segment ssk_segment_before_data(const ssk_block *block)
{
    return (ssk_segment){.to = block->data};
}

/* Moves on to the next words of a block that begin within one segment of the frame's channel, and
 * before the symbol `limit`. It leaves the CSI out. */
static inline void ssk_segment_next(const ssk_transmission *frame, const ssk_block *block,
                                    size_t limit, ssk_segment *segment)
{
    const ssk_scheme_params *scheme = &frame->prepared->codebook.scheme;
    const size_t from = segment->to;
    segment->channel = ssk_channel_process_seek(&frame->prepared->channel, from);
    const size_t symbols = SSK_MIN(segment->channel->end, limit) - from;
    segment->from = from;
    segment->to = from + ssk_words_in(scheme, symbols + scheme->span - 1) * scheme->span;
    segment->first_word = ssk_words_in(scheme, block->earlier_data + from - block->data);
}

/* Moves on to the next segment of a block's data, with its CSI. Returns false at the block's end,
 * or once the errors have settled the frame's fate. */
static inline bool ssk_demodulator_next_segment(ssk_demodulator *demodulator,
                                                const ssk_block *block,
                                                const ssk_error_counter *errors,
                                                ssk_segment *segment)
{
    if (segment->to >= block->end || ssk_error_counter_done(errors)) {
        return false;
    }
    const ssk_format *format = &demodulator->prepared->format;
    ssk_estimator_stage *estimator = &demodulator->estimator;
    const ssk_channel_segment *followed =
        estimator->tracks ? estimator->ops->track(estimator, segment->to) : NULL;
    ssk_segment_next(estimator->frame, block,
                     followed ? SSK_MIN(followed->end, block->end) : block->end, segment);
    if (format->pilots == SSK_PERFECT || format->ideal_estimate) {
        followed = segment->channel;
    }
    segment->moving_h_hat = followed;
    if (followed) {
        segment->h_hat = followed->slope ? NULL : followed->h;
    } else {
        segment->h_hat = estimator->h_hat;
    }
    if (demodulator->estimation_error.wanted) {
        ssk_estimation_error_add(&demodulator->estimation_error, segment);
    }
    return true;
}

#endif
