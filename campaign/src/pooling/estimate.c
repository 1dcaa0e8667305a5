#include "pooling/estimate.h"

#include <ssk/core/beta.h>

/* A run whose ratio is the pool's but for rounding moves nothing. */
#define ROUNDING 1e-11
#define KEPT_QUANTILES 1024

estimate estimate_times(estimate known, double factor)
{
    const double size = fabs(factor);
    return (estimate){factor * known.value, size * (factor < 0 ? known.above : known.below),
                      size * (factor < 0 ? known.below : known.above)};
}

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

void pool_add(figure_pool *pool, const ssk_figures *run, ssk_figure figure)
{
    const ssk_quotient quotient = ssk_figures_quotient(run, figure);
    const double clump = figure == SSK_FRAME_ERROR_RATE ? run->frame_clump : run->packet_clump;
    pool->sum.part += quotient.part;
    pool->sum.whole += quotient.whole;
    pool->clump = isnan(clump) || clump > pool->clump ? clump : pool->clump;
    pool->retry_wait_s =
        run->retry_wait_s > pool->retry_wait_s ? run->retry_wait_s : pool->retry_wait_s;
}

void pool_leave_out_quotient(figure_pool *pool, ssk_quotient run)
{
    if (!is_empty(run)) {
        ssk_mean_add(&pool->shifts, shift_of(pool, run));
    }
}

void pool_leave_out(figure_pool *pool, const ssk_figures *run, ssk_figure figure)
{
    pool_leave_out_quotient(pool, ssk_figures_quotient(run, figure));
}

/* Student's t for so many runs, which is kept for the next of many figures. */
static double student_t(size_t runs)
{
    static _Thread_local double known[KEPT_QUANTILES];
    if (runs >= KEPT_QUANTILES) {
        return ssk_student_975((double)runs - 1);
    }
    if (known[runs] == 0) {
        known[runs] = ssk_student_975((double)runs - 1);
    }
    return known[runs];
}

/* Releases 0.1 and 0.2 found x = t^2 / (R - 1 + t^2) by bisection, to 13 digits. The same rounding
 * gives their campaigns the last digit that they had. */
static double as_first_published(double t, double runs)
{
    double low = 0;
    double high = 1;
    while (high - low > 1e-13 * high) {
        const double x = (low + high) / 2;
        *(x < t * t / (runs - 1 + t * t) ? &low : &high) = x;
    }
    const double x = (low + high) / 2;
    return sqrt((runs - 1) * x / (1 - x));
}

/* Student's t times the jackknife's standard error s (Efron and Tibshirani, An Introduction to the
 * Bootstrap). For the shifts d_i of R runs,
 *
 *   s^2 = (R - 1) / R * sum (d_i - mean d)^2. */
static double student_half_width(const figure_pool *pool)
{
    const double runs = (double)pool->shifts.count;
    if (runs < 2) {
        return NAN;
    }
    const double t = student_t(pool->shifts.count);
    return (isnan(pool->clump) ? as_first_published(t, runs) : t) *
           sqrt((runs - 1) / runs * pool->shifts.squares);
}

/* Hall's transform takes the skew out of a studentised mean (J. R. Statist. Soc. B 54, 1992). This
 * is its inverse,
 *
 *   G(t) = (cbrt(1 + 6 a (t - a)) - 1) / (2 a),
 *
 * in a form that also holds for a = 0. */
static double hall_inverse(double t, double a)
{
    const double root = cbrt(1 + 6 * a * (t - a));
    return 3 * (t - a) / (root * root + root + 1);
}

/* From mean - s max(t, G(t)) to mean + s max(t, -G(-t)), with a = g / (6 sqrt(R)) for the skewness
 * g of the shifts. A skew that is estimated from few runs may only widen the interval. */
static estimate skewed_mean(const figure_pool *pool)
{
    const double half_width = student_half_width(pool);
    if (!(half_width > 0) || isnan(pool->clump)) {
        return (estimate){value_of(pool), half_width, half_width};
    }
    const double t = student_t(pool->shifts.count);
    const double a = pool->shifts.cubes / pool->shifts.squares / sqrt(pool->shifts.squares) / 6;
    return (estimate){value_of(pool), half_width * fmax(1, hall_inverse(t, a) / t),
                      half_width * fmax(1, -hall_inverse(-t, a) / t)};
}

/* A quantile of the beta law with this mean and variance. R runs tell at least as much as R tosses
 * of a coin, so its alpha + beta is at least R + 1. */
static double beta_point(double (*quantile)(double, double), double mean, double variance,
                         double runs)
{
    const double sum = fmax(mean * (1 - mean) / variance - 1, runs + 1);
    return mean > 0 ? quantile(mean * sum, (1 - mean) * sum) : 0;
}

