/* What the detectors' kernels share, with one word in each lane. */
#ifndef SSK_SOFT_LANES_H
#define SSK_SOFT_LANES_H

#include "detector/batch.h"
#include "lanes.h"

/* gcc keeps a short loop's vectors in registers only if it is told to unroll it. clang does that
 * unasked, and if told also unrolls loops of unknown length, which takes long to compile. */
#ifdef __clang__
#define UNROLL(times)
#else
#define PRAGMA(text) _Pragma(#text)
#define UNROLL(times) PRAGMA(GCC unroll times)
#endif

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

static inline floats greater_floats(floats a, floats b)
{
#if SSK_LANES == 16
    return _mm512_max_ps(a, b);
#elif SSK_LANES == 8
    return _mm256_max_ps(a, b);
#else
    return choose_floats(a > b, a, b);
#endif
}

/* |y|^2, for outputs that lie SSK_GROUP apart. */
static inline floats energy_of(const float *y, size_t outputs)
{
    floats energy = {0};
    for (size_t at = 0; at < outputs * SSK_GROUP; at += SSK_GROUP) {
        energy += load_floats(y + at) * load_floats(y + at);
    }
    return energy;
}

/* Where the outputs of the words from `first` on begin. They lie SSK_GROUP apart. */
static inline size_t first_output(const ssk_scheme_params *scheme, size_t first)
{
    return ssk_first_output(scheme, first);
}

/* Of the words from `first` on, in symbols from the time of h_hat. */
static inline floats csi_time(const ssk_batch_csi *csi, const ssk_scheme_params *scheme,
                              size_t first)
{
    return csi->offset + to_floats(count_from(first)) * (float)scheme->span;
}

/* An entry of h_hat at that time. */
static inline floats estimate_at(const ssk_batch_csi *csi, size_t index, floats time)
{
    const floats estimate = splat(csi->h_hat[index]);
    return csi->slope ? estimate + time * csi->slope[index] : estimate;
}

/* The two halves of a list of distances by labels differ in its top bit. Sets the least of each
 * half, and leaves a list for the other bits: that of their lesser entries. */
static ALWAYS_INLINE void fold_top_bit(floats *list, size_t bit, floats *least)
{
    const size_t half = (size_t)1 << bit;
    least[0] = list[0];
    least[1] = list[half];
    list[0] = lesser_floats(least[0], least[1]);
    UNROLL(8)
    for (size_t i = 1; i < half; i++) {
        least[0] = lesser_floats(list[i], least[0]);
        least[1] = lesser_floats(list[half + i], least[1]);
        list[i] = lesser_floats(list[i], list[half + i]);
    }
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
                                         const ssk_received_batch *batch, size_t lowest_bit,
                                         size_t first)
{
    for (size_t bit = 0; bit < bits; bit++) {
        store_floats(batch->soft + (lowest_bit + bit) * batch->words + first,
                     least->of[bit][1] - least->of[bit][0]);
    }
}

#endif
