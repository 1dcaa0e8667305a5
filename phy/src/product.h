/* The product of two real matrices in double precision. BLAS would round it differently on each
 * processor. Here every entry is summed in the order of the index, whatever the kernel's width. */
#ifndef SSK_PRODUCT_H
#define SSK_PRODUCT_H

#include "kernels.h"

/* Entry (i, k) lies i row_step + k column_step from the start. It holds doubles or floats. */
typedef struct ssk_left_factor {
    const double *doubles;
    size_t row_step;
    size_t column_step;
    const float *floats;
} ssk_left_factor;

/* result = left right. The rows of `right` and of `result` are contiguous, and start a step apart.
 * Both may be read up to SSK_PADDING values past their ends. `result` overlaps neither factor. */
typedef struct ssk_product {
    size_t rows;
    size_t inner;
    size_t columns;
    ssk_left_factor left;
    const double *right;
    size_t right_step;
    double *result;
    size_t result_step;
} ssk_product;

typedef void ssk_product_kernel(const ssk_product *product);
SSK_DECLARE_KERNELS(ssk_product_kernel, ssk_multiply);

static inline void ssk_multiply(ssk_simd simd, const ssk_product *product)
{
    static ssk_product_kernel *const kernels[] = {SSK_KERNELS(ssk_multiply)};
    kernels[simd](product);
}

#endif
