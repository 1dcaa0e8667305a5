/* The vector steps around a detector: to y before it, and from its soft values to the decoder's. */
#ifndef SSK_SOFT_KERNEL_H
#define SSK_SOFT_KERNEL_H

#include "code/code.h"
#include "detector/batch.h"

typedef struct ssk_soft_kernels {
    /* y = H x + deviation * noise. `y` may be the batch's noise. */
    void (*send)(const ssk_batch *batch, const ssk_codebook *codebook, float *y);
    /* Negates the soft value of each bit that was sent as a 1. */
    void (*sign)(const ssk_received_batch *batch, const uint32_t *sent);
    /* ssk_soft_quantise of scale * value, for whole groups. */
    void (*quantise)(const float *values, size_t count, float scale, ssk_soft *quantised);
} ssk_soft_kernels;

SSK_DECLARE_KERNELS(const ssk_soft_kernels, ssk_soft_steps);

#endif
