/* Cholesky's factorisation A = L L* of a small Hermitian matrix, and the two triangular solves.
 * Matrices are stored row by row, `width` apart, and only their lower triangles are used.
 *
 * LAPACK's would refuse a singular A, and its rounding depends on the processor. */
#ifndef SSK_CHOLESKY_H
#define SSK_CHOLESKY_H

#include "complex_math.h"

#include <stddef.h>

/* In place, for n rows. A may be singular: L then has columns of zeros. */
void ssk_cholesky(double complex *matrix, size_t n, size_t width);

/* x becomes L^-1 x, for a regular L of n rows and columns. */
void ssk_solve_lower(const double complex *lower, size_t n, double complex *x);

/* x becomes (L*)^-1 x. After ssk_solve_lower, that makes A^-1 x. */
void ssk_solve_upper(const double complex *lower, size_t n, double complex *x);

#endif
