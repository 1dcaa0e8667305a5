/* Elementary functions for kernels, as Chebyshev interpolants that are each within 5e-7. They need
 * none of the special cases of a vector library's general functions. */
#ifndef SSK_POLYNOMIALS_H
#define SSK_POLYNOMIALS_H

#include "lanes.h"

/* Horner's rule. The highest power comes first. */
static ALWAYS_INLINE floats polynomial(const float *terms, size_t count, floats x)
{
    floats sum = splat(terms[0]);
#pragma GCC unroll 8
    for (size_t i = 1; i < count; i++) {
        sum = multiply_add(sum, x, splat(terms[i]));
    }
    return sum;
}

#define POLYNOMIAL(terms, x) polynomial(terms, sizeof(terms) / sizeof *(terms), x)

/* sin(pi x), for |x| <= 1/2. */
static ALWAYS_INLINE floats sine_of_half_turns(floats x)
{
    static const float terms[] = {0.0776559123F, -0.598290411F, 2.55007739F, -5.16771008F,
                                  3.14159264F};
    return x * POLYNOMIAL(terms, x * x);
}

/* cos(pi x), for |x| <= 1/2. */
static ALWAYS_INLINE floats cosine_of_half_turns(floats x)
{
    static const float terms[] = {0.219682424F, -1.33187297F, 4.05841079F, -4.9347928F,
                                  0.999999953F};
    return POLYNOMIAL(terms, x * x);
}

/* -2 log(x / 2^octaves), for x above 0. */
static ALWAYS_INLINE floats minus_twice_log(floats x, int32_t octaves)
{
    /* -2 log(1 + f) / f, for 1 + f within a factor sqrt(2) of 1. */
    static const float terms[] = {0.197907015F, -0.322524958F, 0.345564121F, -0.398266958F,
                                  0.499378139F, -0.66669212F,  1.0000075F,   -1.99999994F};
    const int32_t root_of_half = 0x3f3504f3;
    const ints shifted = (ints)x - (root_of_half + (octaves << 23));
    const floats f = (floats)((shifted & 0x7fffff) + root_of_half) - 1.0F;
    const floats exponent = __builtin_convertvector(shifted >> 23, floats);
    return multiply_add(f, POLYNOMIAL(terms, f), exponent * (float)(-2 * M_LN2));
}

#endif
