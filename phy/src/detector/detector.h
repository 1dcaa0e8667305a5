/* The detector stage: from matched-filter outputs and an estimate to words, and to their errors. */
#ifndef SSK_DETECTOR_H
#define SSK_DETECTOR_H

#include "detector/error_counter.h"
#include "detector/soft_output.h"

#define SSK_BATCH_WORDS (32 * SSK_GROUP)

/* Where the detector's results go. */
typedef struct ssk_detector_output {
    ssk_error_counter *errors; /* Counts the wrong decisions, and says when to stop. */
    ssk_soft_output *soft;     /* If not NULL, it gets soft values, and nothing is decided. */
} ssk_detector_output;

/* Zeroed, it is ready to be prepared. */
typedef struct ssk_detector {
    /* A batch's words, and its noise or its whole y, for the caller to fill. */
    _Alignas(64) uint32_t sent[SSK_BATCH_WORDS];
    uint32_t decided[SSK_BATCH_WORDS];
    float *noise;
    size_t batch_words; /* The most that fit. */

    /* For a batch whose noise already holds more: H = 0, and deviations of 1. */
    float *zeros;
    float *ones;

    const ssk_codebook *codebook;
    ssk_simd simd;
    float *known_channel; /* Where the receiver follows a moving one. */
    float *y;             /* One word's outputs. */
    float *scratch;
    float *search_room;
    float *memory;
    size_t capacity;
} ssk_detector;

ssk_status ssk_detector_prepare(ssk_detector *detector, const ssk_codebook *codebook, ssk_simd simd,
                                ssk_error *error);
void ssk_detector_free(ssk_detector *detector);

/* The receiver's channel state information (CSI) for the word that starts at a symbol. */
static inline const float *ssk_detector_csi(ssk_detector *detector, const ssk_segment *segment,
                                            size_t symbol)
{
    if (segment->h_hat || !segment->moving_h_hat) {
        return segment->h_hat;
    }
    const double middle = (double)symbol + (double)(detector->codebook->scheme.span - 1) / 2;
    return ssk_channel_at(segment->moving_h_hat, middle, detector->known_channel);
}

uint32_t ssk_detector_decide(ssk_detector *detector, const float *h_hat, const float *y);

/* A lower bound on the distance from any word's noiseless outputs to a decision boundary. */
float ssk_detector_min_margin(ssk_detector *detector, const float *h, const float *h_hat);

/* The batch of a segment's words, of at most `batch_words`, whose y stands in the place of the
 * noise. A caller that has drawn the noise alone then sets h, slope, offset and deviation, and a
 * kernel may send and decide the words in one pass. */
static inline ssk_batch ssk_detector_received_batch(ssk_detector *detector,
                                                    const ssk_segment *segment)
{
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    return (ssk_batch){.scheme = scheme,
                       .h = detector->zeros,
                       .deviation = detector->ones,
                       .words = ssk_whole_groups(ssk_segment_words(scheme, segment)),
                       .sent = detector->sent,
                       .noise = detector->noise,
                       .decided = detector->decided};
}

/* Puts y = H x + deviation * noise in the place of the noise, if it is not there yet. The batch
 * still stands for the same y afterwards. */
void ssk_detector_send_batch(ssk_detector *detector, ssk_batch *batch);

/* Sets `decided`, by maximum likelihood. */
void ssk_detector_decide_batch(ssk_detector *detector, ssk_batch *batch,
                               const ssk_segment *segment);

/* Counts the bits in which `decided` differs from `sent`. */
void ssk_detector_count_errors(ssk_detector *detector, const ssk_batch *batch,
                               const ssk_segment *segment, ssk_error_counter *errors);

/* Gives the output its soft values, or else decides and counts. */
void ssk_detector_detect(ssk_detector *detector, ssk_batch *batch, const ssk_segment *segment,
                         const ssk_detector_output *output);

#endif
