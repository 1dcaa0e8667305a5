/* Elementary functions for kernels, as Chebyshev interpolants that are each within 5e-7. They need
 * none of the special cases of a vector library's general functions. */
#ifndef SSK_POLYNOMIALS_H
#define SSK_POLYNOMIALS_H

#include "lanes.h"

/* a b + c, with a single rounding. */
static inline floats multiply_add(floats a, floats b, float c)
{
#if SSK_LANES == 16
    return _mm512_fmadd_ps(a, b, splat(c));
#elif SSK_LANES == 8
    return _mm256_fmadd_ps(a, b, splat(c));
#else
    return (floats){fmaf(a[0], b[0], c), fmaf(a[1], b[1], c), fmaf(a[2], b[2], c),
                    fmaf(a[3], b[3], c)};
#endif
}

/* Horner's rule with fused multiply-add. The highest power comes first. */
static ALWAYS_INLINE floats fused_polynomial(const float *terms, size_t count, floats x)
{
    floats sum = splat(terms[0]);
#pragma GCC unroll 8
    for (size_t i = 1; i < count; i++) {
        sum = multiply_add(sum, x, terms[i]);
    }
    return sum;
}

#if SSK_LANES > 4 || !defined(__x86_64__) || defined(__FMA__)
#define POLYNOMIAL(terms, x) fused_polynomial(terms, sizeof(terms) / sizeof *(terms), x)
#else
#define POLYNOMIAL(terms, x) emulated_polynomial(terms, sizeof(terms) / sizeof *(terms), x)
#include <emmintrin.h>

/* The same bits on a processor that cannot fuse, where fmaf is a hundred times slower. In double
 * precision a product of floats is exact, so a step only has to round its sum to a float's 24 bits.
 * The sum is itself rounded, which does harm only if it then lies halfway between two floats. That
 * is rare, and is left to fmaf. */
static ALWAYS_INLINE floats emulated_polynomial(const float *terms, size_t count, floats x)
{
    const int64_t half_a_float_step = 1 << 28;
    const __m128d halves[2] = {_mm_cvtps_pd(x), _mm_cvtps_pd(_mm_movehl_ps(x, x))};
    __m128d sums[2] = {_mm_set1_pd(terms[0]), _mm_set1_pd(terms[0])};
    ints halfway = {0}; /* In its even lanes, which hold the doubles' lower bits. */
#pragma GCC unroll 16
    for (size_t step = 2; step < 2 * count; step++) {
        const __m128d sum = sums[step % 2] * halves[step % 2] + (double)terms[step / 2];
        const __m128i raised = (__m128i)sum + half_a_float_step;
        const __m128i rounded = raised & (-2 * half_a_float_step);
        halfway |= (ints)raised == (ints)rounded;
        sums[step % 2] = (__m128d)rounded;
    }
    if (__builtin_expect(_mm_movemask_ps((__m128)halfway) & 5, 0)) {
        return fused_polynomial(terms, count, x);
    }
    return _mm_movelh_ps(_mm_cvtpd_ps(sums[0]), _mm_cvtpd_ps(sums[1]));
}
#endif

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
    return exponent * (float)(-2 * M_LN2) + f * POLYNOMIAL(terms, f);
}

#endif
