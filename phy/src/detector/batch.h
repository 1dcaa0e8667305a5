/* Words that are sent, received and decided together, as the vector kernels take them:
 *
 *     y = H x + deviation * noise,  for the word x = sent[i]. */
#ifndef SSK_BATCH_H
#define SSK_BATCH_H

#include "mapper/scheme.h"

/* All words meet one estimate, one noise level and one segment of the channel. */
typedef struct ssk_batch {
    const ssk_scheme_params *scheme;
    const float *h;
    const float *slope; /* NULL, or the channel's change per symbol. */
    float offset;       /* Symbols from the time of `h` to the first word. */
    const float *h_hat;
    const float *deviation; /* For each row. */
    size_t words;           /* A multiple of SSK_GROUP. */
    const uint32_t *sent;
    const float *noise; /* As noise[(group * outputs + output) * SSK_GROUP + lane]. */
    uint32_t *decided;
} ssk_batch;

/* What the receiver takes the channel for, during a batch. */
typedef struct ssk_batch_csi {
    const float *h_hat;
    const float *slope; /* NULL, or the estimate's change per symbol. */
    float offset;       /* Symbols from the time of `h_hat` to the middle of the first word. */
} ssk_batch_csi;

/* The bits in which the decided words differ from those sent. */
typedef size_t ssk_count_kernel(const ssk_batch *batch);
SSK_DECLARE_KERNELS(ssk_count_kernel, ssk_count_wrong_bits);

#endif
