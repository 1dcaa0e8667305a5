/* A square complex matrix that acts on paths, as a real one that acts on their parts. An entry
 * a + jb becomes [a -b; b a]. A matrix without imaginary parts can act on both parts alike, at half
 * the work. */
#ifndef SSK_REAL_MATRIX_H
#define SSK_REAL_MATRIX_H

#include "complex_math.h"

#include <ssk/core/arena.h>

typedef struct ssk_real_matrix {
    size_t size;    /* The number of paths, or twice that. */
    double *values; /* Row by row, with SSK_PADDING more. */
} ssk_real_matrix;

/* The paths' parts lie as in a channel matrix of `antennas` columns: the real parts of so many
 * paths, then their imaginary parts, then the next paths. */
typedef struct ssk_parts_order {
    size_t paths;
    size_t antennas;
    bool keeps_both; /* Even for a matrix without imaginary parts. */
} ssk_parts_order;

/* From the conjugates of `values`, which lie row by row. */
ssk_status ssk_real_matrix_of_conjugate(ssk_real_matrix *matrix, const double complex *values,
                                        ssk_parts_order order, ssk_arena *arena, ssk_error *error);

#endif
