/* Vector forms of "send a word, add noise, decide", one word in each lane. */
#ifndef SSK_SCHEME_KERNEL_H
#define SSK_SCHEME_KERNEL_H

#include "schemes/scheme.h"

/* Words are simulated in groups of this many, whatever the width of the kernel. */
#define SSK_GROUP ((size_t)16)

/* Words that meet one estimate, one noise level and one straight piece of the channel's course. */
typedef struct ssk_batch {
    const ssk_shape *shape;
    const float *channel;
    const float *slope; /* NULL, or the channel's change per symbol. */
    float offset;       /* Symbols from the time of `channel` to the first word. */
    const float *estimate;
    const float *deviation; /* Of the noise, for each row. */
    size_t words;           /* A multiple of SSK_GROUP. */
    const uint32_t *sent;
    /* Standard normals, as noise[(group * outputs + output) * SSK_GROUP + lane]. */
    const float *noise;
    uint32_t *decided;
} ssk_batch;

typedef struct ssk_scheme_kernels {
    void (*detect[SSK_KERNEL_COUNT])(const ssk_batch *batch);
    size_t (*count_wrong_bits)(const ssk_batch *batch);
} ssk_scheme_kernels;

extern const ssk_scheme_kernels ssk_scheme_kernels_scalar;
extern const ssk_scheme_kernels ssk_scheme_kernels_avx2;
extern const ssk_scheme_kernels ssk_scheme_kernels_avx512;

#endif
