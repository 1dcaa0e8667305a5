/* A figure over many runs: the sum of its parts over the sum of its wholes. Its 95 % interval rests
 * on the jackknife over the runs, and allows for skew, and for rare events that no run has met. */
#ifndef APP_ESTIMATE_H
#define APP_ESTIMATE_H

#include <ssk/core/interval.h>
#include <ssk/models/results.h>

#include <math.h>

/* The interval runs from value - below to value + above. NaN where undefined. */
typedef struct estimate {
    double value;
    double below;
    double above;
} estimate;

#define NO_ESTIMATE ((estimate){NAN, NAN, NAN})

static inline double estimate_low(estimate known)
{
    return known.value - known.below;
}

static inline double estimate_high(estimate known)
{
    return known.value + known.above;
}

static inline double estimate_larger_side(estimate known)
{
    return fmax(known.below, known.above);
}

/* The side of a difference's interval that faces 0. */
static inline double estimate_inner_side(estimate difference)
{
    return difference.value > 0 ? difference.below : difference.above;
}

/* A negative factor turns the interval round. */
estimate estimate_times(estimate known, double factor);

/* Zeroed, it takes every run with pool_add, and then every run again with pool_leave_out. */
typedef struct figure_pool {
    ssk_quotient sum;
    ssk_mean shifts;
    /* The largest of any run: see ssk_figures. It is NaN for the runs of releases 0.1 and 0.2,
     * which get Student's symmetric interval, as those releases gave. */
    double clump;
    double retry_wait_s;
} figure_pool;

void pool_add(figure_pool *pool, const ssk_figures *run, ssk_figure figure);
void pool_leave_out(figure_pool *pool, const ssk_figures *run, ssk_figure figure);

/* The second pass for a quotient that is no figure. */
void pool_leave_out_quotient(figure_pool *pool, ssk_quotient run);

/* For a pool of a share of packets or frames. */
estimate pool_share(const figure_pool *pool);

/* `deliveries` is the pool of the same runs' delivery ratio. */
estimate pool_estimate(const figure_pool *pool, ssk_figure figure, const figure_pool *deliveries);

/* The same second pass, and the estimate, for the difference of two pools whose runs are paired. */
void pool_leave_out_pair(figure_pool *pool, ssk_quotient run, const figure_pool *other,
                         ssk_quotient other_run);
estimate pool_difference(const figure_pool *pool, const figure_pool *other);

#endif
