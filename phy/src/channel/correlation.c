#include "channel/correlation.h"

#include "channel/matrices.h"
#include "combine.h"
#include "product.h"

#include <stdio.h>

/* What rounding the entries to six or seven digits can do to a valid matrix. */
#define ENTRY_TOLERANCE 1e-6

ssk_status ssk_correlation_decompose(ssk_correlation *correlation, ssk_error *error)
{
    if (ssk_correlation_present(correlation) && !correlation->eigen.vectors) {
        ssk_eigenbasis eigen;
        SSK_TRY(ssk_eigenbasis_take(&eigen, correlation->size, correlation->arena, error));
        SSK_TRY(ssk_eigenbasis_find_exponential(&eigen, correlation->rho, error));
        correlation->eigen = eigen;
    }
    return SSK_OK;
}

static ssk_status decompose_given(ssk_correlation *correlation, const ssk_matrices *matrix,
                                  ssk_error *error)
{
    const size_t size = correlation->size;
    SSK_TRY(ssk_eigenbasis_take(&correlation->eigen, size, correlation->arena, error));
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j < size; j++) {
            correlation->eigen.vectors[j * size + i] =
                ssk_from_public(matrix->values[i * matrix->columns + j]);
        }
    }
    return ssk_eigenbasis_find(&correlation->eigen, error);
}

static ssk_status check_entries(const ssk_complex *values, size_t size, const char *name,
                                ssk_error *error)
{
    for (size_t i = 0; i < size; i++) {
        if (cabs(ssk_from_public(values[i * size + i]) - 1) > ENTRY_TOLERANCE) {
            return SSK_FAIL(error, SSK_INVALID,
                            "%s needs ones on its diagonal, but row %zu has none; unequal powers "
                            "go in path_powers",
                            name, i + 1);
        }
        for (size_t j = 0; j < i; j++) {
            if (cabs(ssk_from_public(values[i * size + j]) -
                     conj(ssk_from_public(values[j * size + i]))) > ENTRY_TOLERANCE) {
                return SSK_FAIL(error, SSK_INVALID,
                                "%s is not Hermitian: row %zu, column %zu is not the conjugate of "
                                "row %zu, column %zu",
                                name, i + 1, j + 1, j + 1, i + 1);
            }
        }
    }
    return SSK_OK;
}

/* From the eigenvectors U: the entries U diag(eigenvalues) U*, and the root likewise. */
static ssk_status take_root(ssk_correlation *correlation, ssk_error *error)
{
    const size_t size = correlation->size;
    ssk_arena *arena = correlation->arena;
    double complex *conjugate_root = NULL;
    SSK_TRY(SSK_TAKE(arena, conjugate_root, size * size, error));
    SSK_TRY(SSK_TAKE(arena, correlation->entries, size * size, error));
    SSK_TRY(SSK_TAKE(arena, correlation->scratch, 2 * size * correlation->other_size + SSK_PADDING,
                     error));
    for (size_t k = 0; k < size; k++) {
        const double complex *vector = correlation->eigen.vectors + k * size;
        const double value = correlation->eigen.values[k];
        const double deviation = sqrt(value);
        for (size_t i = 0; i < size; i++) {
            for (size_t j = 0; j < size; j++) {
                const double complex outer = ssk_times(vector[i], conj(vector[j]));
                correlation->entries[i * size + j] += value * outer;
                conjugate_root[i * size + j] += deviation * conj(outer);
            }
        }
    }
    const ssk_parts_order order = {size, correlation->is_receive ? 1 : size, false};
    return ssk_real_matrix_of_conjugate(&correlation->root, conjugate_root, order, arena, error);
}

static ssk_status list_powers(ssk_correlation *correlation, ssk_error *error)
{
    SSK_TRY(SSK_TAKE(correlation->arena, correlation->powers, correlation->size, error));
    for (size_t distance = 0; distance < correlation->size; distance++) {
        correlation->powers[distance] = pow(correlation->rho, (double)distance);
    }
    return SSK_OK;
}

