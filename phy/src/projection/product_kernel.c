#include "projection/products.h"

#include "lanes.h"
#include "simd4.h"

/* Takes both matrices for ones of four columns, and gives the 4 x 4 product. A group of lanes holds
 * four rows at once. Their sums are added in one order, whatever the width. */
static inline void inner_of_four_columns(const float *a, const float *b, size_t size,
                                         ssk_float4 *product)
{
    const size_t whole = size - size % SSK_GROUP;
    float sums[4][SSK_GROUP];
    for (size_t lane = 0; lane < SSK_GROUP; lane += SSK_LANES) {
        floats sum[4] = {{0}};
        for (size_t at = lane; at < whole; at += SSK_GROUP) {
            const floats a_rows = load_floats(a + at);
            const floats b_rows = load_floats(b + at);
#pragma GCC unroll 4
            for (uint32_t i = 0; i < 4; i++) {
                sum[i] += pick_of_four(a_rows, (uints){0} + i) * b_rows;
            }
        }
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++) {
            store_floats(sums[i] + lane, sum[i]);
        }
    }
    for (size_t i = 0; i < 4; i++) {
        product[i] = (ssk_float4_load(sums[i]) + ssk_float4_load(sums[i] + 4)) +
                     (ssk_float4_load(sums[i] + 8) + ssk_float4_load(sums[i] + 12));
        for (size_t at = whole; at < size; at += 4) {
            product[i] += a[at + i] * ssk_float4_load(b + at);
        }
    }
}

/* Two rows of two columns lie side by side as one of four, and their products on the diagonal. */
static void inner_of_narrow(const float *a, const float *b, size_t columns, size_t size,
                            float *small)
{
    ssk_float4 product[4];
    inner_of_four_columns(a, b, size, product);
    for (size_t i = 0; i < columns; i++) {
        if (columns == 2) {
            product[i] += (ssk_float4){product[i + 2][2], product[i + 2][3]};
        }
        ssk_float4_store(small + i * SSK_GROUP, product[i]);
    }
}

static void inner(ssk_tall_matrix a, ssk_tall_matrix b, size_t rows, float *small)
{
    if (a.columns == b.columns && (a.columns == 4 || (a.columns == 2 && rows % 2 == 0))) {
        inner_of_narrow(a.values, b.values, a.columns, rows * a.columns, small);
        return;
    }
    const size_t stride = ssk_whole_groups(b.columns);
    for (size_t i = 0; i < a.columns; i += 4) {
        for (size_t j = 0; j < b.columns; j += SSK_LANES) {
            floats sum[4] = {{0}};
            for (size_t row = 0; row < rows; row++) {
                const floats b_row = load_floats(b.values + row * b.columns + j);
#pragma GCC unroll 4
                for (size_t k = 0; k < 4; k++) {
                    sum[k] += a.values[row * a.columns + i + k] * b_row;
                }
            }
#pragma GCC unroll 4
            for (size_t k = 0; k < 4; k++) {
                store_floats(small + (i + k) * stride + j, sum[k]);
            }
        }
    }
}

/* Each row overwrites what the one before has written beyond its end. */
static void times(ssk_tall_matrix a, size_t rows, const float *small, size_t columns, float *result)
{
    const size_t stride = ssk_whole_groups(columns);
    for (size_t row = 0; row < rows; row++) {
        for (size_t j = 0; j < columns; j += SSK_LANES) {
            floats sum = {0};
            for (size_t i = 0; i < a.columns; i++) {
                sum += a.values[row * a.columns + i] * load_floats(small + i * stride + j);
            }
            store_floats(result + row * columns + j, sum);
        }
    }
}

const ssk_product_kernels SSK_KERNEL(ssk_product_steps) = {inner, times};
