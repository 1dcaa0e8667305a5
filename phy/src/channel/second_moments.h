/* The second moments E[h conj h'] between the paths of a fading law, as an estimator may know them.
 *
 * They have two parts. A Rician channel's line of sight m gives m m*; it is the law's `mean`. All
 * else is called scatter here, even for the laws `none` and `samples`. The scatter's paths fall
 * into groups that are uncorrelated with each other. */
#ifndef SSK_SECOND_MOMENTS_H
#define SSK_SECOND_MOMENTS_H

#include "channel/fading_law.h"

/* The most unknowns that one system of equations may tie together. */
#define SSK_MAX_COUPLED 2048

typedef struct ssk_path {
    size_t receiver;
    size_t antenna;
} ssk_path;

typedef struct ssk_path_groups {
    size_t count;
    size_t size;           /* The paths in each. */
    size_t kinds;          /* Group g has the moments of group g modulo this. */
    ssk_path *paths;       /* Group after group. */
    double complex *roots; /* For each kind, the lower triangle L whose L L* is its moments. */
} ssk_path_groups;

/* E[h_a conj h_b] of the scatter. Not for an MGF. */
double complex ssk_scatter_moment(const ssk_fading_law *law, ssk_path a, ssk_path b);

/* Works them out in the law's arena, unless that has been done. They start zeroed. */
ssk_status ssk_path_groups_init(ssk_path_groups *groups, ssk_fading_law *law, ssk_error *error);

static inline const double complex *ssk_path_group_root(const ssk_path_groups *groups, size_t group)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): there is at least one kind. */
    return groups->roots + group % groups->kinds * groups->size * groups->size;
}

/* The line of sight on a path, without its turning; 0 if there is none. */
static inline double complex ssk_sight_on_path(const ssk_fading_law *law, ssk_path path)
{
    return law->mean ? law->mean[path.receiver * law->nt + path.antenna] : 0;
}

#endif
