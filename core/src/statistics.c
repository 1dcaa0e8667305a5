/* Confidence intervals, all from quantiles of the beta distribution. */
#include <ssk/core/statistics.h>

#include <ssk/core/beta.h>

#include <math.h>

/* More than 64 bits can count. */
#define MAX_OBSERVATIONS 1e20

/* One end of the interval, after the observation `extra` has been added to the sample. For k ones
 * among n, the ends are the quantiles of Beta(k, n - k + 1) and of Beta(k + 1, n - k) (Clopper and
 * Pearson, Biometrika 26, 1934). Fractions that vary less count as more observations. */
static double quantile_with(ssk_fractions sample, double extra, double (*quantile)(double, double))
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
    return quantile(sum / weight, (count - sum) / weight);
}

ssk_interval ssk_interval_of_fractions(ssk_fractions sample, double unseen)
{
    if (!(sample.count >= 0 && sample.count <= MAX_OBSERVATIONS && sample.sum >= 0 &&
          sample.sum_of_squares >= 0 && unseen >= 0 &&
          isfinite(sample.sum + sample.sum_of_squares + unseen * unseen))) {
        return (ssk_interval){NAN, NAN, NAN};
    }
    const double mean = sample.sum / sample.count;
    return (ssk_interval){mean, fmin(mean, quantile_with(sample, 0, ssk_beta_low)),
                          fmax(mean, quantile_with(sample, unseen, ssk_beta_high))};
}

/* Welford's update (Technometrics 4, 1962), which loses no digits to a large mean, and Pebay's for
 * the cubes (Sandia report SAND2008-6212). */
void ssk_mean_add(ssk_mean *mean, double value)
{
    const double deviation = value - mean->mean;
    mean->count++;
    const double step = deviation / (double)mean->count;
    mean->mean += step;
    const double square = deviation * (value - mean->mean);
    mean->cubes += step * (square * ((double)mean->count - 2) - 3 * mean->squares);
    mean->squares += square;
}

double ssk_mean_half_width(const ssk_mean *mean)
{
    if (mean->count < 2) {
        return NAN;
    }
    const double count = (double)mean->count;
    return ssk_student_975(count - 1) * sqrt(mean->squares / (count - 1) / count);
}
