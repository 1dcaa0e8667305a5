/* The second moments E[h conj h'] between the paths of a fading law, as an estimator may know them.
 *
 * They have two parts. A Rician channel's line of sight m gives m m*; it is the law's `mean`. All
 * else is called scatter here, even for the laws `none` and `samples`.
 *
 * The scatter's entries, which are the floats of a channel matrix, fall into groups that are
 * uncorrelated with each other. Under the Kronecker model, H is first taken to the eigenbasis of
 * the receive correlation. Its rows are then such groups, and differ only in power. */
#ifndef SSK_SECOND_MOMENTS_H
#define SSK_SECOND_MOMENTS_H

#include "channel/fading_law.h"
#include "channel/real_matrix.h"

/* The most complex unknowns that one system of equations may tie together. */
#define SSK_MAX_COUPLED 2048

typedef struct ssk_path {
    size_t receiver;
    size_t antenna;
} ssk_path;

typedef struct ssk_path_groups {
    ssk_real_matrix to_eigenbasis; /* Of the receive correlation. Without values, H stays. */
    /* Entry (row, t) has the number row * row_step + t * antenna_step. Each run of `size` numbers
     * is a group. */
    size_t row_step;
    size_t antenna_step;
    size_t size;
    size_t count;
    size_t paths; /* That a group draws on. */

    /* Group g has the moments powers[g] R^T R, where R is the root of its kind, g modulo `kinds`.
     * A root's rows are the eigenvectors, each times the square root of its eigenvalue. Groups of
     * one kind also have the same transmit antennas. The root of a single entry is 1. */
    size_t kinds;
    double *powers;
    ssk_real_matrix *roots;
} ssk_path_groups;

/* E[h_a conj h_b] of the scatter. Not for an MGF. */
double complex ssk_scatter_moment(const ssk_fading_law *law, ssk_path a, ssk_path b);

/* Works them out in the law's arena, unless that has been done. They start zeroed. */
ssk_status ssk_path_groups_init(ssk_path_groups *groups, ssk_fading_law *law, ssk_error *error);

/* The transmit antenna of an entry, by its number. */
static inline size_t ssk_antenna_of_entry(const ssk_path_groups *groups, size_t nt, size_t number)
{
    return number / groups->antenna_step % nt;
}

/* The line of sight on a path, without its turning; 0 if there is none. */
static inline double complex ssk_sight_on_path(const ssk_fading_law *law, ssk_path path)
{
    return law->mean ? law->mean[path.receiver * law->nt + path.antenna] : 0;
}

#endif
