/* The vector kernels behind normal.h, one table for each instruction set. */
#ifndef SSK_NORMAL_KERNEL_H
#define SSK_NORMAL_KERNEL_H

#include <ssk/core/normal.h>

typedef struct ssk_normal_kernel {
    void (*seed)(ssk_bulk *bulk, const uint64_t *keys);
    void (*words)(ssk_bulk *bulk, uint32_t mask, uint32_t *out, size_t count);
    void (*normals)(ssk_bulk *bulk, float *out, size_t count);
    void (*normals_once)(const uint64_t *keys, float *out, size_t count);
} ssk_normal_kernel;

extern const ssk_normal_kernel ssk_normal_kernel_scalar;
extern const ssk_normal_kernel ssk_normal_kernel_avx2;
extern const ssk_normal_kernel ssk_normal_kernel_avx512;

#endif
