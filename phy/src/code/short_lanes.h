/* Vectors of 16-bit integers, for the decoders' kernels. AVX-512 has these only in an extension
 * that we do not ask for, so its kernels use the 16 lanes of AVX2. */
#ifndef SSK_SHORT_LANES_H
#define SSK_SHORT_LANES_H

#include "lanes.h"

#if SSK_LANES > 4
#define SHORT_LANES 16
#else
#define SHORT_LANES 8
#endif

typedef int16_t shorts __attribute__((vector_size(2 * SHORT_LANES)));

static inline shorts load_shorts(const int16_t *from)
{
    shorts value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void store_shorts(int16_t *to, shorts value)
{
    memcpy(to, &value, sizeof value);
}

static inline shorts splat_short(int16_t value)
{
    return value + (shorts){0};
}

static inline shorts choose_shorts(shorts mask, shorts yes, shorts no)
{
    return (mask & yes) | (~mask & no);
}

static inline shorts min_shorts(shorts a, shorts b)
{
#if SHORT_LANES == 16
    return (shorts)_mm256_min_epi16((__m256i)a, (__m256i)b);
#else
    return choose_shorts(a < b, a, b);
#endif
}

static inline shorts max_shorts(shorts a, shorts b)
{
#if SHORT_LANES == 16
    return (shorts)_mm256_max_epi16((__m256i)a, (__m256i)b);
#else
    return choose_shorts(a > b, a, b);
#endif
}

/* -value where `sign` is negative, and else `value`. No lane of `sign` may be 0. */
static inline shorts times_sign(shorts value, shorts sign)
{
#if SHORT_LANES == 16
    return (shorts)_mm256_sign_epi16((__m256i)value, (__m256i)sign);
#else
    return (value ^ (sign >> 15)) - (sign >> 15);
#endif
}

/* a[0], b[0], a[1], b[1] ..., in two vectors. */
static inline void interleave_shorts(shorts a, shorts b, shorts *both)
{
#if SHORT_LANES == 16
    const __m256i low = _mm256_unpacklo_epi16((__m256i)a, (__m256i)b);
    const __m256i high = _mm256_unpackhi_epi16((__m256i)a, (__m256i)b);
    both[0] = (shorts)_mm256_inserti128_si256(low, _mm256_castsi256_si128(high), 1);
    both[1] = (shorts)_mm256_permute2x128_si256(low, high, 0x31);
#else
    both[0] = (shorts){a[0], b[0], a[1], b[1], a[2], b[2], a[3], b[3]};
    both[1] = (shorts){a[4], b[4], a[5], b[5], a[6], b[6], a[7], b[7]};
#endif
}

/* The results of two comparisons, with a[i] in bit 2 i and b[i] in bit 2 i + 1. */
static inline uint32_t interleave_masks(shorts a, shorts b)
{
#if SHORT_LANES == 16
    return (uint32_t)_mm256_movemask_epi8(
        _mm256_blendv_epi8((__m256i)b, (__m256i)a, _mm256_set1_epi16(0xff)));
#else
    const shorts even_bits = {1, 1 << 2, 1 << 4, 1 << 6, 1 << 8, 1 << 10, 1 << 12, 1 << 14};
    const shorts odd_bits = {2, 2 << 2, 2 << 4, 2 << 6, 2 << 8, 2 << 10, 2 << 12, INT16_MIN};
    const shorts bits = (a & even_bits) | (b & odd_bits);
    uint64_t halves[2];
    memcpy(halves, &bits, sizeof halves);
    /* The product adds up the four lanes of a word in its top one. */
    return (uint32_t)((halves[0] | halves[1]) * 0x0001000100010001U >> 48);
#endif
}

static inline bool any_negative(shorts value)
{
    return interleave_masks(value >> 15, (shorts){0}) != 0;
}

#endif
