#include "channel/matrices.h"

/* The channel is simulated in single precision, and squared. */
#define LARGEST 1e12

ssk_status ssk_matrices_check_finite(const ssk_matrices *matrices, const char *name,
                                     ssk_error *error)
{
    for (size_t i = 0; i < matrices->count * matrices->rows * matrices->columns; i++) {
        const ssk_complex value = matrices->values[i];
        if (!(fabs(value.re) <= LARGEST && fabs(value.im) <= LARGEST)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "%s: the value in row %zu, column %zu is not a number below %g in size",
                            name, i / matrices->columns + 1, i % matrices->columns + 1, LARGEST);
        }
    }
    return SSK_OK;
}

ssk_status ssk_matrix_check(const ssk_matrices *matrix, const char *name, size_t rows,
                            size_t columns, const char *sides, ssk_error *error)
{
    if (matrix->count != 1) {
        return SSK_FAIL(error, SSK_INVALID, "%s must be one matrix, not %zu", name, matrix->count);
    }
    if (matrix->rows != rows || matrix->columns != columns) {
        return SSK_FAIL(error, SSK_INVALID, "%s has the shape %zu x %zu, but %s is %zu x %zu", name,
                        matrix->rows, matrix->columns, sides, rows, columns);
    }
    return ssk_matrices_check_finite(matrix, name, error);
}

ssk_status ssk_matrix_check_real(const ssk_matrices *matrix, const char *name, size_t nr, size_t nt,
                                 ssk_error *error)
{
    SSK_TRY(ssk_matrix_check(matrix, name, nr, nt, "nr x nt", error));
    for (size_t i = 0; i < nr * nt; i++) {
        if (matrix->values[i].im != 0) {
            return SSK_FAIL(error, SSK_INVALID, "%s must be real, but row %zu, column %zu is not",
                            name, i / nt + 1, i % nt + 1);
        }
    }
    return SSK_OK;
}
