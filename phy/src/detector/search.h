/* The maximum-likelihood decisions or the max-log soft values of received words, by the quickest
 * kernel that serves their codebook. */
#ifndef SSK_SEARCH_H
#define SSK_SEARCH_H

#include "detector/batch.h"

/* The floats of scratch that a batch of up to so many words needs, in whole groups. That is also
 * enough for the same scheme with fewer rows, and for the margin of ml_kernel.h. */
size_t ssk_search_room(const ssk_codebook *codebook, size_t words);

void ssk_search(const ssk_received_batch *batch, ssk_simd simd);

/* The kernels decide a group of copies of one word sooner than the plain detector decides the word,
 * unless the codebook has no more words than this. */
#define SSK_PLAIN_WORDS 4

static inline void ssk_copy_to_group(const float *y, size_t outputs, float *group)
{
    for (size_t output = 0; output < outputs; output++) {
        const float value = y[output];
        for (size_t lane = 0; lane < SSK_GROUP; lane++) {
            group[output * SSK_GROUP + lane] = value;
        }
    }
}

/* About how many times sooner a word is simulated than by trying every word. */
double ssk_search_gain(const ssk_codebook *codebook);

#endif
