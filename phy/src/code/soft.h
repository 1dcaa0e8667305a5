/* The soft values that a decoder takes. */
#ifndef SSK_SOFT_H
#define SSK_SOFT_H

#include <math.h>
#include <stdint.h>

/* A quantised log-likelihood ratio (LLR): positive for a 0, and negative for a 1. Its magnitude is
 * from 1 to SSK_SOFT_MAX. Only the ratios among a codeword's values matter to a decoder, which
 * loses least to rounding and clipping when their mean magnitude is near SSK_SOFT_MEAN. Eight bits
 * would do in AWGN, but a code of high rate also needs the values in deep fades. */
typedef int16_t ssk_soft;
#define SSK_SOFT_MAX 511
#define SSK_SOFT_MEAN 128

/* Rounds a scaled LLR. It keeps the sign, even that of a zero, and never gives zero. */
static inline ssk_soft ssk_soft_quantise(float llr)
{
    const float clipped = fabsf(llr) < SSK_SOFT_MAX ? fabsf(llr) : SSK_SOFT_MAX;
    const int rounded = ((int)(2 * clipped) + 1) / 2;
    const int magnitude = rounded > 1 ? rounded : 1;
    return (ssk_soft)(signbit(llr) ? -magnitude : magnitude);
}

#endif
