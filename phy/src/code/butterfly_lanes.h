/* Which butterfly of the Viterbi decoder lies in which vector lane.
 *
 * A step turns the butterflies j into the states 2 j and 2 j + 1, which must be interleaved for the
 * next. That is on the path from one step to the next, and across a whole AVX-512 vector it takes
 * as long as the rest of the step. So there three steps of four interleave within each quarter of
 * the vector alone, and the order of the butterflies takes turns. State 0 always stays in lane 0.
 */
#ifndef SSK_BUTTERFLY_LANES_H
#define SSK_BUTTERFLY_LANES_H

#include "code/short_lanes.h"

#if SHORT_LANES == 32
#define TURNS 4
#else
#define TURNS 1
#endif

static inline shorts lane_numbers(void)
{
    return (shorts)
    {
        0, 1, 2, 3, 4, 5, 6, 7,
#if SHORT_LANES > 8
            8, 9, 10, 11, 12, 13, 14, 15,
#endif
#if SHORT_LANES > 16
            16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
#endif
    };
}

/* The butterflies in a turn's first vector. Under AVX-512, the two bits of a lane's quarter stand
 * in its butterfly's number from bit `turn` on, between the three of its place in that quarter. */
static inline shorts butterflies_of(int turn)
{
    const shorts lane = lane_numbers();
#if TURNS == 1
    (void)turn;
    return lane;
#else
    const shorts place = lane & 7;
    return (place >> turn << 2 | lane >> 3) << turn | (place ^ place >> turn << turn);
#endif
}

/* The inverse: the lane of each butterfly. */
static inline shorts lanes_of(int turn)
{
    const shorts j = lane_numbers();
    return (j >> turn & 3) << 3 | j >> (turn + 2) << turn | (j ^ j >> turn << turn);
}

/* From the metrics of a turn's even and odd states to two vectors in the next turn's order. */
static ALWAYS_INLINE void interleave(int turn, shorts a, shorts b, shorts *both)
{
    (void)turn;
#if SHORT_LANES == 32
    if (turn + 1 < TURNS) {
        both[0] = (shorts)_mm512_unpacklo_epi16((__m512i)a, (__m512i)b);
        both[1] = (shorts)_mm512_unpackhi_epi16((__m512i)a, (__m512i)b);
    } else {
        const shorts sources = (butterflies_of(0) & 1) * SHORT_LANES + (butterflies_of(0) >> 1);
        both[0] = (shorts)_mm512_permutex2var_epi16((__m512i)a, (__m512i)sources, (__m512i)b);
        both[1] =
            (shorts)_mm512_permutex2var_epi16((__m512i)a, (__m512i)(sources + 16), (__m512i)b);
    }
#elif SHORT_LANES == 16
    const __m256i low = _mm256_unpacklo_epi16((__m256i)a, (__m256i)b);
    const __m256i high = _mm256_unpackhi_epi16((__m256i)a, (__m256i)b);
    both[0] = (shorts)_mm256_inserti128_si256(low, _mm256_castsi256_si128(high), 1);
    both[1] = (shorts)_mm256_permute2x128_si256(low, high, 0x31);
#else
    both[0] = (shorts){a[0], b[0], a[1], b[1], a[2], b[2], a[3], b[3]};
    both[1] = (shorts){a[4], b[4], a[5], b[5], a[6], b[6], a[7], b[7]};
#endif
}

/* Negative where a < b. Their difference must fit. */
static inline shorts flags_of_less(shorts a, shorts b)
{
    return SHORT_LANES == 32 ? a - b : a < b;
}

/* The flags a of the vector's butterfly j in bit 2 j, and the flags b in bit 2 j + 1. */
static ALWAYS_INLINE uint64_t interleave_flags(int turn, shorts a, shorts b)
{
    (void)turn;
#if SHORT_LANES == 32
    /* The top byte of each lane of a takes the place of the low one of b. */
    const __m512i signs =
        _mm512_mask_alignr_epi8((__m512i)b, 0x5555555555555555U, (__m512i)a, (__m512i)a, 1);
    return _mm512_movepi8_mask(_mm512_permutexvar_epi16((__m512i)lanes_of(turn), signs));
#elif SHORT_LANES == 16
    return (uint32_t)_mm256_movemask_epi8(
        _mm256_blendv_epi8((__m256i)b, (__m256i)a, _mm256_set1_epi16(0xff)));
#else
    const shorts even_bits = {1, 1 << 2, 1 << 4, 1 << 6, 1 << 8, 1 << 10, 1 << 12, 1 << 14};
    const shorts odd_bits = {2, 2 << 2, 2 << 4, 2 << 6, 2 << 8, 2 << 10, 2 << 12, INT16_MIN};
    const shorts bits = (a & even_bits) | (b & odd_bits);
    uint64_t halves[2];
    memcpy(halves, &bits, sizeof halves);
    /* The product adds up the four lanes of a word in its top one. */
    return (halves[0] | halves[1]) * 0x0001000100010001U >> 48;
#endif
}

#endif
