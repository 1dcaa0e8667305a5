#include "normal_kernel.h"

#include "polynomials.h"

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
#pragma GCC unroll 4
            for (uint32_t part = 0; part < 4; part++) {
                if (part < parts && at + part * SSK_BULK_LANES < count) {
                    store_uints(out + at + part * SSK_BULK_LANES + vector * SSK_LANES,
                                word >> 8 * part & mask);
                }
            }
        }
    }
    memcpy(bulk->state, &all, sizeof all);
}

/* The first word and the low 8 bits of the second make the radius. */
static ALWAYS_INLINE floats squared_radius(uints first, uints second)
{
    const floats fine = (floats)((second & 0xff) | 0x47000000) - (0x1p15F - 0x1p-9F);
    return minus_twice_log(to_floats(first >> 1) + fine, 31);
}

/* The second word's next 23 bits make an angle in the right half-plane, and its top bit mirrors
 * that. */
static ALWAYS_INLINE void store_pair(floats radius, uints second, float *out)
{
    const floats angle = (floats)(second >> 8 | 0x3f800000) - 1.5F;
    const floats across = radius * cosine_of_half_turns(angle);
    store_floats(out, (floats)((uints)across ^ (second & 0x80000000)));
    store_floats(out + SSK_BULK_LANES, radius * sine_of_half_turns(angle));
}

static ALWAYS_INLINE void draw_groups(generators *all, float *out, size_t count)
{
    for (size_t group = 0; group < count; group += GROUP) {
#pragma GCC unroll 4
        for (size_t vector = 0; vector < VECTORS; vector++) {
            const uints first = next_word(all, vector);
            const uints second = next_word(all, vector);
            store_pair(square_root(squared_radius(first, second)), second,
                       out + group + vector * SSK_LANES);
        }
    }
}

static void normals(ssk_bulk *bulk, float *out, size_t count)
{
    generators all;
    memcpy(&all, bulk->state, sizeof all);
    draw_groups(&all, out, count);
    memcpy(bulk->state, &all, sizeof all);
}

/* The same as seed and then normals, without the generators' trip through memory. */
static void normals_once(const uint64_t *keys, float *out, size_t count)
{
    generators all = seeded(keys);
    const size_t whole = count - count % GROUP;
    draw_groups(&all, out, whole);
    if (whole < count) {
        float group[GROUP];
        draw_groups(&all, group, GROUP);
        for (size_t at = 0; whole + at < count; at += SSK_LANES) {
            store_first_floats(out + whole + at, load_floats(group + at), count - whole - at);
        }
    }
}

#if SSK_LANES == 16
const ssk_normal_kernel ssk_normal_kernel_avx512 = {seed, words, normals, normals_once};
#elif SSK_LANES == 8
const ssk_normal_kernel ssk_normal_kernel_avx2 = {seed, words, normals, normals_once};
#else
const ssk_normal_kernel ssk_normal_kernel_scalar = {seed, words, normals, normals_once};
#endif
