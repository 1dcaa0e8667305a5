/* The detector stage: from matched-filter outputs and an estimate to words, and to their errors. */
#ifndef SSK_DETECTOR_H
#define SSK_DETECTOR_H

#include "channel/segment.h"
#include "detector/batch.h"
#include "detector/error_counter.h"
#include "detector/soft_output.h"

#define SSK_BATCH_WORDS (32 * SSK_GROUP)

/* Whole words of one block, which all begin within one segment of the channel. */
typedef struct ssk_segment {
    size_t from; /* In symbols from the frame's start. */
    size_t to;
    size_t first_word; /* Its place in the frame. */
    const ssk_channel_segment *channel;
    /* The receiver's CSI: one matrix, or else NULL and a moving one. With perfect CSI, the moving
     * one is the channel itself. */
    const float *h_hat;
    const ssk_channel_segment *moving_h_hat;
} ssk_segment;

/* The CSI for a batch that starts at the segment's word `done`. */
static inline ssk_batch_csi ssk_batch_csi_of(const ssk_scheme_params *scheme,
                                             const ssk_segment *segment, size_t done)
{
    if (segment->h_hat) {
        return (ssk_batch_csi){.h_hat = segment->h_hat};
    }
    const ssk_channel_segment *moving = segment->moving_h_hat;
    const size_t symbols = segment->from + done * scheme->span - moving->start;
    return (ssk_batch_csi){moving->h, moving->slope,
                           (float)symbols + (float)(scheme->span - 1) / 2};
}

/* Zeroed, it is ready to be prepared. */
typedef struct ssk_detector {
    /* A batch's words and noise, for the caller to fill. */
    _Alignas(64) uint32_t sent[SSK_BATCH_WORDS];
    uint32_t decided[SSK_BATCH_WORDS];
    float *noise;
    size_t batch_words; /* The most that fit. */

    /* For a batch whose noise already holds more: H = 0, and deviations of 1. */
    float *zeros;
    float *ones;

    /* While this is set, batches give it their soft values instead of being decided. */
    ssk_soft_output *soft;

    const ssk_codebook *codebook;
    ssk_simd simd;
    float *known_channel; /* Where the receiver follows a moving one. */
    float *y;             /* One word's outputs. */
    float *scratch;
    float *tiles; /* For the generic kernels. */
    float *least_distances;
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

/* The next three take a batch of so many words, which lie in the detector's `sent` and `noise`. Of
 * the batch, the caller sets h, slope, offset and deviation. */

/* Puts the outputs y = H x + deviation * noise in the place of the noise. The batch still stands
 * for the same outputs afterwards. */
void ssk_detector_send_batch(ssk_detector *detector, ssk_batch *batch, size_t words);

/* Sets `decided`, for the words of a segment from its word `done` on. */
void ssk_detector_decide_hard(ssk_detector *detector, ssk_batch *batch, const ssk_segment *segment,
                              size_t done, size_t words);

/* The same, and counts their errors. Or it hands them to `soft`. */
void ssk_detector_decide_batch(ssk_detector *detector, ssk_batch *batch, const ssk_segment *segment,
                               size_t done, size_t words, ssk_error_counter *errors);

#endif
