/* The subspace that the columns of a channel estimate span, and coordinates within it.
 *
 * Let the real matrix B hold those columns, each followed by j times itself unless only real
 * multiples are wanted. With the Cholesky factor B' B = L L', the columns of Q = B L'^-1 are
 * orthonormal, and any channel H has the coordinates
 *
 *     Q' H = L^-1 B' H.
 *
 * They are stored as a channel of fewer rows. Those of the estimate itself are columns of L'. */
#ifndef SSK_SUBSPACE_H
#define SSK_SUBSPACE_H

#include "projection/products.h"

/* An estimate, and its slope if it moves. */
#define SSK_MAX_SPANNING 2

typedef struct ssk_subspace_shape {
    size_t nr;
    size_t nt;
    size_t matrices; /* That span it. */
    bool is_real;
} ssk_subspace_shape;

/* Zeroed, it is ready to be prepared. */
typedef struct ssk_subspace {
    ssk_subspace_shape shape;
    size_t dimensions; /* The columns of B. */
    size_t rows;       /* Of coordinates. A row of zeros makes their number even. */
    ssk_simd simd;
    const float *spanning[SSK_MAX_SPANNING];
    bool needs_double; /* The columns are so nearly dependent that B' B does. */
    double *factor;    /* L, row by row. */
    double *inverses;  /* Of its diagonal. 0 for a column that adds no dimension. */
    double *products;  /* B' H. */
    size_t capacity;
    float *small; /* For the kernel. */
    size_t small_capacity;
} ssk_subspace;

static inline size_t ssk_subspace_dimensions(const ssk_subspace_shape *shape)
{
    return shape->matrices * shape->nt * (shape->is_real ? 1 : 2);
}

static inline size_t ssk_subspace_rows(const ssk_subspace_shape *shape)
{
    return (ssk_subspace_dimensions(shape) + 1) / 2 * 2;
}

/* For channels of up to so many transmit antennas, which are at least the shape's. */
ssk_status ssk_subspace_prepare(ssk_subspace *subspace, const ssk_subspace_shape *shape,
                                size_t most_antennas, ssk_simd simd, ssk_error *error);
void ssk_subspace_free(ssk_subspace *subspace);

/* Turns to the span of as many matrices as the shape has, which must last while it is used. Sets
 * their own coordinates. */
void ssk_subspace_span(ssk_subspace *subspace, const float *const *matrices,
                       float *const *coordinates);

/* Sets the coordinates of a channel from so many transmit antennas. */
void ssk_subspace_project(ssk_subspace *subspace, const float *h, size_t antennas,
                          float *coordinates);

#endif
