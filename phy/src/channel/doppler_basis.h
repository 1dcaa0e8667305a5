/* A few functions of time that can stand for a Clarke process over a limited time. The
 * Gauss-Chebyshev rule turns its autocorrelation into a finite sum,
 *
 *     J0(2 pi fd (s - s')) = 1/M  sum over i < M of  cos(w_i (s - s')),
 *     w_i = 2 pi fd cos((2i + 1) pi / 4M),
 *
 * with the error 2 J_4M(2 pi fd (s - s')). So the process is a sum of the functions cos(w_i s) and
 * sin(w_i s), over sqrt(M), with independent weights of unit variance. Without Doppler, the basis
 * is the constant 1. */
#ifndef SSK_DOPPLER_BASIS_H
#define SSK_DOPPLER_BASIS_H

#include <ssk/core/units.h>

#include <math.h>

/* Enough for 14 Doppler cycles. */
#define SSK_MAX_BASIS 64

typedef struct ssk_doppler_basis {
    size_t size;                           /* 2M, or 1. */
    double frequencies[SSK_MAX_BASIS / 2]; /* w_i, in radians per symbol. */
} ssk_doppler_basis;

/* For times that lie at most `symbols` apart, and a Doppler shift in cycles per symbol. */
static inline void ssk_doppler_basis_init(ssk_doppler_basis *basis, double doppler, double symbols)
{
    const double radians = 2 * SSK_PI * doppler * symbols;
    int pairs = (int)(radians / 4) + 1;
    while (pairs < SSK_MAX_BASIS / 2 && fabs(jn(4 * pairs, radians)) > 1e-10) {
        pairs++;
    }
    basis->size = doppler > 0 ? 2 * (size_t)pairs : 1;
    for (int i = 0; i < pairs; i++) {
        basis->frequencies[i] = 2 * SSK_PI * doppler * cos((2 * i + 1) * SSK_PI / (4 * pairs));
    }
}

/* Writes every function's value at a time, in symbols. */
static inline void ssk_doppler_basis_at(const ssk_doppler_basis *basis, double symbol,
                                        double *values)
{
    const double scale = sqrt(2 / (double)basis->size);
    values[0] = 1;
    for (size_t i = 0; i < basis->size / 2; i++) {
        values[2 * i] = scale * cos(basis->frequencies[i] * symbol);
        values[2 * i + 1] = scale * sin(basis->frequencies[i] * symbol);
    }
}

#endif
