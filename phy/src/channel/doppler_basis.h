/* A few functions of time that can stand for a fading process over a limited time. Gauss's rule
 * for its Doppler spectrum, with the nodes +w_i and -w_i and the weights p_i / 2, turns the
 * autocorrelation into a finite sum,
 *
 *     J0(2 pi fs lag) J0(2 pi fr lag) = sum over i < M of  p_i cos(w_i lag),
 *
 * with an error of about 2 J_4M(2 pi (fs + fr) lag). So the process is a sum of the functions
 * sqrt(p_i) cos(w_i s) and sqrt(p_i) sin(w_i s), with independent weights of unit variance. With
 * one end at rest the rule is Gauss-Chebyshev. Without Doppler, the basis is the constant 1. */
#ifndef SSK_DOPPLER_BASIS_H
#define SSK_DOPPLER_BASIS_H

#include <ssk/core/error.h>

#include <math.h>

/* Enough for 14 Doppler cycles. */
#define SSK_MAX_BASIS 64

typedef struct ssk_doppler_basis {
    size_t size;                           /* 2M, or 1. */
    double frequencies[SSK_MAX_BASIS / 2]; /* w_i, in radians per symbol. */
    double amplitudes[SSK_MAX_BASIS / 2];  /* sqrt(p_i) */
} ssk_doppler_basis;

/* For times that lie at most `symbols` apart. `doppler` is fs + fr and `receiver_doppler` is fr, in
 * cycles per symbol. */
ssk_status ssk_doppler_basis_init(ssk_doppler_basis *basis, double doppler, double receiver_doppler,
                                  double symbols, ssk_error *error);

/* Writes every function's value at a time, in symbols. */
static inline void ssk_doppler_basis_at(const ssk_doppler_basis *basis, double symbol,
                                        double *values)
{
    values[0] = 1;
    for (size_t i = 0; i < basis->size / 2; i++) {
        values[2 * i] = basis->amplitudes[i] * cos(basis->frequencies[i] * symbol);
        values[2 * i + 1] = basis->amplitudes[i] * sin(basis->frequencies[i] * symbol);
    }
}

#endif
