#include "channel/eigenbasis.h"

#include <lapacke.h>

#define FAILURE "LAPACK could not decompose a correlation matrix"

ssk_status ssk_eigenbasis_take(ssk_eigenbasis *basis, size_t size, ssk_arena *arena,
                               ssk_error *error)
{
    basis->size = size;
    SSK_TRY(SSK_TAKE(arena, basis->values, size, error));
    return SSK_TAKE(arena, basis->vectors, size * size, error);
}

/* An eigenvalue that is only rounding would count as diversity at a high enough SNR. */
static void clear_rounding(ssk_eigenbasis *basis)
{
    double trace = 0;
    for (size_t k = 0; k < basis->size; k++) {
        trace += basis->values[k];
    }
    basis->least = basis->values[0];
    for (size_t k = 0; k < basis->size && basis->values[k] < 1e-14 * trace; k++) {
        basis->values[k] = 0;
    }
}

ssk_status ssk_eigenbasis_find(ssk_eigenbasis *basis, ssk_error *error)
{
    const lapack_int size = (lapack_int)basis->size;
    if (LAPACKE_zheevd(LAPACK_COL_MAJOR, 'V', 'U', size, basis->vectors, size, basis->values) !=
        0) {
        return SSK_FAIL(error, SSK_FAILED, FAILURE);
    }
    clear_rounding(basis);
    return SSK_OK;
}

/* The inverse is tridiagonal (Kac, Murdock and Szego, 1953), so the vectors take size^2 steps and
 * not size^3. Times -(1 - rho^2), it has -(1 + rho^2) on its diagonal but for -1 at both ends, and
 * rho beside that. */
static ssk_status decompose_inverse(ssk_eigenbasis *basis, double rho, ssk_arena *work,
                                    ssk_error *error)
{
    const size_t size = basis->size;
    double *diagonal = NULL;
    lapack_int *support = NULL;
    SSK_TRY(SSK_TAKE(work, diagonal, size * (size + 2), error));
    SSK_TRY(SSK_TAKE(work, support, 2 * size, error));
    double *beside = diagonal + size;
    double *vectors = beside + size;
    for (size_t i = 0; i < size; i++) {
        diagonal[i] = i == 0 || i + 1 == size ? -1 : -1 - rho * rho;
        beside[i] = rho;
    }
    lapack_int found = 0;
    if (LAPACKE_dstevr(LAPACK_COL_MAJOR, 'V', 'A', (lapack_int)size, diagonal, beside, 0, 0, 0, 0,
                       0, &found, basis->values, vectors, (lapack_int)size, support) != 0) {
        return SSK_FAIL(error, SSK_FAILED, FAILURE);
    }
    for (size_t i = 0; i < size * size; i++) {
        basis->vectors[i] = vectors[i];
    }
    return SSK_OK;
}

ssk_status ssk_eigenbasis_find_exponential(ssk_eigenbasis *basis, double rho, ssk_error *error)
{
    ssk_arena work = {0};
    const ssk_status status = decompose_inverse(basis, rho, &work, error);
    ssk_arena_free(&work);
    SSK_TRY(status);
    /* The largest follows from the trace, as its inverse vanishes when rho nears 1. */
    const size_t last = basis->size - 1;
    basis->values[last] = (double)basis->size;
    for (size_t k = 0; k < last; k++) {
        basis->values[k] = (rho - 1) * (rho + 1) / basis->values[k];
        basis->values[last] -= basis->values[k];
    }
    clear_rounding(basis);
    return SSK_OK;
}
