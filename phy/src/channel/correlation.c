#include "channel/correlation.h"

#include "channel/matrices.h"

#include <lapacke.h>
#include <stdio.h>

/* What rounding the entries to six or seven digits can do to a valid matrix. */
#define ENTRY_TOLERANCE 1e-6

/* Decomposes the user's matrix, or rho^|i-j| if there is none. */
static ssk_status decompose(ssk_correlation *correlation, const ssk_matrices *matrix,
                            ssk_error *error)
{
    const size_t size = correlation->size;
    SSK_TRY(SSK_TAKE(correlation->arena, correlation->eigenvectors, size * size, error));
    SSK_TRY(SSK_TAKE(correlation->arena, correlation->eigenvalues, size, error));
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j < size; j++) {
            correlation->eigenvectors[j * size + i] =
                matrix ? ssk_from_public(matrix->values[i * matrix->columns + j])
                       : ssk_correlation_entry(correlation, i, j);
        }
    }
    if (LAPACKE_zheevd(LAPACK_COL_MAJOR, 'V', 'U', (lapack_int)size, correlation->eigenvectors,
                       (lapack_int)size, correlation->eigenvalues) != 0) {
        return SSK_FAIL(error, SSK_FAILED, "LAPACK could not decompose a correlation matrix");
    }
    return SSK_OK;
}

/* An eigenvalue that is only rounding would count as diversity at a high enough SNR. */
static void clear_rounding(ssk_correlation *correlation)
{
    for (size_t k = 0; k < correlation->size; k++) {
        if (correlation->eigenvalues[k] < 1e-14 * (double)correlation->size) {
            correlation->eigenvalues[k] = 0;
        }
    }
}

ssk_status ssk_correlation_decompose(ssk_correlation *correlation, ssk_error *error)
{
    if (!correlation->eigenvalues) {
        SSK_TRY(decompose(correlation, NULL, error));
        clear_rounding(correlation);
    }
    return SSK_OK;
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

static ssk_status take_root(ssk_correlation *correlation, ssk_error *error)
{
    const size_t size = correlation->size;
    SSK_TRY(SSK_TAKE(correlation->arena, correlation->root, size * size, error));
    SSK_TRY(SSK_TAKE(correlation->arena, correlation->scratch, size, error));
    for (size_t k = 0; k < size; k++) {
        const double complex *vector = correlation->eigenvectors + k * size;
        for (size_t i = 0; i < size; i++) {
            const double complex left = sqrt(correlation->eigenvalues[k]) * vector[i];
            for (size_t j = 0; j < size; j++) {
                correlation->root[i * size + j] += left * conj(vector[j]);
            }
        }
    }
    return SSK_OK;
}

ssk_status ssk_correlation_init(ssk_correlation *correlation, const char *end, size_t described,
                                const ssk_matrices *matrix, ssk_error *error)
{
    const size_t size = correlation->size;
    if (!matrix->values) {
        return SSK_OK;
    }
    char name[32];
    (void)snprintf(name, sizeof name, "%s_correlation", end);
    if (correlation->rho != 0) {
        return SSK_FAIL(error, SSK_INVALID, "give rho_%s or %s, not both", end, name);
    }
    SSK_TRY(ssk_matrix_check(matrix, name, described, described,
                             *end == 't' ? "nt x nt" : "nr x nr", error));
    SSK_TRY(check_entries(matrix->values, described, name, error));
    SSK_TRY(decompose(correlation, matrix, error));
    if (correlation->eigenvalues[0] < -ENTRY_TOLERANCE * (double)size) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s is not positive semidefinite: it has the eigenvalue %.3g, so no "
                        "channel can have these correlations",
                        name, correlation->eigenvalues[0]);
    }
    clear_rounding(correlation);
    return take_root(correlation, error);
}

double complex ssk_correlation_entry(const ssk_correlation *correlation, size_t i, size_t j)
{
    if (!correlation->root) {
        return i == j ? 1 : pow(correlation->rho, fabs((double)i - (double)j));
    }
    const size_t size = correlation->size;
    double complex entry = 0;
    for (size_t k = 0; k < size; k++) {
        entry += correlation->root[i * size + k] * conj(correlation->root[j * size + k]);
    }
    return entry;
}

void ssk_correlation_apply(ssk_correlation *correlation, float *re, float *im, size_t stride)
{
    const size_t size = correlation->size;
    if (!correlation->root) {
        /* rho^|i-j| is the correlation of a first-order autoregression. */
        const float kept = (float)correlation->rho;
        const float fresh = (float)sqrt(1 - correlation->rho * correlation->rho);
        for (size_t at = stride; at < size * stride; at += stride) {
            re[at] = kept * re[at - stride] + fresh * re[at];
            im[at] = kept * im[at - stride] + fresh * im[at];
        }
        return;
    }
    for (size_t i = 0; i < size; i++) {
        correlation->scratch[i] = CMPLX(re[i * stride], im[i * stride]);
    }
    for (size_t i = 0; i < size; i++) {
        double complex sum = 0;
        for (size_t j = 0; j < size; j++) {
            sum += correlation->root[i * size + j] * correlation->scratch[j];
        }
        re[i * stride] = (float)creal(sum);
        im[i * stride] = (float)cimag(sum);
    }
}
