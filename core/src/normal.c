#include <ssk/core/normal.h>

#include "normal_kernel.h"

#include <ssk/core/array.h>

#include <string.h>

#define GROUP (2 * SSK_BULK_LANES)

static const ssk_normal_kernel *const kernels[] = {
    &ssk_normal_kernel_scalar,
#if SSK_X86_KERNELS
    &ssk_normal_kernel_avx2,
    &ssk_normal_kernel_avx512,
#endif
};

static void stream_words(ssk_stream *stream, uint32_t *low, uint32_t *high)
{
    ssk_stream local = *stream;
    for (size_t lane = 0; lane < SSK_BULK_LANES; lane++) {
        const uint64_t bits = ssk_stream_next(&local);
        low[lane] = (uint32_t)bits;
        high[lane] = (uint32_t)(bits >> 32);
    }
    *stream = local;
}

void ssk_bulk_seed(ssk_bulk *bulk, ssk_stream *stream, ssk_simd simd)
{
    stream_words(stream, bulk->state[0], bulk->state[1]);
    stream_words(stream, bulk->state[2], bulk->state[3]);
    bulk->simd = simd;
}

void ssk_bulk_words(ssk_bulk *bulk, uint32_t mask, uint32_t *out, size_t count)
{
    kernels[bulk->simd]->words(bulk, mask, out, count);
}

void ssk_bulk_normals(ssk_bulk *bulk, float *out, size_t count)
{
    kernels[bulk->simd]->normals(bulk, out, count);
}

void ssk_stream_normals(ssk_stream *stream, ssk_simd simd, float *out, size_t count)
{
    _Alignas(64) uint32_t words[GROUP];
    _Alignas(64) float group[GROUP];
    for (size_t done = 0; done < count; done += GROUP) {
        stream_words(stream, words, words + SSK_BULK_LANES);
        kernels[simd]->box_muller(words, group);
        memcpy(out + done, group, SSK_MIN(count - done, GROUP) * sizeof *out);
    }
}
