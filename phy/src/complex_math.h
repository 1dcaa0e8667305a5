/* Complex arithmetic for finite numbers of moderate size. */
#ifndef SSK_COMPLEX_MATH_H
#define SSK_COMPLEX_MATH_H

#include <complex.h>
#include <math.h>

/* Some C libraries define this for gcc only. */
#ifndef CMPLX
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

static inline double ssk_norm(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* The compiler's own product also sorts out infinities, in a call that takes far longer. */
static inline double complex ssk_times(double complex a, double complex b)
{
    return CMPLX(creal(a) * creal(b) - cimag(a) * cimag(b),
                 creal(a) * cimag(b) + cimag(a) * creal(b));
}

/* exp(j radians) */
static inline double complex ssk_phasor(double radians)
{
    return CMPLX(cos(radians), sin(radians));
}

/* The C library's logarithm spends most of its time on relative accuracy near |z| = 1, which a
 * value that goes back into an exponential does not need. For 1e-150 < |z| < 1e150. */
static inline double complex ssk_log(double complex z)
{
    return CMPLX(log(ssk_norm(z)) / 2, atan2(cimag(z), creal(z)));
}

/* A product of many factors, whose logarithm on any branch takes few calls of the function. It
 * starts as {1}. */
typedef struct ssk_long_product {
    double complex value;
    double complex log; /* Of the factors before those in `value`. */
} ssk_long_product;

/* For 1e-100 < |factor| < 1e100. */
static inline void ssk_long_product_take(ssk_long_product *product, double complex factor)
{
    product->value = ssk_times(product->value, factor);
    const double norm = ssk_norm(product->value);
    if (norm > 1e100 || norm < 1e-100) {
        *product = (ssk_long_product){1, product->log + ssk_log(product->value)};
    }
}

static inline double complex ssk_long_product_log(ssk_long_product product)
{
    return product.log + ssk_log(product.value);
}

static inline double complex ssk_reciprocal(double complex z)
{
    return conj(z) * (1 / ssk_norm(z));
}

#endif
