/* P(D < 0), from the moment generating function (MGF) M(s) = E exp(-s D):
 *
 *     P = 1/(2 pi j) * integral of M(s) / s ds, along Re s = c > 0.
 *
 * The paper's (14) is this integral at c = 0, where a small P is the difference of two numbers near
 * 1/2. Here c is the saddle point of M(s) / s, where nothing cancels (Helstrom's method). */
#ifndef SSK_INVERSION_H
#define SSK_INVERSION_H

#include <complex.h>
#include <math.h>

typedef struct ssk_transform {
    double complex (*log_mgf)(void *context, double complex s);
    void *context;
    double limit; /* M may be evaluated for 0 < Re s < limit. */
} ssk_transform;

/* The probability is value * exp(log_scale), and `error` is on the same scale as `value`. */
typedef struct ssk_probability {
    double log_scale;
    double value;
    double error;
} ssk_probability;

ssk_probability ssk_invert(const ssk_transform *transform);

/* sum += weight * term. An empty sum has the log_scale -INFINITY. */
static inline void ssk_probability_add(ssk_probability *sum, double weight, ssk_probability term)
{
    const double log_scale = fmax(sum->log_scale, term.log_scale);
    const double kept = exp(sum->log_scale - log_scale);
    const double added = weight * exp(term.log_scale - log_scale);
    *sum = (ssk_probability){log_scale, kept * sum->value + added * term.value,
                             kept * sum->error + fabs(added) * term.error};
}

#endif
