/* Words whose soft values are worked out together, as the vector kernels take them. */
#ifndef SSK_SOFT_BATCH_H
#define SSK_SOFT_BATCH_H

#include "code/code.h"
#include "detector/batch.h"
#include "mapper/codebook.h"

typedef struct ssk_soft_batch {
    const ssk_codebook *codebook;
    const float *h_hat;
    /* NULL, or the estimate's change per symbol. Not every scheme's kernel takes one. */
    const float *slope;
    float offset;   /* Symbols from the time of `h_hat` to the middle of the first word. */
    size_t words;   /* A multiple of SSK_GROUP. */
    const float *y; /* As y[(group * outputs + output) * SSK_GROUP + lane]. */
    float *soft;    /* As soft[bit * words + word]. Bit 0 is the lowest of a label. */
    float *scratch; /* Has room for as many values as `soft`, and for two words' outputs. */
} ssk_soft_batch;

/* The vector steps that serve every codebook. */
typedef struct ssk_soft_kernels {
    /* y = H x + deviation * noise. `y` may be the batch's noise. */
    void (*send)(const ssk_batch *batch, const ssk_codebook *codebook, float *y);
    ssk_soft_kernel *max_log;
    /* Negates the soft value of each bit that was sent as a 1. */
    void (*sign)(const ssk_soft_batch *batch, const uint32_t *sent);
    /* ssk_soft_quantise of scale * value, for whole groups. */
    void (*quantise)(const float *values, size_t count, float scale, ssk_soft *quantised);
} ssk_soft_kernels;

SSK_DECLARE_KERNELS(const ssk_soft_kernels, ssk_soft_steps);

#endif
