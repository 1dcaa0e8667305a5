/* Standard normal variates in bulk, in single precision.
 *
 * Box-Muller turns 64 random bits into a pair: 39 bits make the radius and 24 the angle. The radius
 * reaches 7.45 standard deviations; the true law puts 9e-13 of the pairs beyond that. */
#ifndef SSK_CORE_NORMAL_H
#define SSK_CORE_NORMAL_H

#include <ssk/core/simd.h>
#include <ssk/core/stream.h>

SSK_BEGIN_DECLS

#define SSK_BULK_LANES ((size_t)16)

/* Sixteen xoshiro128+ generators in step, whatever the width of the kernel. The lowest bits of
 * their words are uniform, but follow a linear recurrence, as a modem's test data do. In a normal
 * variate they set only the finest steps of the radius. */
typedef struct ssk_bulk {
    uint32_t state[4][SSK_BULK_LANES];
    ssk_simd simd;
} ssk_bulk;

void ssk_bulk_seed(ssk_bulk *bulk, ssk_stream *stream, ssk_simd simd);

/* Uniform words with only the bits of `mask` kept. `count` is a multiple of 16. */
void ssk_bulk_words(ssk_bulk *bulk, uint32_t mask, uint32_t *out, size_t count);

/* `count` is a multiple of 32. */
void ssk_bulk_normals(ssk_bulk *bulk, float *out, size_t count);

/* Any count, from generators that are seeded for this one draw. */
void ssk_stream_normals(ssk_stream *stream, ssk_simd simd, float *out, size_t count);

SSK_END_DECLS
#endif
