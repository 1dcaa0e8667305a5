/* The vector forms of maximum_likelihood.h and of ssk_detector_min_margin, which try every word of
 * any codebook. */
#ifndef SSK_ML_KERNEL_H
#define SSK_ML_KERNEL_H

#include "detector/batch.h"

/* A tile holds the noiseless outputs of a group of words. The kernels need room for so many. */
#define SSK_ML_TILES 3

/* The tiles, and behind them the least distances so far. */
static inline size_t ssk_ml_room(const ssk_scheme_params *scheme, size_t words)
{
    return SSK_ML_TILES * SSK_GROUP * scheme->outputs + scheme->bits * words;
}

typedef struct ssk_ml_kernels {
    ssk_search_kernel *search;
    float (*min_margin)(const ssk_codebook *codebook, const float *h, const float *h_hat,
                        float *tiles);
} ssk_ml_kernels;

SSK_DECLARE_KERNELS(const ssk_ml_kernels, ssk_ml_steps);

#endif
