/* The means and covariances of weighted sums of H's columns, in Rayleigh and Rician fading.
 *
 * The analysis is blind to a rotation of the receive antennas. So under receive correlation a
 * "receiver" is an eigenvector of that correlation, and receivers are independent. Only unequal
 * path powers under receive correlation forbid this; receivers then are antennas, and depend on
 * each other. The receive correlation must have been decomposed. */
#ifndef SSK_GAUSSIAN_MOMENTS_H
#define SSK_GAUSSIAN_MOMENTS_H

#include "channel/fading_law.h"

typedef struct ssk_antenna_weight {
    size_t antenna;
    double complex weight;
} ssk_antenna_weight;

/* The sum of weight * h_antenna over the items. */
typedef struct ssk_antenna_sum {
    size_t count;
    const ssk_antenna_weight *items;
} ssk_antenna_sum;

/* How the receivers fall into independent parts. Part p starts at receiver p. */
typedef struct ssk_gaussian_parts {
    size_t count;
    size_t receivers; /* In each. */
    size_t repeats;   /* Where all receivers have one law, one part stands for so many. */
} ssk_gaussian_parts;

ssk_gaussian_parts ssk_gaussian_parts_of(const ssk_fading_law *law);

double complex ssk_gaussian_mean(const ssk_fading_law *law, ssk_antenna_sum sum, size_t receiver);

/* Of sum a at receiver r, and sum b at receiver s. */
double complex ssk_gaussian_covariance(const ssk_fading_law *law, ssk_antenna_sum a, size_t r,
                                       ssk_antenna_sum b, size_t s);

#endif
