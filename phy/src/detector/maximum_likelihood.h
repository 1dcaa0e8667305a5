/* The mismatched maximum-likelihood (ML) detector, for any codebook. */
#ifndef SSK_MAXIMUM_LIKELIHOOD_H
#define SSK_MAXIMUM_LIKELIHOOD_H

#include "mapper/codebook.h"

/* The paper's (3) and (4): the word x with the least |y - h_hat x|^2. The estimate is taken for
 * true. `scratch` has room for one word's outputs. */
uint32_t ssk_ml_decide(const ssk_codebook *codebook, const float *h_hat, const float *y,
                       float *scratch);

/* The max-log soft value of each bit of a word's label, from the lowest:
 *
 *     L = min over the x with a 1 of |y - h_hat x|^2
 *       - min over the x with a 0 of |y - h_hat x|^2.
 *
 * It is positive for a 0. It is not divided by the noise, so all symbols are weighted alike. */
void ssk_ml_soft_values(const ssk_codebook *codebook, const float *h_hat, const float *y,
                        float *scratch, float *values);

#endif
