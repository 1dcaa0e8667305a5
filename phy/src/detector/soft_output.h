/* The buffer between the detector and the decoder: a soft value for every bit of a frame's labels.
 *
 * The values are kept times +1 for a bit that was sent as 0, and -1 for a 1. So a negative one is a
 * wrong decision. A receiver that does not know what was sent passes the word 0 as `sent`.
 *
 * Bit b of word w, counted from the lowest of its label, has the position b * words + w. */
#ifndef SSK_SOFT_OUTPUT_H
#define SSK_SOFT_OUTPUT_H

#include "detector/segment.h"
#include "detector/soft_kernel.h"

/* The places in a frame whose estimates set the quantiser's scale. */
#define SSK_SCALE_PROBES 8

/* Zeroed, it is ready to be prepared. */
typedef struct ssk_soft_output {
    const ssk_codebook *codebook;
    ssk_simd simd;
    size_t words; /* Of the frame. */
    float *values;
    size_t value_capacity;
    ssk_soft *quantised;
    size_t quantised_capacity;

    bool is_empty;
    size_t probes; /* So far. */
    /* The logarithms whose mean sets the quantiser's scale. */
    uint64_t log_sum;
    size_t log_count;

    float *batch_soft;
    float *scratch;
    float *probe_y;
    float *memory;
    size_t capacity;
} ssk_soft_output;

/* For frames of so many words, which come in batches of up to `batch_words`. */
ssk_status ssk_soft_output_prepare(ssk_soft_output *soft, const ssk_codebook *codebook,
                                   size_t words, size_t batch_words, ssk_simd simd,
                                   ssk_error *error);
void ssk_soft_output_free(ssk_soft_output *soft);

/* For each frame: begin, add all its words, and quantise. */
void ssk_soft_output_begin(ssk_soft_output *soft);

/* Adds the max-log values of a batch of a segment's words. Batches come in the frame's order. */
void ssk_soft_output_add(ssk_soft_output *soft, const ssk_segment *segment, const float *y,
                         const uint32_t *sent);

/* The same for another detector's values, as ssk_custom_detector gives them. */
void ssk_soft_output_add_values(ssk_soft_output *soft, const ssk_segment *segment,
                                const float *values, const uint32_t *sent);

/* For a receiver of hard decisions: the bit at a position is wrong. All others are right. */
void ssk_soft_output_flip(ssk_soft_output *soft, size_t position);

/* Sets the values of word `index` from its outputs. Words that no batch has held
 * come in the frame's order. */
void ssk_soft_output_set_word(ssk_soft_output *soft, size_t index, uint32_t sent,
                              const float *h_hat, const float *y);

/* The first word from `from` on that has a wrong bit, or else `to`. */
size_t ssk_soft_output_next_wrong(const ssk_soft_output *soft, size_t from, size_t to);

/* What the quantiser multiplies the values by. For max-log values it follows from the estimates
 * alone, and for others from their own geometric mean. */
float ssk_soft_output_scale(const ssk_soft_output *soft);

/* The values by position. */
const ssk_soft *ssk_soft_output_quantise(ssk_soft_output *soft);

#endif
