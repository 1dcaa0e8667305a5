/* The eigenvalues and eigenvectors of a correlation or covariance matrix. */
#ifndef SSK_EIGENBASIS_H
#define SSK_EIGENBASIS_H

#include <ssk/core/arena.h>

#include <complex.h>

typedef struct ssk_eigenbasis {
    size_t size;
    double *values;          /* Ascending. Those that are negative, or only rounding, are 0. */
    double complex *vectors; /* Vector k starts at k * size. */
    double least;            /* The least value, as it was found. */
} ssk_eigenbasis;

ssk_status ssk_eigenbasis_take(ssk_eigenbasis *basis, size_t size, ssk_arena *arena,
                               ssk_error *error);

/* Of the Hermitian matrix that the caller has put in `vectors`: entry (i, j) at j * size + i, for
 * i <= j. */
ssk_status ssk_eigenbasis_find(ssk_eigenbasis *basis, ssk_error *error);

/* Of rho^|i-j|. Its vectors are real. */
ssk_status ssk_eigenbasis_find_exponential(ssk_eigenbasis *basis, double rho, ssk_error *error);

#endif
