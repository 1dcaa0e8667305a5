#include "projection/products.h"

#include "lanes.h"
#include "simd4.h"

/* For two matrices of four columns, or of two, whose rows then lie in pairs as rows of four. A
 * group of lanes holds four such rows at once. Their sums are added in one order, whatever the
 * width. */
static ALWAYS_INLINE void inner_of_narrow(const float *a, const float *b, uint32_t columns,
                                          size_t size, float *small)
{
    const size_t whole = size - size % SSK_GROUP;
    const uints row_start = count_from(0) & (4 - columns);
    float sums[4][SSK_GROUP];
    for (size_t lane = 0; lane < SSK_GROUP; lane += SSK_LANES) {
        floats sum[4] = {{0}, {0}, {0}, {0}};
        for (size_t at = lane; at < whole; at += SSK_GROUP) {
            const floats a_rows = load_floats(a + at);
            const floats b_rows = load_floats(b + at);
#pragma GCC unroll 4
            for (uint32_t i = 0; i < columns; i++) {
                sum[i] += pick_of_four(a_rows, row_start + i) * b_rows;
            }
        }
#pragma GCC unroll 4
        for (size_t i = 0; i < columns; i++) {
            store_floats(sums[i] + lane, sum[i]);
        }
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < columns; i++) {
        ssk_float4 product = (ssk_float4_load(sums[i]) + ssk_float4_load(sums[i] + 4)) +
                             (ssk_float4_load(sums[i] + 8) + ssk_float4_load(sums[i] + 12));
        for (size_t at = whole; at < size; at += 4) {
            const float later = a[at + 4 - columns + i];
            product += (ssk_float4){a[at + i], a[at + i], later, later} * ssk_float4_load(b + at);
        }
        if (columns == 2) {
            product += (ssk_float4){product[2], product[3]};
        }
        ssk_float4_store(small + i * SSK_GROUP, product);
    }
}

static void inner(ssk_tall_matrix a, ssk_tall_matrix b, size_t rows, float *small)
{
    if (a.columns == b.columns && (a.columns == 4 || (a.columns == 2 && rows % 2 == 0))) {
        a.columns == 4 ? inner_of_narrow(a.values, b.values, 4, 4 * rows, small)
                       : inner_of_narrow(a.values, b.values, 2, 2 * rows, small);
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
