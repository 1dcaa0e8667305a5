#include "campaign/estimate.h"

#include <math.h>

/* A run whose ratio is the pool's but for rounding moves nothing. */
#define ROUNDING 1e-11
#define KEPT_QUANTILES 1024

static bool is_empty(ssk_quotient run)
{
    return run.part == 0 && run.whole == 0;
}

static double value_of(const figure_pool *pool)
{
    return pool->sum.whole > 0 ? pool->sum.part / pool->sum.whole : NAN;
}

/* How far the pooled ratio R = P / W would fall without a run whose part is p and whose whole is w:
 *
 *   R - (P - p) / (W - w) = (p - R w) / (W - w). */
static double shift_of(const figure_pool *pool, ssk_quotient run)
{
    const double excess = run.part - value_of(pool) * run.whole;
    const double rest = pool->sum.whole - run.whole;
    if (!(rest > 0)) {
        return NAN;
    }
    return fabs(excess) <= ROUNDING * run.part ? 0 : excess / rest;
}

void pool_add(figure_pool *pool, ssk_quotient run)
{
    pool->sum.part += run.part;
    pool->sum.whole += run.whole;
}

void pool_leave_out(figure_pool *pool, ssk_quotient run)
{
    if (!is_empty(run)) {
        ssk_mean_add(&pool->shifts, shift_of(pool, run));
    }
}

/* ssk_mean_half_width, with its quantile of Student's t kept for the next of many figures. */
static double half_width_of(const ssk_mean *mean)
{
    static _Thread_local double unit_half_widths[KEPT_QUANTILES];
    if (mean->count < 2 || mean->count >= KEPT_QUANTILES) {
        return ssk_mean_half_width(mean);
    }
    if (unit_half_widths[mean->count] == 0) {
        const ssk_mean unit = {.count = mean->count, .squares = 1};
        unit_half_widths[mean->count] = ssk_mean_half_width(&unit);
    }
    return unit_half_widths[mean->count] * sqrt(mean->squares);
}

/* The jackknife's standard error (Efron and Tibshirani, An Introduction to the Bootstrap) is
 *
 *   se^2 = (n - 1) / n * sum (d_i - mean d)^2,
 *
 * for the shifts d_i of n runs. That is n - 1 times the standard error of the shifts' mean. */
estimate pool_estimate(const figure_pool *pool)
{
    return (estimate){value_of(pool),
                      half_width_of(&pool->shifts) * ((double)pool->shifts.count - 1)};
}

void pool_leave_out_pair(figure_pool *pool, ssk_quotient run, const figure_pool *other,
                         ssk_quotient other_run)
{
    if (!is_empty(run) || !is_empty(other_run)) {
        ssk_mean_add(&pool->shifts, shift_of(pool, run) - shift_of(other, other_run));
    }
}

estimate pool_difference(const figure_pool *pool, const figure_pool *other)
{
    return (estimate){value_of(pool) - value_of(other), pool_estimate(pool).half_width};
}
