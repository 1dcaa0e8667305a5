/* The joint law of the LMMSE estimate and its error, in Rayleigh and Rician block fading.
 *
 * Let the paths h have the mean m and the covariance C, and let least squares give z = h + e, where
 * e has the variance v. The estimator takes h for zero-mean with the second moments R = C + m m*:
 *
 *     h_hat = W z,   h - h_hat = V h - W e,   V = v (R + v I)^-1,   W = I - V.
 *
 * Without a line of sight, the receivers fall into the parts of ssk_gaussian_parts_of. A line of
 * sight ties them all together. */
#ifndef SSK_LMMSE_MOMENTS_H
#define SSK_LMMSE_MOMENTS_H

#include "channel/gaussian_moments.h"

/* The most paths of one part. The work at each SNR grows as the cube. */
#define SSK_MAX_LMMSE_PATHS 256

typedef struct ssk_lmmse_moments {
    const ssk_fading_law *law;
    ssk_gaussian_parts parts;
    size_t paths; /* Of a part. */
    /* For each part, the vector (h_hat, h - h_hat): its covariance, and in a last row its mean. */
    double complex *moments;
    double complex *work;
} ssk_lmmse_moments;

/* A weighted sum of the columns of h_hat, or of its error, at one receiver. */
typedef struct ssk_estimate_sum {
    bool of_error;
    size_t receiver;
    ssk_antenna_sum antennas;
} ssk_estimate_sum;

/* For zeroed moments, which take their room from the law's arena. */
ssk_status ssk_lmmse_moments_init(ssk_lmmse_moments *moments, ssk_fading_law *law,
                                  ssk_error *error);

/* Works them out for the variance v. */
void ssk_lmmse_moments_set(ssk_lmmse_moments *moments, double variance);

double complex ssk_lmmse_mean(const ssk_lmmse_moments *moments, size_t part, ssk_estimate_sum sum);
double complex ssk_lmmse_covariance(const ssk_lmmse_moments *moments, size_t part,
                                    ssk_estimate_sum a, ssk_estimate_sum b);

#endif
