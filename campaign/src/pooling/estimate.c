#include <ssk/campaign/estimate.h>

#include <ssk/core/array.h>
#include <ssk/core/beta.h>
#include <ssk/core/statistics.h>

/* A run whose ratio is the pool's but for rounding moves nothing. */
#define ROUNDING 1e-11

/* One figure of some runs. */
typedef struct figure_pool {
    ssk_quotient sum;
    ssk_mean shifts; /* Of the runs that are not empty: see shift_of. */
    double t;        /* Student's, for so many. */
    double clump;
} figure_pool;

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

static ssk_quotient quotient_of(run_set set, size_t run, ssk_figure figure)
{
    return ssk_figures_quotient(&set.runs[run].figures, figure);
}

ssk_quotient runs_sum(run_set set, ssk_figure figure)
{
    ssk_quotient sum = {0, 0};
    for (size_t i = 0; i < set.count; i++) {
        const ssk_quotient run = quotient_of(set, i, figure);
        sum = (ssk_quotient){sum.part + run.part, sum.whole + run.whole};
    }
    return sum;
}

double runs_clump(run_set set, ssk_figure figure)
{
    const bool of_frames = ssk_metrics[figure].pooling == SSK_POOL_FRAME_SHARE;
    double largest = 0;
    for (const run_summary *run = set.runs; run < set.runs + set.count; run++) {
        const double clump = of_frames ? run->figures.frame_clump : run->figures.packet_clump;
        largest = isnan(clump) || clump > largest ? clump : largest;
    }
    return largest;
}

static void leave_out(figure_pool *pool, ssk_quotient run)
{
    if (!is_empty(run)) {
        ssk_mean_add(&pool->shifts, shift_of(pool, run));
    }
}

static double student_t(const figure_pool *pool)
{
    return pool->shifts.count < 2 ? NAN : ssk_student_975((double)pool->shifts.count - 1);
}

/* `like` is NULL, or a pool that probably has the same t, which is slow to find. */
static figure_pool pool_of(run_set set, ssk_figure figure, const figure_pool *like)
{
    figure_pool pool = {.sum = runs_sum(set, figure), .clump = runs_clump(set, figure)};
    for (size_t i = 0; i < set.count; i++) {
        leave_out(&pool, quotient_of(set, i, figure));
    }
    pool.t = like && like->shifts.count == pool.shifts.count ? like->t : student_t(&pool);
    return pool;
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
    return (isnan(pool->clump) ? as_first_published(pool->t, runs) : pool->t) *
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
    const double t = pool->t;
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

estimate share_estimate(const ssk_quotient *runs, size_t count, ssk_quotient sum)
{
    figure_pool pool = {.sum = sum};
    for (size_t i = 0; i < count; i++) {
        leave_out(&pool, runs[i]);
    }
    pool.t = student_t(&pool);
    return clumped_share(&pool, student_half_width(&pool));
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
static estimate widen_for_retries(estimate delay, const figure_pool *pool, run_set set)
{
    double wait_s = 0;
    for (size_t i = 0; i < set.count; i++) {
        wait_s = fmax(wait_s, set.runs[i].figures.retry_wait_s);
    }
    const double clump = wait_s > 0 ? fmax(pool->clump, 1) : 1;
    const double unseen_share = -expm1(log(0.025) * clump / pool->sum.whole);
    const double unseen_s = unseen_share * (delay.value + wait_s);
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

/* `deliveries` is the pool of the same runs' delivery ratio. */
static estimate estimate_of(run_set set, ssk_figure figure, const figure_pool *deliveries)
{
    const ssk_pooling pooling = ssk_metrics[figure].pooling;
    if (pooling == SSK_POOL_TOTAL) {
        /* It is undefined if the stored runs lack it. */
        const ssk_quotient sum = runs_sum(set, figure);
        return (estimate){sum.whole > 0 ? sum.part : NAN, NAN, NAN};
    }
    const figure_pool pool = pool_of(set, figure, deliveries);
    const estimate mean = skewed_mean(&pool);
    if (isnan(pool.clump) || pool.shifts.count < 2) {
        return mean;
    }
    switch (pooling) {
    case SSK_POOL_PACKET_SHARE:
    case SSK_POOL_FRAME_SHARE:
        return clumped_share(&pool, student_half_width(&pool));
    case SSK_POOL_DELIVERIES:
    case SSK_POOL_PER_DELIVERY:
        return clipped(widen_for_clumps(mean, &pool, pooling == SSK_POOL_PER_DELIVERY, deliveries),
                       INFINITY);
    case SSK_POOL_DELAY:
        return clipped(widen_for_retries(mean, &pool, set), INFINITY);
    default:
        return clipped(mean, pooling == SSK_POOL_FRACTION ? 1 : INFINITY);
    }
}

estimate runs_estimate(run_set set, ssk_figure figure)
{
    const figure_pool deliveries = pool_of(set, SSK_DELIVERY_RATIO, NULL);
    return estimate_of(set, figure, &deliveries);
}

void runs_estimate_all(run_set set, bool of_flow, estimate *figures)
{
    const figure_pool deliveries = pool_of(set, SSK_DELIVERY_RATIO, NULL);
    for (ssk_figure figure = 0; figure < SSK_FIGURE_COUNT; figure++) {
        figures[figure] = of_flow && ssk_metrics[figure].not_for_flows
                              ? NO_ESTIMATE
                              : estimate_of(set, figure, &deliveries);
    }
}

estimate runs_difference(run_set set, run_set other, ssk_figure figure)
{
    set.count = other.count = SSK_MIN(set.count, other.count);
    figure_pool ours = {.sum = runs_sum(set, figure), .clump = runs_clump(set, figure)};
    const figure_pool theirs = {.sum = runs_sum(other, figure)};
    for (size_t i = 0; i < set.count; i++) {
        const ssk_quotient pair[] = {quotient_of(set, i, figure), quotient_of(other, i, figure)};
        if (!is_empty(pair[0]) || !is_empty(pair[1])) {
            ssk_mean_add(&ours.shifts, shift_of(&ours, pair[0]) - shift_of(&theirs, pair[1]));
        }
    }
    ours.t = student_t(&ours);
    estimate difference = skewed_mean(&ours);
    difference.value -= value_of(&theirs);
    return difference;
}
