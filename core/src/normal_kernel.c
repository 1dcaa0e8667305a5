#include "normal_kernel.h"

#include "lanes.h"

/* Chebyshev interpolants, highest power first, each within 5e-7. They need none of the special
 * cases of a vector library's general functions. */

/* -2 log(1 + f) / f, for 1 + f within a factor sqrt(2) of 1. */
static const float log_terms[] = {0.197907015F, -0.322524958F, 0.345564121F, -0.398266958F,
                                  0.499378139F, -0.66669212F,  1.0000075F,   -1.99999994F};
/* sin(pi x) / x in x^2, for |x| <= 1/2. */
static const float sine_terms[] = {0.0776559123F, -0.598290411F, 2.55007739F, -5.16771008F,
                                   3.14159264F};
/* cos(pi x), likewise. */
static const float cosine_terms[] = {0.219682424F, -1.33187297F, 4.05841079F, -4.9347928F,
                                     0.999999953F};

#define POLYNOMIAL(terms, x) polynomial(terms, sizeof(terms) / sizeof *(terms), x)

/* The even and the odd powers are summed apart, which halves the latency. */
static ALWAYS_INLINE floats polynomial(const float *terms, size_t count, floats x)
{
    floats sums[2] = {splat(terms[0]), splat(terms[1])};
    for (size_t i = 2; i < count; i++) {
        sums[i % 2] = sums[i % 2] * (x * x) + terms[i];
    }
    return sums[count % 2] * x + sums[1 - count % 2];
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

#define VECTORS (SSK_BULK_LANES / SSK_LANES)
#define GROUP (2 * SSK_BULK_LANES)

/* The generators, which step together so that none waits for its own last result. */
typedef struct generators {
    uints state[4][VECTORS];
} generators;

static ALWAYS_INLINE uints next_word(generators *all, size_t vector)
{
    uints(*s)[VECTORS] = all->state;
    const uints word = s[0][vector] + s[3][vector];
    const uints shifted = s[1][vector] << 9;
    s[2][vector] ^= s[0][vector];
    s[3][vector] ^= s[1][vector];
    s[1][vector] ^= s[2][vector];
    s[0][vector] ^= s[3][vector];
    s[2][vector] ^= shifted;
    s[3][vector] = (s[3][vector] << 11) | (s[3][vector] >> 21);
    return word;
}

/* As in SplitMix, the lanes take a random start in random strides, and scramble the result. The
 * multipliers are Wellons's. */
static ALWAYS_INLINE generators seeded(const uint64_t *keys)
{
    generators all;
    for (size_t part = 0; part < 4; part++) {
        for (size_t vector = 0; vector < VECTORS; vector++) {
            uints x = (uint32_t)keys[part] +
                      count_from(vector * SSK_LANES) * (uint32_t)(keys[part] >> 32);
            x = (x ^ x >> 16) * 0x21f0aaad;
            x = (x ^ x >> 15) * 0x735a2d97;
            all.state[part][vector] = x ^ x >> 15;
        }
    }
    return all;
}

static void seed(ssk_bulk *bulk, const uint64_t *keys)
{
    const generators all = seeded(keys);
    memcpy(bulk->state, &all, sizeof all);
}

/* Short words are cut four from a draw, and lie a row of lanes apart. */
static void words(ssk_bulk *bulk, uint32_t mask, uint32_t *out, size_t count)
{
    const size_t parts = mask <= 0xff ? 4 : 1;
    generators all;
    memcpy(&all, bulk->state, sizeof all);
    for (size_t at = 0; at < count; at += parts * SSK_BULK_LANES) {
        for (size_t vector = 0; vector < VECTORS; vector++) {
            const uints word = next_word(&all, vector);
            for (uint32_t part = 0; part < parts && at + part * SSK_BULK_LANES < count; part++) {
                store_uints(out + at + part * SSK_BULK_LANES + vector * SSK_LANES,
                            word >> 8 * part & mask);
            }
        }
    }
    memcpy(bulk->state, &all, sizeof all);
}

/* The first word and the low 8 bits of the second make the radius. The second waits beside it. */
static ALWAYS_INLINE void store_radius(uints first, uints second, float *out)
{
    const floats fine = (floats)((second & 0xff) | 0x47000000) - (0x1p15F - 0x1p-9F);
    store_floats(out, squared_radius(to_floats(first >> 1) + fine));
    store_floats(out + SSK_BULK_LANES, (floats)second);
}

/* The next 23 bits make an angle in the right half-plane, and the top bit mirrors it. As a pass of
 * its own, this overlaps with its neighbours rather than waiting for the radius. */
static ALWAYS_INLINE void turn_radii(float *out, size_t count)
{
    for (size_t group = 0; group < count; group += GROUP) {
        for (float *at = out + group; at < out + group + SSK_BULK_LANES; at += SSK_LANES) {
            const uints word = (uints)load_floats(at + SSK_BULK_LANES);
            const floats angle = (floats)(word >> 8 | 0x3f800000) - 1.5F;
            const floats radius = square_root(load_floats(at));
            const floats across = radius * POLYNOMIAL(cosine_terms, angle * angle);
            store_floats(at, (floats)((uints)across ^ (word & 0x80000000)));
            store_floats(at + SSK_BULK_LANES,
                         radius * (angle * POLYNOMIAL(sine_terms, angle * angle)));
        }
    }
}

static ALWAYS_INLINE void draw_radii(generators *all, float *out, size_t count)
{
    for (size_t group = 0; group < count; group += GROUP) {
        for (size_t vector = 0; vector < VECTORS; vector++) {
            const uints first = next_word(all, vector);
            store_radius(first, next_word(all, vector), out + group + vector * SSK_LANES);
        }
    }
}

static void normals(ssk_bulk *bulk, float *out, size_t count)
{
    generators all;
    memcpy(&all, bulk->state, sizeof all);
    draw_radii(&all, out, count);
    memcpy(bulk->state, &all, sizeof all);
    turn_radii(out, count);
}

/* The same as seed and then normals, without the generators' trip through memory. */
static void normals_once(const uint64_t *keys, float *out, size_t count)
{
    generators all = seeded(keys);
    const size_t whole = count - count % GROUP;
    draw_radii(&all, out, whole);
    turn_radii(out, whole);
    if (whole < count) {
        float group[GROUP];
        draw_radii(&all, group, GROUP);
        turn_radii(group, GROUP);
        memcpy(out + whole, group, (count - whole) * sizeof *out);
    }
}

#if SSK_LANES == 16
const ssk_normal_kernel ssk_normal_kernel_avx512 = {seed, words, normals, normals_once};
#elif SSK_LANES == 8
const ssk_normal_kernel ssk_normal_kernel_avx2 = {seed, words, normals, normals_once};
#else
const ssk_normal_kernel ssk_normal_kernel_scalar = {seed, words, normals, normals_once};
#endif
