#include "normal_kernel.h"

#include "lanes.h"

/* Chebyshev interpolants, highest power first, each within 5e-7. They need none of the special
 * cases of a vector library's general functions. */

/* -2 log(1 + f) / f, for 1 + f within a factor sqrt(2) of 1. */
static const float log_terms[] = {0.197907015F,  -0.322524958F, 0.345564121F,
                                  -0.398266958F, 0.499378139F,  -0.66669212F,
                                  1.0000075F,    -1.99999994F};
/* sin(pi x) / x in x^2, for |x| <= 1/2. */
static const float sine_terms[] = {0.0776559123F, -0.598290411F, 2.55007739F, -5.16771008F,
                                   3.14159264F};
/* cos(pi x), likewise. */
static const float cosine_terms[] = {0.219682424F, -1.33187297F, 4.05841079F, -4.9347928F,
                                     0.999999953F};

#define POLYNOMIAL(terms, x) polynomial(terms, sizeof(terms) / sizeof *(terms), x)

static ALWAYS_INLINE floats polynomial(const float *terms, size_t count, floats x)
{
    floats sum = splat(terms[0]);
    for (size_t i = 1; i < count; i++) {
        sum = sum * x + terms[i];
    }
    return sum;
}

/* -2 log(x / 2^31), for x above 0. */
static inline floats squared_radius(floats x)
{
    const int32_t root_of_half = 0x3f3504f3;
    const ints shifted = (ints)x - root_of_half;
    const floats f = (floats)((shifted & 0x7fffff) + root_of_half) - 1.0F;
    const floats halvings = __builtin_convertvector(31 - (shifted >> 23), floats);
    return halvings * (float)(2 * M_LN2) + f * POLYNOMIAL(log_terms, f);
}

/* Each draw is cut into `parts` words, which lie a group apart. */
static ALWAYS_INLINE void draw_words(ssk_bulk *bulk, uint32_t mask, uint32_t parts, uint32_t *out,
                                     size_t count)
{
    for (size_t lane = 0; lane < SSK_BULK_LANES; lane += SSK_LANES) {
        uints s[4];
        for (size_t i = 0; i < 4; i++) {
            s[i] = load_uints(bulk->state[i] + lane);
        }
        for (size_t at = lane; at < count;) {
            const uints sum = s[0] + s[3];
            const uints drawn = ((sum << 7) | (sum >> 25)) + s[0];
            for (uint32_t part = 0; part < parts && at < count; part++, at += SSK_BULK_LANES) {
                store_uints(out + at, drawn >> (part * (32 / parts)) & mask);
            }
            const uints shifted = s[1] << 9;
            s[2] ^= s[0];
            s[3] ^= s[1];
            s[1] ^= s[2];
            s[0] ^= s[3];
            s[2] ^= shifted;
            s[3] = (s[3] << 11) | (s[3] >> 21);
        }
        for (size_t i = 0; i < 4; i++) {
            store_uints(bulk->state[i] + lane, s[i]);
        }
    }
}

static void words(ssk_bulk *bulk, uint32_t mask, uint32_t *out, size_t count)
{
    if (mask <= 0xff) {
        draw_words(bulk, mask, 4, out, count);
    } else {
        draw_words(bulk, mask, 1, out, count);
    }
}

/* The first word and the low 8 bits of the second make the radius. The next 23 make an angle in the
 * right half-plane, and the top bit mirrors it. Two passes let the latency of each step overlap
 * with that of its neighbours. */
static void box_muller(const uint32_t *bits, float *out, size_t count)
{
    for (size_t group = 0; group < count; group += 2 * SSK_BULK_LANES) {
        for (size_t at = group; at < group + SSK_BULK_LANES; at += SSK_LANES) {
            const floats coarse = to_floats(load_uints(bits + at) >> 1);
            const floats fine =
                (floats)((load_uints(bits + at + SSK_BULK_LANES) & 0xff) | 0x47000000) - 0x1p15F;
            store_floats(out + at, square_root(squared_radius(coarse + (fine + 0x1p-9F))));
        }
    }
    for (size_t group = 0; group < count; group += 2 * SSK_BULK_LANES) {
        for (size_t at = group; at < group + SSK_BULK_LANES; at += SSK_LANES) {
            const uints word = load_uints(bits + at + SSK_BULK_LANES);
            const floats angle = (floats)(word >> 8 | 0x3f800000) - 1.5F;
            const floats radius = load_floats(out + at);
            const floats across = radius * POLYNOMIAL(cosine_terms, angle * angle);
            store_floats(out + at, (floats)((uints)across ^ (word & 0x80000000)));
            store_floats(out + at + SSK_BULK_LANES,
                         radius * angle * POLYNOMIAL(sine_terms, angle * angle));
        }
    }
}

#if SSK_LANES == 16
const ssk_normal_kernel ssk_normal_kernel_avx512 = {words, box_muller};
#elif SSK_LANES == 8
const ssk_normal_kernel ssk_normal_kernel_avx2 = {words, box_muller};
#else
const ssk_normal_kernel ssk_normal_kernel_scalar = {words, box_muller};
#endif
