/* Vectors for kernels that are written once and compiled for each instruction set. The build sets
 * SSK_LANES to 4 (portable), 8 (AVX2) or 16 (AVX-512). No sum crosses lanes, so the width cannot
 * change a result. */
#ifndef SSK_LANES_H
#define SSK_LANES_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if SSK_LANES > 4
#include <immintrin.h>
#elif defined(__x86_64__)
#include <emmintrin.h>
#endif

/* For a function that is to be compiled anew for each constant that it is called with. */
#define ALWAYS_INLINE inline __attribute__((always_inline))

typedef float floats __attribute__((vector_size(4 * SSK_LANES)));
typedef int32_t ints __attribute__((vector_size(4 * SSK_LANES)));
typedef uint32_t uints __attribute__((vector_size(4 * SSK_LANES)));
typedef double doubles __attribute__((vector_size(4 * SSK_LANES))); /* Of half as many lanes. */

static inline doubles load_doubles(const double *from)
{
    doubles value;
    memcpy(&value, from, sizeof value);
    return value;
}

/* Rounds two vectors of doubles into one of floats. */
static inline floats narrow(doubles low, doubles high)
{
#if SSK_LANES == 16
    return _mm512_insertf32x8(_mm512_castps256_ps512(_mm512_cvtpd_ps(low)), _mm512_cvtpd_ps(high),
                              1);
#elif SSK_LANES == 8
    return _mm256_set_m128(_mm256_cvtpd_ps(high), _mm256_cvtpd_ps(low));
#else
    return (floats){(float)low[0], (float)low[1], (float)high[0], (float)high[1]};
#endif
}

