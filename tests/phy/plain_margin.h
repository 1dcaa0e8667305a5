/* The least distance from any word's noiseless outputs H x to a decision boundary, or 0 if one lies
 * beyond a boundary.
 * `scratch` has room for three words' outputs. */
#ifndef TEST_PLAIN_MARGIN_H
#define TEST_PLAIN_MARGIN_H

#include "mapper/codebook.h"

#include <math.h>

/* The boundary between the word x and a competitor x' lies halfway along d = h_hat (x' - x), so
 *
 *     margin = Re d* (h_hat x + d/2 - H x) / |d|. */
static inline float plain_min_margin(const ssk_codebook *codebook, const float *h,
                                     const float *h_hat, float *scratch)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    float *received = scratch;
    float *expected = received + scheme->outputs;
    float *competing = expected + scheme->outputs;
    double least = INFINITY;
    for (uint32_t word = 0; word < ssk_word_count(scheme); word++) {
        ssk_codebook_receive(codebook, word, h, NULL, 0, received);
        ssk_codebook_receive(codebook, word, h_hat, NULL, 0, expected);
        for (uint32_t difference = 1; difference < ssk_word_count(scheme); difference++) {
            ssk_codebook_receive(codebook, word ^ difference, h_hat, NULL, 0, competing);
            double gap = 0;
            double d_squared = 0;
            for (size_t i = 0; i < scheme->outputs; i++) {
                const double d = (double)competing[i] - expected[i];
                gap += d * (expected[i] + d / 2 - received[i]);
                d_squared += d * d;
            }
            if (gap <= 0) {
                return 0;
            }
            least = fmin(least, gap / sqrt(d_squared));
        }
    }
    return (float)least;
}

#endif