/* A share p of n packets, of which w may be lost for one cause. One more such clump would be the
 * share u = w / (n + w) of all. Each end is that of a beta law after one more clump on its own
 * side:
 *
 *   upper: mean p + (1 - p) u, variance V + (1 - p)^2 u^2
 *   lower: mean p (1 - u),     variance V + p^2 u^2
 *
 * V = max((s t / 1.96)^2, p (1 - p) / n) is the runs' own variance, or the binomial one if that is
 * more (Korn and Graubard, Survey Methodology 24, 1998). For independent packets this is close to
 * Clopper and Pearson's interval; the extra clump is that of Fay and Feuer's gamma interval
 * (Statistics in Medicine 16, 1997). */
static estimate clumped_share(const figure_pool *pool, double half_width)
{
    const double share = value_of(pool);
    if (isnan(share + half_width)) {
        return (estimate){share, NAN, NAN};
    }
    /* The rarer outcome keeps its digits. */
    const double p = fmax(fmin(share, 1 - share), 0);
    const double n = pool->sum.whole;
    const double runs = (double)pool->shifts.count;
    const double u = fmax(pool->clump, 1) / (n + fmax(pool->clump, 1));
    const double variance = fmax(pow(half_width / SSK_NORMAL_975, 2), p * (1 - p) / n);
    const double high =
        beta_point(ssk_beta_high, p + (1 - p) * u, variance + pow((1 - p) * u, 2), runs);
    const double low = beta_point(ssk_beta_low, p * (1 - u), variance + pow(p * u, 2), runs);
    const double less = fmax(p - low, 0);
    const double more = fmax(high - p, 0);
    return share <= 0.5 ? (estimate){share, less, more} : (estimate){share, more, less};
}

estimate pool_share(const figure_pool *pool)
{
    return clumped_share(pool, student_half_width(pool));
}

/* The goodput is proportional to the delivery ratio, and an energy per bit to its inverse. So they
 * inherit its allowance for unseen clumps, but no more of its spread than they have themselves.
 * Where nothing arrived, nothing tells what an arrival would have been worth. */
static estimate widen_for_clumps(estimate known, const figure_pool *pool, bool is_inverse,
                                 const figure_pool *deliveries)
{
    const double ratio = value_of(deliveries);
    if (!(ratio > 0 && known.value > 0 && known.below >= 0)) {
        return (estimate){known.value, NAN, NAN};
    }
    const double own_spread = student_half_width(pool) * ratio / known.value;
    const estimate share =
        clumped_share(deliveries, fmin(student_half_width(deliveries), own_spread));
    const double less = is_inverse ? share.above / estimate_high(share) : share.below / ratio;
    const double more = is_inverse ? share.below / estimate_low(share) : share.above / ratio;
    return (estimate){known.value, fmax(known.below, known.value * less),
                      fmax(known.above, known.value * more)};
}

/* Runs in which next to no packet had to wait show next to no spread in the delay. So its upper end
 * allows for an unseen clump of packets that each need a retry, which costs the wait and the delay
 * once more. Without retries, it is one packet that queues behind another. Having met none in n / w
 * trials, such clumps may still be the share 1 - 0.025^(w / n) of all. */
static estimate widen_for_retries(estimate delay, const figure_pool *pool)
{
    const double clump = pool->retry_wait_s > 0 ? fmax(pool->clump, 1) : 1;
    const double unseen_share = -expm1(log(0.025) * clump / pool->sum.whole);
    const double unseen_s = unseen_share * (delay.value + pool->retry_wait_s);
    delay.above = delay.above < unseen_s ? unseen_s : delay.above;
    return delay;
}

static estimate clipped(estimate known, double most)
{
    if (known.below > known.value) {
        known.below = known.value;
    }
    if (known.above > most - known.value) {
        known.above = fmax(most - known.value, 0);
    }
    return known;
}

estimate pool_estimate(const figure_pool *pool, ssk_figure figure, const figure_pool *deliveries)
{
    const estimate mean = skewed_mean(pool);
    if (isnan(pool->clump)) {
        return mean;
    }
    switch (figure) {
    case SSK_DELIVERY_RATIO:
    case SSK_FRAME_ERROR_RATE:
        return pool_share(pool);
    case SSK_GOODPUT_BPS:
    case SSK_ENERGY_PER_BIT_J:
    case SSK_CONSUMED_ENERGY_PER_BIT_J:
        return clipped(widen_for_clumps(mean, pool, figure != SSK_GOODPUT_BPS, deliveries),
                       INFINITY);
    case SSK_DELAY_MEAN_S:
        return clipped(widen_for_retries(mean, pool), INFINITY);
    case SSK_FAIRNESS:
    case SSK_PILOT_AIRTIME_SHARE:
    case SSK_AMPLIFIER_ENERGY_SHARE:
    case SSK_TX_CHAIN_ENERGY_SHARE:
    case SSK_LISTENING_ENERGY_SHARE:
        return clipped(mean, 1);
    default:
        return clipped(mean, INFINITY);
    }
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
    estimate difference = skewed_mean(pool);
    difference.value -= value_of(other);
    return difference;
}