ssk_status ssk_correlation_init(ssk_correlation *correlation, const ssk_matrices *matrix,
                                size_t described, ssk_error *error)
{
    if (!matrix->values) {
        return correlation->rho != 0 ? list_powers(correlation, error) : SSK_OK;
    }
    const size_t size = correlation->size;
    const char *end = correlation->is_receive ? "rx" : "tx";
    char name[32];
    (void)snprintf(name, sizeof name, "%s_correlation", end);
    if (correlation->rho != 0) {
        return SSK_FAIL(error, SSK_INVALID, "give rho_%s or %s, not both", end, name);
    }
    SSK_TRY(ssk_matrix_check(matrix, name, described, described,
                             *end == 't' ? "nt x nt" : "nr x nr", error));
    SSK_TRY(check_entries(matrix->values, described, name, error));
    SSK_TRY(decompose_given(correlation, matrix, error));
    if (correlation->eigen.least < -ENTRY_TOLERANCE * (double)size) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s is not positive semidefinite: it has the eigenvalue %.3g, so no "
                        "channel can have these correlations",
                        name, correlation->eigen.least);
    }
    return take_root(correlation, error);
}

/* The root is symmetric, so either end multiplies vectors along its antennas by it from the right.
 */
static void multiply_by_root(ssk_correlation *correlation, ssk_simd simd, float *h)
{
    const size_t n = correlation->root.size;
    const size_t vectors = 2 * correlation->size * correlation->other_size / n;
    const ssk_left_factor left = {NULL, correlation->is_receive ? 1 : n,
                                  correlation->is_receive ? vectors : 1, h};
    const double *result = correlation->scratch;
    ssk_multiply(simd, &(ssk_product){vectors, n, n, left, correlation->root.values, n,
                                      correlation->scratch, n});
    for (size_t vector = 0; vector < vectors; vector++) {
        for (size_t i = 0; i < n; i++) {
            h[vector * left.row_step + i * left.column_step] = (float)*result++;
        }
    }
}

/* x_t becomes kept x_(t-1) + fresh x_t along a row. Four antennas go at once: each step adds what
 * lies one, and then two places before, and last what the four before them left. */
static void regress_along_row(float kept, float fresh, float *row, size_t nt)
{
    const float twice = kept * kept;
    const ssk_float4 carried = {kept, twice, twice * kept, twice * twice};
    ssk_float4 gains = {1, fresh, fresh, fresh};
    float last = 0;
    size_t t = 0;
    for (; t + 4 <= nt; t += 4, gains = (ssk_float4){fresh, fresh, fresh, fresh}) {
        ssk_float4 x = gains * ssk_float4_load(row + t);
        x += kept * __builtin_shufflevector(x, (ssk_float4){0}, 4, 0, 1, 2);
        x += twice * __builtin_shufflevector(x, (ssk_float4){0}, 4, 4, 0, 1);
        x += last * carried;
        ssk_float4_store(row + t, x);
        last = x[3];
    }
    for (t = SSK_MAX(t, 1); t < nt; t++) {
        row[t] = kept * row[t - 1] + fresh * row[t];
    }
}

void ssk_correlation_apply(ssk_correlation *correlation, ssk_simd simd, float *h)
{
    if (correlation->entries) {
        multiply_by_root(correlation, simd, h);
        return;
    }
    /* rho^|i-j| is the correlation of a first-order autoregression. */
    const float kept = (float)correlation->rho;
    const float fresh = (float)sqrt(1 - correlation->rho * correlation->rho);
    const size_t size = correlation->size;
    const size_t lines = 2 * correlation->other_size;
    for (size_t r = 1; r < size && correlation->is_receive; r++) {
        ssk_combine(simd, h + r * lines, kept, h + (r - 1) * lines, fresh, h + r * lines, lines);
    }
    for (size_t row = 0; row < lines && !correlation->is_receive; row++) {
        regress_along_row(kept, fresh, h + row * size, size);
    }
}
