/* The mismatched maximum-likelihood (ML) detector, for any codebook. */
#ifndef SSK_MAXIMUM_LIKELIHOOD_H
#define SSK_MAXIMUM_LIKELIHOOD_H

#include "mapper/codebook.h"

/* The paper's (3) and (4): the word x with the least |y - h_hat x|^2. The estimate is taken for
 * true. `scratch` has room for one word's outputs. */
uint32_t ssk_ml_decide(const ssk_codebook *codebook, const float *h_hat, const float *y,
                       float *scratch);

/* The least distance from any word's noiseless outputs H x to a decision boundary, or 0 if one lies
 * beyond a boundary. `scratch` has room for three words' outputs. */
float ssk_ml_min_margin(const ssk_codebook *codebook, const float *h, const float *h_hat,
                        float *scratch);

#endif
