#include "projection/subspace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The share of a column's energy that lies outside the span of those before it. Below the first,
 * single precision would blur its direction by more than 1e-4. Below the second, the column's own
 * rounding is all that there is. */
#define LEAST_SHARE_IN_SINGLE 1e-3
#define LEAST_SHARE 1e-14

ssk_status ssk_subspace_prepare(ssk_subspace *subspace, const ssk_subspace_shape *shape,
                                size_t most_antennas, ssk_simd simd, ssk_error *error)
{
    const size_t dimensions = ssk_subspace_dimensions(shape);
    SSK_TRY(SSK_RESERVE(subspace->factor, subspace->capacity,
                        dimensions * (dimensions + 1 + most_antennas), error));
    SSK_TRY(SSK_RESERVE(subspace->small, subspace->small_capacity,
                        (2 * shape->nt + 3) * ssk_whole_groups(2 * most_antennas), error));
    subspace->shape = *shape;
    subspace->dimensions = dimensions;
    subspace->rows = ssk_subspace_rows(shape);
    subspace->simd = simd;
    subspace->inverses = subspace->factor + dimensions * dimensions;
    subspace->products = subspace->inverses + dimensions;
    return SSK_OK;
}

void ssk_subspace_free(ssk_subspace *subspace)
{
    free(subspace->factor);
    free(subspace->small);
}

/* Both set the rows of B' H that belong to one spanning matrix b. For the column b_s, those are
 * Re b_s* h_t, and for j b_s they are Im b_s* h_t. */
static void products_in_double(const ssk_subspace_shape *shape, const float *b, const float *h,
                               size_t antennas, double *products)
{
    const size_t nt = shape->nt;
    for (size_t s = 0; s < nt; s++, products += shape->is_real ? antennas : 2 * antennas) {
        for (size_t t = 0; t < antennas; t++) {
            double re = 0;
            double im = 0;
            for (size_t row = 0; row < 2 * shape->nr; row += 2) {
                const double b_re = b[row * nt + s];
                const double b_im = b[(row + 1) * nt + s];
                re += b_re * h[row * antennas + t] + b_im * h[(row + 1) * antennas + t];
                im += b_re * h[(row + 1) * antennas + t] - b_im * h[row * antennas + t];
            }
            products[t] = re;
            if (!shape->is_real) {
                products[antennas + t] = im;
            }
        }
    }
}

static void products_by_kernel(ssk_subspace *subspace, const float *b, const float *h,
                               size_t antennas, double *products)
{
    const ssk_subspace_shape *shape = &subspace->shape;
    const size_t parts = shape->is_real ? 1 : 2;
    const size_t stride = ssk_whole_groups(parts * antennas);
    ssk_products(subspace->simd)
        ->inner((ssk_tall_matrix){b, parts * shape->nt}, (ssk_tall_matrix){h, parts * antennas},
                shape->is_real ? 2 * shape->nr : shape->nr, subspace->small);
    for (size_t s = 0; s < shape->nt; s++, products += parts * antennas) {
        const float *by_re = subspace->small + s * stride;
        if (shape->is_real) {
            for (size_t t = 0; t < antennas; t++) {
                products[t] = by_re[t];
            }
            continue;
        }
        const float *by_im = by_re + shape->nt * stride;
        for (size_t t = 0; t < antennas; t++) {
            products[t] = by_re[t] + by_im[antennas + t];
            products[antennas + t] = by_re[antennas + t] - by_im[t];
        }
    }
}

static void find_products(ssk_subspace *subspace, const float *h, size_t antennas)
{
    const ssk_subspace_shape *shape = &subspace->shape;
    const size_t rows_of_one = shape->is_real ? shape->nt : 2 * shape->nt;
    for (size_t m = 0; m < shape->matrices; m++) {
        double *products = subspace->products + m * rows_of_one * antennas;
        if (subspace->needs_double) {
            products_in_double(shape, subspace->spanning[m], h, antennas, products);
        } else {
            products_by_kernel(subspace, subspace->spanning[m], h, antennas, products);
        }
    }
}

