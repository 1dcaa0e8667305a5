#include "detector/maximum_likelihood.h"

#include <math.h>

/* |y - h_hat x|^2, for the word x. */
static float distance_to(const ssk_codebook *codebook, uint32_t word, const float *h_hat,
                         const float *y, float *expected)
{
    if (codebook->scheme.ops->noncoherent_distance) {
        return codebook->scheme.ops->noncoherent_distance(&codebook->scheme, word, y);
    }
    ssk_codebook_receive(codebook, word, h_hat, NULL, 0, expected);
    float distance = 0;
    for (size_t i = 0; i < codebook->scheme.outputs; i++) {
        distance += (y[i] - expected[i]) * (y[i] - expected[i]);
    }
    return distance;
}

uint32_t ssk_ml_decide(const ssk_codebook *codebook, const float *h_hat, const float *y,
                       float *scratch)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    uint32_t best = 0;
    float least = INFINITY;
    for (uint32_t word = 0; word < ssk_word_count(scheme); word++) {
        const float distance = distance_to(codebook, word, h_hat, y, scratch);
        if (distance < least) {
            least = distance;
            best = word;
        }
    }
    return best;
}

void ssk_ml_soft_values(const ssk_codebook *codebook, const float *h_hat, const float *y,
                        float *scratch, float *values)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    float least[SSK_MAX_WORD_BITS][2];
    for (size_t bit = 0; bit < SSK_MAX_WORD_BITS; bit++) {
        least[bit][0] = least[bit][1] = INFINITY;
    }
    for (uint32_t word = 0; word < ssk_word_count(scheme); word++) {
        const float distance = distance_to(codebook, word, h_hat, y, scratch);
        const uint32_t label = ssk_label_of(scheme, word);
        for (size_t bit = 0; bit < scheme->bits; bit++) {
            float *so_far = &least[bit][label >> bit & 1];
            *so_far = SSK_MIN(distance, *so_far);
        }
    }
    for (size_t bit = 0; bit < scheme->bits; bit++) {
        values[bit] = least[bit][1] - least[bit][0];
    }
}
