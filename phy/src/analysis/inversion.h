/* P(D < 0), from the moment generating function M(s) = E exp(-s D). */
#ifndef SSK_INVERSION_H
#define SSK_INVERSION_H

#include <complex.h>

typedef struct ssk_transform {
    double complex (*log_mgf)(void *context, double complex s);
    void *context;
    double limit; /* M may be evaluated for 0 < Re s < limit. */
} ssk_transform;

/* The probability is value * exp(log_scale), and `error` is on the same scale as `value`. */
typedef struct ssk_inverse {
    double log_scale;
    double value;
    double error;
} ssk_inverse;

ssk_inverse ssk_invert(const ssk_transform *transform);

#endif
