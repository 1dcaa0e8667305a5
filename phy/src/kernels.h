/* Vector kernels are written once and compiled for each instruction set. These two macros give the
 * copies of a function or a table their names, and list them in the order of ssk_simd. */
#ifndef SSK_KERNELS_H
#define SSK_KERNELS_H

#include <ssk/core/array.h>
#include <ssk/core/normal.h>

#define SSK_SIMD_COUNT (SSK_SIMD_AVX512 + 1)

/* Kernels work on groups of this many words or symbols, whatever their width. */
#define SSK_GROUP ((size_t)16)

/* Kernels may read this many floats past the end of a channel matrix or of a table. */
#define SSK_PADDING 16

/* In a kernel's source: the name of the copy that is being compiled. */
#if defined(SSK_LANES) && SSK_LANES == 16
#define SSK_KERNEL(name) name##_avx512
#elif defined(SSK_LANES) && SSK_LANES == 8
#define SSK_KERNEL(name) name##_avx2
#else
#define SSK_KERNEL(name) name##_scalar
#endif

#define SSK_DECLARE_KERNELS(type, name) extern type name##_scalar, name##_avx2, name##_avx512

/* The items of an array of SSK_SIMD_COUNT pointers. */
#if SSK_X86_KERNELS
#define SSK_KERNELS(name) &name##_scalar, &name##_avx2, &name##_avx512
#else
#define SSK_KERNELS(name) &name##_scalar
#endif

/* Rounds a count of words or symbols up to whole groups. */
static inline size_t ssk_whole_groups(size_t count)
{
    return ssk_divide_up(count, SSK_GROUP) * SSK_GROUP;
}

/* Rounds up to a count that ssk_bulk_normals takes. */
static inline size_t ssk_whole_draws(size_t normals)
{
    return ssk_divide_up(normals, 2 * SSK_BULK_LANES) * 2 * SSK_BULK_LANES;
}

/* The start of a cache line, at most SSK_GROUP floats on. */
static inline float *ssk_align_floats(float *memory)
{
    return memory + (SSK_GROUP - (uintptr_t)memory / sizeof(float) % SSK_GROUP);
}

#endif
