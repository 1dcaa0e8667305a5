#include "detector/maximum_likelihood.h"

#include <math.h>

uint32_t ssk_ml_decide(const ssk_codebook *codebook, const float *h_hat, const float *y,
                       float *scratch)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    float *expected = scratch;
    uint32_t best = 0;
    float least = INFINITY;
    for (uint32_t word = 0; word < ssk_word_count(scheme); word++) {
        ssk_codebook_receive(codebook, word, h_hat, NULL, 0, expected);
        float distance = 0;
        for (size_t i = 0; i < scheme->outputs; i++) {
            distance += (y[i] - expected[i]) * (y[i] - expected[i]);
        }
        if (distance < least) {
            least = distance;
            best = word;
        }
    }
    return best;
}

/* The boundary between the word x and a competitor x' lies halfway along d = h_hat (x' - x), so
 *
 *     margin = Re d* (h_hat x + d/2 - H x) / |d|. */
float ssk_ml_min_margin(const ssk_codebook *codebook, const float *h, const float *h_hat,
                        float *scratch)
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
