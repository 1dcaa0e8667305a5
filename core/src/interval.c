/* Confidence intervals, all from quantiles of the beta distribution. */
#include <ssk/core/interval.h>

#include <math.h>

/* With both parameters above this, a beta distribution is normal to five digits of its width. */
#define NEARLY_NORMAL 1e10
/* The continued fraction takes in the order of sqrt(min(a, b)) steps at worst. */
#define MAX_FRACTION_STEPS 1000000
/* More than 64 bits can count. */
#define MAX_OBSERVATIONS 1e20

static double log_gamma(double x)
{
    int sign = 0;
    return lgamma_r(x, &sign);
}

/* log Gamma(large + small) - log Gamma(large), without the cancellation of two huge values.
 * It is the difference of two Stirling series. */
static double log_gamma_step(double large, double small)
{
    if (large < 1e4) {
        return log_gamma(large + small) - log_gamma(large);
    }
    return (large - 0.5) * log1p(small / large) + small * (log(large + small) - 1) -
           small / (12 * large * (large + small));
}

/* The regularised incomplete beta function, for x below the mean, where this converges quickly:
 *
 *     I_x(a, b) = x^a (1 - x)^b / (a B(a, b)) / (1 + d_1 / (1 + d_2 / (1 + ...)))
 *     d_(2m+1)  = -(a + m) (a + b + m) x / ((a + 2m) (a + 2m + 1))
 *     d_(2m)    = m (b - m) x / ((a + 2m - 1) (a + 2m))
 *
 * (Abramowitz and Stegun, Handbook of Mathematical Functions, section 26.5). The fraction is
 * evaluated by Lentz's method, whose two running ratios are c and d. */
static double beta_lower_tail(double a, double b, double x)
{
    double c = 1;
    double d = 0;
    double fraction = 1;
    for (long step = 1; step < MAX_FRACTION_STEPS; step++) {
        const double m = floor((double)step / 2);
        const double term = step % 2 ? -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
                                     : m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m));
        d = 1 / (1 + term * d + 1e-300);
        c = 1 + term / c + 1e-300;
        fraction *= c * d;
        if (isnan(fraction) || (step % 2 && fabs(c * d - 1) < 1e-15)) {
            break;
        }
    }
    const double log_beta = log_gamma(fmin(a, b)) - log_gamma_step(fmax(a, b), fmin(a, b));
    return exp(a * log(x) + b * log1p(-x) - log_beta) / (a * fraction);
}

/* P(X <= x) for X ~ Beta(a, b). */
static double beta_cdf(double a, double b, double x)
{
    if (fmin(a, b) > NEARLY_NORMAL) {
        const double mean = a / (a + b);
        const double variance = mean * (b / (a + b)) / (a + b + 1);
        return erfc((mean - x) / sqrt(2 * variance)) / 2;
    }
    if (x < (a + 1) / (a + b + 2)) {
        return beta_lower_tail(a, b, x);
    }
    return 1 - beta_lower_tail(b, a, 1 - x);
}

/* By bisection. */
static double beta_quantile(double a, double b, double probability)
{
    double low = 0;
    double high = 1;
    while (high - low > 1e-13 * high && high > 1e-300) {
        const double x = (low + high) / 2;
        if (beta_cdf(a, b, x) < probability) {
            low = x;
        } else {
            high = x;
        }
    }
    return (low + high) / 2;
}

/* One end of the interval, after the observation `extra` has been added to the sample. For k ones
 * among n, the ends are the quantiles of Beta(k, n - k + 1) and of Beta(k + 1, n - k) (Clopper and
 * Pearson, Biometrika 26, 1934). Fractions that vary less count as more observations. */
static double quantile_with(ssk_fractions sample, double extra, double probability)
{
    const double count = sample.count + 1;
    const double sum = sample.sum + extra;
    if (sum <= 0 || sum >= count) {
        return sum / count;
    }
    /* The variance over that of zeros and ones with the same mean. */
    const double offset = sum * sum / count;
    const double weight = (sample.sum_of_squares + extra * extra - offset) / (sum - offset);
    if (weight < 1e-12) {
        return sum / count;
    }
    return beta_quantile(sum / weight, (count - sum) / weight, probability);
}

ssk_interval ssk_interval_of_fractions(ssk_fractions sample, double unseen)
{
    if (!(sample.count >= 0 && sample.count <= MAX_OBSERVATIONS && sample.sum >= 0 &&
          sample.sum_of_squares >= 0 && unseen >= 0 &&
          isfinite(sample.sum + sample.sum_of_squares + unseen * unseen))) {
        return (ssk_interval){NAN, NAN, NAN};
    }
    const double mean = sample.sum / sample.count;
    return (ssk_interval){mean, fmin(mean, quantile_with(sample, 0, 0.025)),
                          fmax(mean, quantile_with(sample, unseen, 0.975))};
}

/* Welford's update (Technometrics 4, 1962), which loses no digits to a large mean. */
void ssk_mean_add(ssk_mean *mean, double value)
{
    const double deviation = value - mean->mean;
    mean->count++;
    mean->mean += deviation / (double)mean->count;
    mean->squares += deviation * (value - mean->mean);
}

double ssk_mean_half_width(const ssk_mean *mean)
{
    if (mean->count < 2) {
        return NAN;
    }
    /* The half-width is t s / sqrt(count), where s^2 = squares / n, with n degrees of freedom.
     * x = t^2 / (n + t^2) follows Beta(1/2, n/2), so t^2 = n x / (1 - x). */
    const double freedom = (double)(mean->count - 1);
    const double x = beta_quantile(0.5, freedom / 2, 0.95);
    return sqrt(x / (1 - x) * mean->squares / (double)mean->count);
}
