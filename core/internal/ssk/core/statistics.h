/* Means of samples, and their 95 % confidence intervals. */
#ifndef SSK_CORE_STATISTICS_H
#define SSK_CORE_STATISTICS_H

#include <ssk/core/api.h>
#include <ssk/core/interval.h>

SSK_BEGIN_DECLS

/* Independent observations, each between 0 and 1. */
typedef struct ssk_fractions {
    double count;
    double sum;
    double sum_of_squares;
} ssk_fractions;

/* The mean of such observations. Each end is a quantile of the beta law that has the sample's mean
 * and variance after one more observation: 0 for the low end, and `unseen` for the high end, which
 * stands for a rare large value that the sample missed. So it holds when all observations are 0.
 * For zeros and ones, with `unseen` 1, it is Clopper and Pearson's interval. A negative
 * or infinite argument gives NaN. */
ssk_interval ssk_interval_of_fractions(ssk_fractions sample, double unseen);

/* A running mean, variance and skewness. Zeroed, it holds nothing. */
typedef struct ssk_mean {
    size_t count;
    double mean;
    double squares; /* The sum of the squared deviations from the mean. */
    double cubes;   /* The sum of their cubes. */
} ssk_mean;

void ssk_mean_add(ssk_mean *mean, double value);

/* Student's half-width, or NaN with fewer than two values. */
double ssk_mean_half_width(const ssk_mean *mean);

SSK_END_DECLS
#endif
