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

void ssk_bulk_seed(ssk_bulk *bulk, ssk_stream *stream, ssk_simd simd)
{
    uint64_t keys[SSK_COUNT(bulk->state)];
    for (size_t i = 0; i < SSK_COUNT(keys); i++) {
        keys[i] = ssk_stream_next(stream);
    }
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
    _Alignas(64) ssk_bulk bulk;
    ssk_bulk_seed(&bulk, stream, simd);
    const size_t whole = count - count % GROUP;
    if (whole > 0) {
        ssk_bulk_normals(&bulk, out, whole);
    }
    if (whole < count) {
        _Alignas(64) float group[GROUP];
        ssk_bulk_normals(&bulk, group, GROUP);
        memcpy(out + whole, group, (count - whole) * sizeof *out);
    }
}
