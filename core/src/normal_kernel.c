#include "normal_kernel.h"

#include "lanes.h"

#include <sleef.h>

/* SLEEF's "cinz" functions give the same bits on every instruction set. */
static inline floats logarithm(floats x)
{
#if SSK_LANES == 16
    return Sleef_cinz_logf16_u35avx512fnofma(x);
#elif SSK_LANES == 8
    return Sleef_cinz_logf8_u35avx(x);
#else
    for (int lane = 0; lane < SSK_LANES; lane++) {
        x[lane] = Sleef_cinz_logf1_u35purec(x[lane]);
    }
    return x;
#endif
}

static inline void sine_cosine(floats half_turns, floats *sine, floats *cosine)
{
#if SSK_LANES == 16
    const Sleef___m512_2 both = Sleef_cinz_sincospif16_u35avx512fnofma(half_turns);
    *sine = both.x;
    *cosine = both.y;
#elif SSK_LANES == 8
    const Sleef___m256_2 both = Sleef_cinz_sincospif8_u35avx(half_turns);
    *sine = both.x;
    *cosine = both.y;
#else
    for (int lane = 0; lane < SSK_LANES; lane++) {
        const Sleef_float_2 both = Sleef_cinz_sincospif1_u35purec(half_turns[lane]);
        (*sine)[lane] = both.x;
        (*cosine)[lane] = both.y;
    }
#endif
}

static void words(ssk_bulk *bulk, uint32_t mask, uint32_t *out, size_t count)
{
    for (size_t lane = 0; lane < SSK_BULK_LANES; lane += SSK_LANES) {
        uints s[4];
        for (size_t i = 0; i < 4; i++) {
            s[i] = load_uints(bulk->state[i] + lane);
        }
        for (size_t at = lane; at < count; at += SSK_BULK_LANES) {
            const uints sum = s[0] + s[3];
            store_uints(out + at, (((sum << 7) | (sum >> 25)) + s[0]) & mask);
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

/* Two passes, so that the latency of each step overlaps with that of its neighbours. */
static void box_muller(const uint32_t *bits, float *out, size_t count)
{
    for (size_t group = 0; group < count; group += 2 * SSK_BULK_LANES) {
        for (size_t at = group; at < group + SSK_BULK_LANES; at += SSK_LANES) {
            const floats coarse = to_floats(load_uints(bits + at) >> 1);
            const floats fine = to_floats(load_uints(bits + at + SSK_BULK_LANES) & 0xff) + 0.5F;
            const floats uniform = (coarse + fine * 0x1p-8F) * 0x1p-31F;
            store_floats(out + at, square_root(-2.0F * logarithm(uniform)));
        }
    }
    for (size_t group = 0; group < count; group += 2 * SSK_BULK_LANES) {
        for (size_t at = group; at < group + SSK_BULK_LANES; at += SSK_LANES) {
            const floats angle = to_floats(load_uints(bits + at + SSK_BULK_LANES) >> 8) * 0x1p-23F;
            floats sine = {0};
            floats cosine = {0};
            sine_cosine(angle, &sine, &cosine);
            const floats radius = load_floats(out + at);
            store_floats(out + at, radius * cosine);
            store_floats(out + at + SSK_BULK_LANES, radius * sine);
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