static inline floats load_floats(const float *from)
{
    floats value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline uints load_uints(const uint32_t *from)
{
    uints value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void store_floats(float *to, floats value)
{
    memcpy(to, &value, sizeof value);
}

static inline void store_uints(uint32_t *to, uints value)
{
    memcpy(to, &value, sizeof value);
}

/* Stores no more than `count` lanes. */
static inline void store_first_floats(float *to, floats value, size_t count)
{
    if (count >= SSK_LANES) {
        store_floats(to, value);
        return;
    }
#if SSK_LANES == 16
    _mm512_mask_storeu_ps(to, (__mmask16)((1U << count) - 1), value);
#elif SSK_LANES == 8
    _mm256_maskstore_ps(to, (__m256i)((ints){0, 1, 2, 3, 4, 5, 6, 7} < (int32_t)count), value);
#else
    memcpy(to, &value, count * sizeof *to);
#endif
}

static inline floats splat(float value)
{
    return value - (floats){0};
}

/* a b + c, with a single rounding. */
static inline floats multiply_add(floats a, floats b, floats c)
{
#if SSK_LANES == 16
    return _mm512_fmadd_ps(a, b, c);
#elif SSK_LANES == 8
    return _mm256_fmadd_ps(a, b, c);
#else
#if defined(__x86_64__) && !defined(__FMA__)
    /* On a processor that cannot fuse, fmaf is a hundred times slower than this. In double
     * precision a product of floats is exact. The sum is rounded twice, which does harm only if it
     * first lands halfway between two floats. That is rare, and is left to fmaf. */
    const __m128d low = _mm_cvtps_pd(a) * _mm_cvtps_pd(b) + _mm_cvtps_pd(c);
    const __m128d high = _mm_cvtps_pd(_mm_movehl_ps(a, a)) * _mm_cvtps_pd(_mm_movehl_ps(b, b)) +
                         _mm_cvtps_pd(_mm_movehl_ps(c, c));
    const uints last_bits = (uints)_mm_shuffle_ps((__m128)low, (__m128)high, 0x88) << 3;
    if (__builtin_expect(!_mm_movemask_ps((__m128)(last_bits == 0x80000000)), 1)) {
        return _mm_movelh_ps(_mm_cvtpd_ps(low), _mm_cvtpd_ps(high));
    }
#endif
    return (floats){fmaf(a[0], b[0], c[0]), fmaf(a[1], b[1], c[1]), fmaf(a[2], b[2], c[2]),
                    fmaf(a[3], b[3], c[3])};
#endif
}

static inline uints count_from(size_t first)
{
    static const uint32_t counting[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return load_uints(counting) + (uint32_t)first;
}

/* For values below 2^31. */
static inline floats to_floats(uints value)
{
    return __builtin_convertvector((ints)value, floats);
}

/* Truncates; for values from 0 to 2^31. */
static inline uints to_uints(floats value)
{
    return (uints) __builtin_convertvector(value, ints);
}

static inline uints choose_uints(ints mask, uints yes, uints no)
{
    return ((uints)mask & yes) | (~(uints)mask & no);
}

static inline floats choose_floats(ints mask, floats yes, floats no)
{
    return (floats)choose_uints(mask, (uints)yes, (uints)no);
}

static inline ints lesser(ints a, ints b)
{
#if SSK_LANES == 16
    return (ints)_mm512_min_epi32((__m512i)a, (__m512i)b);
#elif SSK_LANES == 8
    return (ints)_mm256_min_epi32((__m256i)a, (__m256i)b);
#else
    return (ints)choose_uints(a < b, (uints)a, (uints)b);
#endif
}

/* `yes` where a < b, and else `no`. */
static inline uints choose_where_less(ints a, ints b, uints yes, uints no)
{
#if SSK_LANES == 16
    return (uints)_mm512_mask_mov_epi32(
        (__m512i)no, _mm512_cmplt_epi32_mask((__m512i)a, (__m512i)b), (__m512i)yes);
#elif SSK_LANES == 8
    return (uints)_mm256_blendv_epi8((__m256i)no, (__m256i)yes, (__m256i)(a < b));
#else
    return choose_uints(a < b, yes, no);
#endif
}

/* `yes` where a > b, and else `no`. */
static inline uints choose_where_above(floats a, floats b, uints yes, uints no)
{
#if SSK_LANES == 16
    return (uints)_mm512_mask_mov_epi32((__m512i)no, _mm512_cmp_ps_mask(a, b, _CMP_GT_OQ),
                                        (__m512i)yes);
#elif SSK_LANES == 8
    return (uints)_mm256_blendv_ps((__m256)no, (__m256)yes, _mm256_cmp_ps(a, b, _CMP_GT_OQ));
#else
    return choose_uints(a > b, yes, no);
#endif
}

static inline bool all_zero(uints value)
{
#if SSK_LANES == 16
    return !_mm512_test_epi32_mask((__m512i)value, (__m512i)value);
#elif SSK_LANES == 8
    return _mm256_testz_si256((__m256i)value, (__m256i)value);
#else
    return !(value[0] | value[1] | value[2] | value[3]);
#endif
}

/* A minimum does not depend on the lanes' order. */
static inline float least_lane(floats value)
{
#if SSK_LANES == 16
    return _mm512_reduce_min_ps(value);
#elif SSK_LANES == 8
    __m128 least = _mm_min_ps(_mm256_castps256_ps128(value), _mm256_extractf128_ps(value, 1));
    least = _mm_min_ps(least, _mm_movehl_ps(least, least));
    return _mm_cvtss_f32(_mm_min_ss(least, _mm_movehdup_ps(least)));
#else
    const float low = value[0] < value[1] ? value[0] : value[1];
    const float high = value[2] < value[3] ? value[2] : value[3];
    return low < high ? low : high;
#endif
}

static inline floats square_root(floats value)
{
#if SSK_LANES == 16
    return _mm512_sqrt_ps(value);
#elif SSK_LANES == 8
    return _mm256_sqrt_ps(value);
#else
    return (floats){sqrtf(value[0]), sqrtf(value[1]), sqrtf(value[2]), sqrtf(value[3])};
#endif
}

/* table[index], for a table that repeats its first four lanes. */
static inline floats pick_of_four(floats table, uints index)
{
#if SSK_LANES == 16
    return _mm512_permutevar_ps(table, (__m512i)index);
#elif SSK_LANES == 8
    return _mm256_permutevar_ps(table, (__m256i)index);
#else
    return (floats){table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
#endif
}

/* The same, from four floats in memory. */
static inline floats look_up_four(const float *table, uints index)
{
#if SSK_LANES == 16
    return pick_of_four(_mm512_broadcast_f32x4(_mm_loadu_ps(table)), index);
#elif SSK_LANES == 8
    const __m128 four = _mm_loadu_ps(table);
    return pick_of_four(_mm256_set_m128(four, four), index);
#else
    return pick_of_four(load_floats(table), index);
#endif
}

/* table[index], for a table of `size` entries that can be read up to its 16th in any case. */
static inline floats look_up(const float *table, size_t size, uints index)
{
    if (size <= 4) {
        return look_up_four(table, index);
    }
#if SSK_LANES == 16
    if (size <= 16) {
        return _mm512_permutexvar_ps((__m512i)index, load_floats(table));
    }
    if (size <= 32) {
        const uints place = choose_uints(index < 16, index, index + (uint32_t)(32 - size));
        return _mm512_permutex2var_ps(load_floats(table), (__m512i)place,
                                      load_floats(table + size - 16));
    }
    if (size <= 64) {
        const float *last = table + size - 32;
        const floats low =
            _mm512_permutex2var_ps(load_floats(table), (__m512i)index, load_floats(table + 16));
        const floats high = _mm512_permutex2var_ps(
            load_floats(last), (__m512i)(index - (uint32_t)(size - 32)), load_floats(last + 16));
        return choose_floats(index < 32, low, high);
    }
#elif SSK_LANES == 8
    if (size <= 8) {
        return _mm256_permutevar8x32_ps(load_floats(table), (__m256i)index);
    }
    if (size <= 16) {
        const floats low = _mm256_permutevar8x32_ps(load_floats(table), (__m256i)index);
        const floats high = _mm256_permutevar8x32_ps(load_floats(table + 8), (__m256i)index);
        return _mm256_blendv_ps(low, high, (__m256)(index << 28));
    }
#endif
    floats value = {0};
    for (int lane = 0; lane < SSK_LANES; lane++) {
        value[lane] = table[index[lane]];
    }
    return value;
}

#endif
