/* Checks on the matrices that users give. `name` is the setting's name, for messages. */
#ifndef SSK_MATRICES_H
#define SSK_MATRICES_H

#include "complex_math.h"

#include <ssk/phy/fading.h>

static inline double complex ssk_from_public(ssk_complex value)
{
    return CMPLX(value.re, value.im);
}

static inline ssk_complex ssk_to_public(double complex value)
{
    return (ssk_complex){creal(value), cimag(value)};
}

ssk_status ssk_matrices_check_finite(const ssk_matrices *matrices, const char *name,
                                     ssk_error *error);

/* One finite matrix of the given size. `sides` says what the size stands for, such as "nr x nt". */
ssk_status ssk_matrix_check(const ssk_matrices *matrix, const char *name, size_t rows,
                            size_t columns, const char *sides, ssk_error *error);

/* As above, for a real nr x nt matrix. */
ssk_status ssk_matrix_check_real(const ssk_matrices *matrix, const char *name, size_t nr, size_t nt,
                                 ssk_error *error);

#endif
