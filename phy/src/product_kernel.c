/* The result is made in tiles that stay in registers. */
#include "product.h"

#include "lanes.h"

#define WIDTH ((size_t)SSK_LANES / 2)
#define TILE_ROWS 4
#define TILE_VECTORS 2
/* A large `right` is taken in panels of so many rows. A tall product copies each strip of a panel
 * together first, since rows that lie a power of two apart drive each other out of the cache. For
 * any other that does not pay, and a few rows at a time can be read from end to end. */
#define LARGE ((size_t)1 << 12)
#define TALL 16
#define COPIED_ROWS ((size_t)128)
#define STREAMED_ROWS ((size_t)8)

/* The rows from `first` to `end` of a strip of `right`, whose columns start at `column`. */
typedef struct panel {
    const double *values;
    size_t step;
    size_t first;
    size_t end;
    size_t column;
} panel;

/* Goes on with the sums of a tile. */
static ALWAYS_INLINE void multiply_tile(const ssk_product *product, panel right, size_t row,
                                        size_t rows, size_t vectors, bool from_floats)
{
    const ssk_left_factor left = product->left;
    double *result = product->result + row * product->result_step + right.column;
    doubles sums[TILE_ROWS * TILE_VECTORS];
#pragma GCC unroll 8
    for (size_t i = 0; i < rows * vectors; i++) {
        const double *earlier = result + i / vectors * product->result_step + i % vectors * WIDTH;
        sums[i] = right.first > 0 ? load_doubles(earlier) : (doubles){0};
    }
    for (size_t k = right.first; k < right.end; k++, right.values += right.step) {
#pragma GCC unroll 8
        for (size_t i = 0; i < rows * vectors; i++) {
            const size_t at = (row + i / vectors) * left.row_step + k * left.column_step;
            const double factor = from_floats ? left.floats[at] : left.doubles[at];
            sums[i] += factor * load_doubles(right.values + i % vectors * WIDTH);
        }
    }
    const size_t step = product->result_step;
    const size_t columns = product->columns - right.column;
#pragma GCC unroll 8
    for (size_t i = 0; i < rows * vectors; i++) {
        const size_t column = i % vectors * WIDTH;
        store_first_floats((float *)(result + i / vectors * step + column), (floats)sums[i],
                           2 * (columns - column));
    }
}

static ALWAYS_INLINE void multiply_panel(const ssk_product *product, panel right, size_t vectors,
                                         bool from_floats)
{
    size_t row = 0;
    for (; row + TILE_ROWS <= product->rows; row += TILE_ROWS) {
        multiply_tile(product, right, row, TILE_ROWS, vectors, from_floats);
    }
    for (; row < product->rows; row++) {
        multiply_tile(product, right, row, 1, vectors, from_floats);
    }
}

static ALWAYS_INLINE void multiply(const ssk_product *product, bool from_floats)
{
    const size_t strip = TILE_VECTORS * WIDTH;
    const bool is_large = product->inner * product->columns > LARGE;
    const bool copies = is_large && product->rows >= TALL;
    const size_t panel_rows = copies ? COPIED_ROWS : is_large ? STREAMED_ROWS : product->inner;
    _Alignas(64) double copy[COPIED_ROWS * TILE_VECTORS * WIDTH];
    size_t first = 0;
    do {
        const size_t end = SSK_MIN(first + panel_rows, product->inner);
        for (size_t column = 0; column < product->columns; column += strip) {
            panel right = {product->right + first * product->right_step + column,
                           product->right_step, first, end, column};
            if (copies) {
                for (size_t k = 0; k < end - first; k++) {
                    memcpy(copy + k * strip, right.values + k * right.step, strip * sizeof *copy);
                }
                right = (panel){copy, strip, first, end, column};
            }
            if (product->columns - column <= WIDTH) {
                multiply_panel(product, right, 1, from_floats);
            } else {
                multiply_panel(product, right, TILE_VECTORS, from_floats);
            }
        }
        first = end;
    } while (first < product->inner);
}

void SSK_KERNEL(ssk_multiply)(const ssk_product *product)
{
    const ssk_product copy = *product; /* Which the stores cannot change. */
    if (copy.left.floats) {
        multiply(&copy, true);
    } else {
        multiply(&copy, false);
    }
}
