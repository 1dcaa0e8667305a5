#include <ssk/core/normal.h>

#include "normal_kernel.h"

#define KEYS 4

static const ssk_normal_kernel *const kernels[] = {
    &ssk_normal_kernel_scalar,
#if SSK_X86_KERNELS
    &ssk_normal_kernel_avx2,
    &ssk_normal_kernel_avx512,
#endif
};

static inline void draw_keys(ssk_stream *stream, uint64_t *keys)
{
    ssk_stream copy = *stream; /* Which the keys cannot overlap. */
    for (size_t i = 0; i < KEYS; i++) {
        keys[i] = ssk_stream_next(&copy);
    }
    *stream = copy;
}

void ssk_bulk_seed(ssk_bulk *bulk, ssk_stream *stream, ssk_simd simd)
{
    uint64_t keys[KEYS];
    draw_keys(stream, keys);
    kernels[simd]->seed(bulk, keys);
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
    uint64_t keys[KEYS];
    draw_keys(stream, keys);
    kernels[simd]->normals_once(keys, out, count);
}
