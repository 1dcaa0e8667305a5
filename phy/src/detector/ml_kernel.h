/* The vector forms of ssk_ml_decide and ssk_detector_min_margin, which serve any codebook. */
#ifndef SSK_ML_KERNEL_H
#define SSK_ML_KERNEL_H

#include "detector/batch.h"
#include "mapper/codebook.h"

/* A tile holds the noiseless outputs of a group of words. The kernels need room for so many. */
#define SSK_ML_TILES 3

typedef struct ssk_ml_batch {
    const ssk_codebook *codebook;
    ssk_batch_csi csi;
    size_t words;   /* A multiple of SSK_GROUP. */
    const float *y; /* As y[(group * outputs + output) * SSK_GROUP + lane]. */
    uint32_t *decided;
    float *least; /* Room for a distance for each word. */
    float *tiles;
} ssk_ml_batch;

typedef struct ssk_ml_kernels {
    void (*decide)(const ssk_ml_batch *batch);
    float (*min_margin)(const ssk_codebook *codebook, const float *h, const float *h_hat,
                        float *tiles);
} ssk_ml_kernels;

SSK_DECLARE_KERNELS(const ssk_ml_kernels, ssk_ml_steps);

#endif