/* Puts the lower half of B' B in the place of the factor. Multiplying both vectors of a product by
 * j leaves it as it is, which gives the columns for j b. Their rows are not needed. */
static void find_gram(ssk_subspace *subspace)
{
    const size_t n = subspace->dimensions;
    const size_t nt = subspace->shape.nt;
    const bool is_real = subspace->shape.is_real;
    for (size_t m = 0, column = 0; m < subspace->shape.matrices; m++) {
        find_products(subspace, subspace->spanning[m], nt);
        for (size_t t = 0; t < nt; t++, column += is_real ? 1 : 2) {
            const double *products = subspace->products + t;
            for (size_t row = column; row < n; row += is_real ? 1 : 2) {
                subspace->factor[row * n + column] = products[row * nt];
                if (!is_real) {
                    subspace->factor[row * n + column + 1] = -products[(row + 1) * nt];
                }
            }
        }
    }
}

/* Cholesky's method. Returns false if it leaves out a column, of which less than this share is
 * new. The row for j b follows from that for b. */
static bool factorise(ssk_subspace *subspace, double least_share)
{
    const size_t n = subspace->dimensions;
    const bool is_real = subspace->shape.is_real;
    bool keeps_all = true;
    for (size_t i = 0; i < n; i += is_real ? 1 : 2) {
        double *row = subspace->factor + i * n;
        double rest = row[i];
        for (size_t j = 0; j < i; j++) {
            const double *earlier = subspace->factor + j * n;
            double sum = row[j];
            for (size_t k = 0; k < j; k++) {
                sum -= row[k] * earlier[k];
            }
            row[j] = sum * subspace->inverses[j];
            rest -= row[j] * row[j];
        }
        const bool is_new = rest > least_share * row[i];
        row[i] = is_new ? sqrt(rest) : 0;
        subspace->inverses[i] = is_new ? 1 / row[i] : 0;
        subspace->inverses[is_real ? i : i + 1] = subspace->inverses[i];
        keeps_all &= is_new;
        for (size_t j = 0; !is_real && j <= i; j += 2) {
            row[n + j] = j < i ? -row[j + 1] : 0;
            row[n + j + 1] = row[j];
        }
    }
    return keeps_all;
}

void ssk_subspace_span(ssk_subspace *subspace, const float *const *matrices,
                       float *const *coordinates)
{
    const ssk_subspace_shape *shape = &subspace->shape;
    for (size_t m = 0; m < shape->matrices; m++) {
        subspace->spanning[m] = matrices[m];
    }
    subspace->needs_double = false;
    find_gram(subspace);
    if (!factorise(subspace, LEAST_SHARE_IN_SINGLE)) {
        subspace->needs_double = true;
        find_gram(subspace);
        factorise(subspace, LEAST_SHARE);
    }
    for (size_t m = 0, column = 0; m < shape->matrices; m++) {
        for (size_t t = 0; t < shape->nt; t++, column += shape->is_real ? 1 : 2) {
            const double *own = subspace->factor + column * subspace->dimensions;
            for (size_t row = 0; row < subspace->rows; row++) {
                coordinates[m][row * shape->nt + t] = row <= column ? (float)own[row] : 0;
            }
        }
    }
}

void ssk_subspace_project(ssk_subspace *subspace, const float *h, size_t antennas,
                          float *coordinates)
{
    const size_t n = subspace->dimensions;
    find_products(subspace, h, antennas);
    for (size_t i = 0; i < n; i++) {
        const double *factors = subspace->factor + i * n;
        for (size_t t = 0; t < antennas; t++) {
            double *column = subspace->products + t;
            double sum = column[i * antennas];
            for (size_t k = 0; k < i; k++) {
                sum -= factors[k] * column[k * antennas];
            }
            column[i * antennas] = sum * subspace->inverses[i];
            coordinates[i * antennas + t] = (float)column[i * antennas];
        }
    }
    if (subspace->rows > n) {
        memset(coordinates + n * antennas, 0, antennas * sizeof *coordinates);
    }
}
