/* The detector's soft output: a max-log value for every bit of a frame's labels.
 *
 * The values are kept times +1 for a bit that was sent as 0, and -1 for a 1. So a negative one is a
 * wrong decision. A receiver that does not know what was sent passes the word 0 as `sent`.
 *
 * Bit b of word w, counted from the lowest of its label, has the position b * words + w. */
#ifndef SSK_SOFT_OUTPUT_H
#define SSK_SOFT_OUTPUT_H

#include "channel/segment.h"
#include "detector/soft_batch.h"

/* The places in a frame whose estimates set the quantiser's scale. */
#define SSK_SCALE_PROBES 8

struct ssk_segment;

/* Zeroed, it is ready to be prepared. */
typedef struct ssk_soft_output {
    const ssk_codebook *codebook;
    ssk_simd simd;
    size_t words; /* Of the frame. */
    float *values;
    size_t value_capacity;
    ssk_soft *quantised;
    size_t quantised_capacity;

    /* The probes taken so far, and the sum of the logarithms of their soft values. */
    size_t probes;
    uint64_t log_sum;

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

/* Receives a batch, which holds `words` words of a segment from its word `done` on. Batches come in
 * the frame's order. `y` gets their outputs, and may be the batch's noise. */
void ssk_soft_output_add_batch(ssk_soft_output *soft, const ssk_batch *batch, float *y,
                               const struct ssk_segment *segment, size_t done, size_t words);

/* Sets the values of word `index` from its outputs. Words that no batch has held
 * come in the frame's order. */
void ssk_soft_output_set_word(ssk_soft_output *soft, size_t index, uint32_t sent,
                              const float *h_hat, const float *y);

/* The first word from `from` on that has a wrong bit, or else `to`. */
size_t ssk_soft_output_next_wrong(const ssk_soft_output *soft, size_t from, size_t to);

/* The values by position. Their scale follows from the estimates alone. */
const ssk_soft *ssk_soft_output_quantise(ssk_soft_output *soft);

#endif
