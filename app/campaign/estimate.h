/* A figure over many runs: the sum of its parts over the sum of its wholes, with a jackknife
 * interval. Where all runs have the same whole, that is their mean with Student's interval. */
#ifndef APP_ESTIMATE_H
#define APP_ESTIMATE_H

#include <ssk/core/interval.h>
#include <ssk/models/results.h>

/* NaN where undefined. */
typedef struct estimate {
    double value;
    double half_width; /* At 95 %. */
} estimate;

/* Zeroed, it takes every run with pool_add, and then every run again with pool_leave_out. */
typedef struct figure_pool {
    ssk_quotient sum;
    ssk_mean shifts;
} figure_pool;

void pool_add(figure_pool *pool, ssk_quotient run);
void pool_leave_out(figure_pool *pool, ssk_quotient run);
estimate pool_estimate(const figure_pool *pool);

/* The same second pass, and the estimate, for the difference of two pools whose runs are paired. */
void pool_leave_out_pair(figure_pool *pool, ssk_quotient run, const figure_pool *other,
                         ssk_quotient other_run);
estimate pool_difference(const figure_pool *pool, const figure_pool *other);

#endif
