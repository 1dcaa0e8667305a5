/* Words that are sent, received and decided together, as the vector kernels take them:
 *
 *     y = H x + deviation * noise,  for the word x = sent[i]. */
#ifndef SSK_BATCH_H
#define SSK_BATCH_H

#include "mapper/codebook.h"

/* What the receiver takes the channel for, during a batch. */
typedef struct ssk_batch_csi {
    const float *h_hat;
    const float *slope; /* NULL, or the estimate's change per symbol. */
    float offset;       /* Symbols from the time of `h_hat` to the middle of the first word. */
} ssk_batch_csi;

/* All words meet one estimate, one noise level and one segment of the channel. */
typedef struct ssk_batch {
    const ssk_scheme_params *scheme;
    const float *h;
    const float *slope; /* NULL, or the channel's change per symbol. */
    float offset;       /* Symbols from the time of `h` to the first word. */
    ssk_batch_csi csi;
    const float *deviation; /* For each row. */
    size_t words;           /* A multiple of SSK_GROUP. */
    const uint32_t *sent;
    const float *noise; /* As noise[(group * outputs + output) * SSK_GROUP + lane]. */
    uint32_t *decided;
} ssk_batch;

/* Words whose y is at hand, and where their results go. */
typedef struct ssk_received_batch {
    const ssk_codebook *codebook;
    ssk_batch_csi csi;
    size_t words;   /* A multiple of SSK_GROUP. */
    const float *y; /* As y[(group * outputs + output) * SSK_GROUP + lane]. */
    /* NULL, or a word for each that is likely to be near. They save time, and change no result. */
    const uint32_t *guesses;
    /* Either the decisions are wanted, or soft[bit * words + word], from a label's lowest bit. */
    uint32_t *decided;
    float *soft;
    float *scratch; /* Starts a cache line, and has ssk_search_room. */
} ssk_received_batch;

/* The bits in which the batch's first so many decided words differ from those sent. */
typedef size_t ssk_count_kernel(const ssk_batch *batch, size_t words);
SSK_DECLARE_KERNELS(ssk_count_kernel, ssk_count_wrong_bits);

#endif
