/* What the kernels of soft values share, with one word in each lane. */
#ifndef SSK_SOFT_LANES_H
#define SSK_SOFT_LANES_H

#include "detector/soft_batch.h"
#include "lanes.h"

static inline floats lesser_floats(floats a, floats b)
{
#if SSK_LANES == 16
    return _mm512_min_ps(a, b);
#elif SSK_LANES == 8
    return _mm256_min_ps(a, b);
#else
    return choose_floats(a < b, a, b);
#endif
}

/* Where the outputs of the words from `first` on begin. They lie SSK_GROUP apart. */
static inline size_t first_output(const ssk_scheme_params *scheme, size_t first)
{
    return ssk_first_output(scheme, first);
}

/* For each of some bits, the least distance so far among the labels with a 0, and with a 1. */
typedef struct least_distances {
    floats of[SSK_MAX_WORD_BITS][2];
} least_distances;

static inline void least_distances_reset(least_distances *least, size_t bits)
{
    for (size_t bit = 0; bit < bits; bit++) {
        least->of[bit][0] = least->of[bit][1] = splat(INFINITY);
    }
}

static inline void least_distances_add(least_distances *least, size_t bits, uint32_t label,
                                       floats distance)
{
    for (size_t bit = 0; bit < bits; bit++, label >>= 1) {
        least->of[bit][label & 1] = lesser_floats(distance, least->of[bit][label & 1]);
    }
}

/* Stores the soft values of the words from `first` on, for the bits from `lowest_bit` on. */
static inline void least_distances_store(const least_distances *least, size_t bits,
                                         const ssk_soft_batch *batch, size_t lowest_bit,
                                         size_t first)
{
    for (size_t bit = 0; bit < bits; bit++) {
        store_floats(batch->soft + (lowest_bit + bit) * batch->words + first,
                     least->of[bit][1] - least->of[bit][0]);
    }
}

#endif
