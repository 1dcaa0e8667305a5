/* Vectors of doubles, which have half as many lanes as those of lanes.h. */
#ifndef SSK_DOUBLE_LANES_H
#define SSK_DOUBLE_LANES_H

#include "lanes.h"

#define DOUBLE_LANES (SSK_LANES / 2)

typedef double doubles __attribute__((vector_size(8 * DOUBLE_LANES)));
typedef int64_t longs __attribute__((vector_size(8 * DOUBLE_LANES)));
typedef float half_floats __attribute__((vector_size(4 * DOUBLE_LANES)));
typedef int32_t half_ints __attribute__((vector_size(4 * DOUBLE_LANES)));

static inline doubles splat_double(double value)
{
    return value - (doubles){0};
}

static inline doubles load_as_doubles(const float *from)
{
#if SSK_LANES == 16
    return _mm512_cvtps_pd(_mm256_loadu_ps(from));
#elif SSK_LANES == 8
    return _mm256_cvtps_pd(_mm_loadu_ps(from));
#else
    return (doubles){from[0], from[1]};
#endif
}

static inline void store_as_floats(float *to, doubles value)
{
    const half_floats rounded = __builtin_convertvector(value, half_floats);
    memcpy(to, &rounded, sizeof rounded);
}

static inline void store_as_uints(uint32_t *to, longs value)
{
    const half_ints narrow = __builtin_convertvector(value, half_ints);
    memcpy(to, &narrow, sizeof narrow);
}

/* `yes` where a < b, and else `no`. */
static inline doubles choose_where_below(doubles a, doubles b, doubles yes, doubles no)
{
#if SSK_LANES == 16
    return _mm512_mask_mov_pd(no, _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), yes);
#elif SSK_LANES == 8
    return _mm256_blendv_pd(no, yes, _mm256_cmp_pd(a, b, _CMP_LT_OQ));
#else
    const longs below = (longs)(a < b);
    return (doubles)((below & (longs)yes) | (~below & (longs)no));
#endif
}

/* `yes` where `bits` and `mask` share a bit, and else `no`. For masks below 2^32. */
static inline doubles choose_where_set(longs bits, int64_t mask, doubles yes, doubles no)
{
#if SSK_LANES == 16
    return _mm512_mask_mov_pd(no, _mm512_test_epi64_mask((__m512i)bits, _mm512_set1_epi64(mask)),
                              yes);
#else
    const doubles base = splat_double(0x1p52);
    return choose_where_below(base, (doubles)((bits & mask) | (longs)base), yes, no);
#endif
}

static inline doubles lesser_doubles(doubles a, doubles b)
{
#if SSK_LANES == 16
    return _mm512_min_pd(a, b);
#elif SSK_LANES == 8
    return _mm256_min_pd(a, b);
#else
    return choose_where_below(a, b, a, b);
#endif
}

static inline doubles greater_doubles(doubles a, doubles b)
{
#if SSK_LANES == 16
    return _mm512_max_pd(a, b);
#elif SSK_LANES == 8
    return _mm256_max_pd(a, b);
#else
    return choose_where_below(b, a, a, b);
#endif
}

static inline bool any_below(doubles a, doubles b)
{
#if SSK_LANES == 16
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ) != 0;
#elif SSK_LANES == 8
    return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ)) != 0;
#else
    return (a[0] < b[0]) | (a[1] < b[1]);
#endif
}

/* Adding this rounds a moderate number to a whole one, which the sum's low bits then hold. */
#define ROUNDER 0x1.8p52

static inline doubles round_doubles(doubles value)
{
    return value + ROUNDER - ROUNDER;
}

/* For whole numbers. */
static inline longs to_longs(doubles value)
{
    return (longs)(value + ROUNDER) - (longs)splat_double(ROUNDER);
}

/* `magnitude`, negated where the sign of `sign` is set. */
static inline doubles with_sign(double magnitude, doubles sign)
{
    return (doubles)((longs)splat_double(magnitude) ^ ((longs)sign & INT64_MIN));
}

/* table[index], for a table of `size` entries that can be read up to its 16th in any case. */
static inline doubles look_up_doubles(const double *table, size_t size, longs index)
{
#if SSK_LANES == 16
    if (size <= 16) {
        return _mm512_permutex2var_pd(_mm512_loadu_pd(table), (__m512i)index,
                                      _mm512_loadu_pd(table + 8));
    }
#endif
    (void)size;
    doubles value = {0};
    for (int lane = 0; lane < DOUBLE_LANES; lane++) {
        value[lane] = table[index[lane]];
    }
    return value;
}

#endif
