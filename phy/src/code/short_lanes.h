/* Vectors of 16-bit integers, for the decoders' kernels. */
#ifndef SSK_SHORT_LANES_H
#define SSK_SHORT_LANES_H

#include "lanes.h"

#define SHORT_LANES (2 * SSK_LANES)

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
#if SHORT_LANES == 32
    return (shorts)_mm512_min_epi16((__m512i)a, (__m512i)b);
#elif SHORT_LANES == 16
    return (shorts)_mm256_min_epi16((__m256i)a, (__m256i)b);
#else
    return choose_shorts(a < b, a, b);
#endif
}

static inline shorts max_shorts(shorts a, shorts b)
{
#if SHORT_LANES == 32
    return (shorts)_mm512_max_epi16((__m512i)a, (__m512i)b);
#elif SHORT_LANES == 16
    return (shorts)_mm256_max_epi16((__m256i)a, (__m256i)b);
#else
    return choose_shorts(a > b, a, b);
#endif
}

/* -value where `sign` is negative, and else `value`. No lane of `sign` may be 0. */
static inline shorts times_sign(shorts value, shorts sign)
{
#if SHORT_LANES == 32
    return (shorts)_mm512_mask_sub_epi16((__m512i)value, _mm512_movepi16_mask((__m512i)sign),
                                         _mm512_setzero_si512(), (__m512i)value);
#elif SHORT_LANES == 16
    return (shorts)_mm256_sign_epi16((__m256i)value, (__m256i)sign);
#else
    return (value ^ (sign >> 15)) - (sign >> 15);
#endif
}

/* For values that are not 0. */
static inline shorts magnitude_of(shorts value)
{
#if SHORT_LANES == 32
    return (shorts)_mm512_abs_epi16((__m512i)value);
#else
    return times_sign(value, value);
#endif
}

/* `yes` where a equals b, and else `no`. */
static inline shorts choose_if_equal(shorts a, shorts b, shorts yes, shorts no)
{
#if SHORT_LANES == 32
    return (shorts)_mm512_mask_mov_epi16(
        (__m512i)no, _mm512_cmpeq_epi16_mask((__m512i)a, (__m512i)b), (__m512i)yes);
#else
    return choose_shorts(a == b, yes, no);
#endif
}

static inline bool any_negative(shorts value)
{
#if SHORT_LANES == 32
    return _mm512_movepi16_mask((__m512i)value) != 0;
#elif SHORT_LANES == 16
    return ((uint32_t)_mm256_movemask_epi8((__m256i)value) & 0xaaaaaaaaU) != 0;
#else
    uint64_t halves[2];
    memcpy(halves, &value, sizeof halves);
    return ((halves[0] | halves[1]) & 0x8000800080008000U) != 0;
#endif
}

#endif
