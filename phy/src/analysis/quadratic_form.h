/* The probability that D = sum over i of |u_i|^2 + 2 Re u_i* w_i is negative, for jointly Gaussian
 * complex u and w. The vector z = (u, w) comes in independent parts of one size. */
#ifndef SSK_QUADRATIC_FORM_H
#define SSK_QUADRATIC_FORM_H

#include "analysis/inversion.h"

#include <ssk/core/error.h>

/* Zeroed, it is ready to be resized. The holder frees its matrices. */
typedef struct ssk_quadratic_form {
    size_t parts;
    size_t repeats; /* Each part stands for so many independent ones. */
    size_t size;    /* Of a part: first its entries of u, then as many of w. */
    double complex *matrices;
    size_t capacity;
} ssk_quadratic_form;

ssk_status ssk_quadratic_form_resize(ssk_quadratic_form *form, size_t parts, size_t repeats,
                                     size_t size, ssk_error *error);

/* For the caller to fill: a row of size + 1 values for each entry z_i of a part. They are the
 * covariances Cov(z_i, z_j) for j <= i, zeros for j > i, and last the mean of z_i. */
double complex *ssk_quadratic_form_moments(ssk_quadratic_form *form);

/* Takes those moments for a part's. */
void ssk_quadratic_form_set_part(ssk_quadratic_form *form, size_t part);

/* P(D < 0). The contour of the integral is sought below Re s = `limit`. */
ssk_probability ssk_quadratic_form_below_zero(ssk_quadratic_form *form, double limit);

#endif
