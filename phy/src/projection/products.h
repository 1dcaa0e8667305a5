/* Products of tall real matrices, which lie row after row. A channel is one of 2 Nr rows of Nt. It
 * is also one of Nr rows of 2 Nt, which hold the real parts and then the imaginary ones. */
#ifndef SSK_PRODUCTS_H
#define SSK_PRODUCTS_H

#include "kernels.h"

/* It may be read up to SSK_PADDING beyond its end. */
typedef struct ssk_tall_matrix {
    const float *values;
    size_t columns;
} ssk_tall_matrix;

/* The small matrices have rows that lie ssk_whole_groups(their columns) apart. */
typedef struct ssk_product_kernels {
    /* small = a' b. It has room for a multiple of 4 rows. */
    void (*inner)(ssk_tall_matrix a, ssk_tall_matrix b, size_t rows, float *small);
    /* result = a small, of so many columns. It may write SSK_PADDING beyond its end. */
    void (*times)(ssk_tall_matrix a, size_t rows, const float *small, size_t columns,
                  float *result);
} ssk_product_kernels;

SSK_DECLARE_KERNELS(const ssk_product_kernels, ssk_product_steps);

static inline const ssk_product_kernels *ssk_products(ssk_simd simd)
{
    static const ssk_product_kernels *const kernels[] = {SSK_KERNELS(ssk_product_steps)};
    return kernels[simd];
}

#endif
