#include <ssk/core/interval.h>

#include <math.h>

static double log_gamma(double x)
{
    int sign = 0;
    return lgamma_r(x, &sign);
}

/* log Gamma(large + small) - log Gamma(large), without the cancellation of two huge values. */
static double log_gamma_step(double large, double small)
{
    if (large < 1e4) {
        return log_gamma(large + small) - log_gamma(large);
    }
    return (large - 0.5) * log1p(small / large) + small * (log(large + small) - 1) -
           small / (12 * large * (large + small));
}

/* The incomplete beta function by its continued fraction, which is quick below the mean. */
static double beta_lower_tail(double a, double b, double x)
{
    double c = 1;
    double d = 0;
    double fraction = 1;
    for (long step = 1; step < 100000000; step++) {
        const double m = floor((double)step / 2);
        const double term = step % 2 ? -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
                                     : m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m));
        d = 1 / (1 + term * d + 1e-300);
        c = 1 + term / c + 1e-300;
        fraction *= c * d;
        if (step % 2 && fabs(c * d - 1) < 1e-15) {
            break;
        }
    }
    const double log_beta = log_gamma(fmin(a, b)) - log_gamma_step(fmax(a, b), fmin(a, b));
    return exp(a * log(x) + b * log1p(-x) - log_beta) / (a * fraction);
}

static double beta_quantile(double a, double b, double probability)
{
    double low = 0;
    double high = 1;
    while (high - low > 1e-13 * high && high > 1e-300) {
        const double x = (low + high) / 2;
        const double below =
            x < (a + 1) / (a + b + 2) ? beta_lower_tail(a, b, x) : 1 - beta_lower_tail(b, a, 1 - x);
        *(below < probability ? &low : &high) = x;
    }
    return (low + high) / 2;
}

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
    const double mean = sample.sum / sample.count;
    return (ssk_interval){mean, fmin(mean, quantile_with(sample, 0, 0.025)),
                          fmax(mean, quantile_with(sample, unseen, 0.975))};
}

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
    /* With n degrees of freedom, t^2 / (n + t^2) follows Beta(1/2, n/2). */
    const double freedom = (double)(mean->count - 1);
    const double x = beta_quantile(0.5, freedom / 2, 0.95);
    return sqrt(x / (1 - x) * mean->squares / (double)mean->count);
}
