#include "fidelity/mutual_information.h"

#include <ssk/core/array.h>

#define MOST_STEPS 50
/* Of 1 - I, relative. */
#define TOLERANCE 1e-4
/* The sums of the lower bound fit 32 bits for so many values. */
#define MOST_BOUNDED ((size_t)1 << 18)

/* Values are counted in bins of magnitude. Up to FINE_BINS each magnitude has its own, and larger
 * ones are rounded to a multiple of COARSE_WIDTH. */
#define FINE_BINS 32
#define COARSE_WIDTH 8
#define LAST_BIN (FINE_BINS + (SSK_SOFT_MAX + COARSE_WIDTH / 2 - FINE_BINS) / COARSE_WIDTH)

static size_t bin_of(size_t magnitude)
{
    return magnitude <= FINE_BINS
               ? magnitude
               : FINE_BINS + (magnitude + COARSE_WIDTH / 2 - FINE_BINS) / COARSE_WIDTH;
}

static double magnitude_of(size_t bin)
{
    return (double)(bin <= FINE_BINS ? bin : FINE_BINS + (bin - FINE_BINS) * COARSE_WIDTH);
}

/* How many soft values each bin has, and how many of those have the wrong sign. */
typedef struct soft_histogram {
    double all[LAST_BIN + 1];
    double wrong[LAST_BIN + 1];
} soft_histogram;

static void count_values(const ssk_soft *values, size_t count, soft_histogram *histogram)
{
    uint32_t counts[2 * SSK_SOFT_MAX + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        counts[SSK_SOFT_MAX + values[i]]++;
    }
    uint32_t right[LAST_BIN + 1] = {0};
    uint32_t wrong[LAST_BIN + 1] = {0};
    for (size_t k = 1; k <= SSK_SOFT_MAX; k++) {
        right[bin_of(k)] += counts[SSK_SOFT_MAX + k];
        wrong[bin_of(k)] += counts[SSK_SOFT_MAX - k];
    }
    for (size_t bin = 0; bin <= LAST_BIN; bin++) {
        histogram->all[bin] = right[bin] + wrong[bin];
        histogram->wrong[bin] = wrong[bin];
    }
}

/* The loss f(s), the sum of ln(1 + exp(-s L)), is convex, and its slope is concave. So Newton's
 * method rises steadily from 0 to its minimum. With p = 1 / (1 + exp(s k)), at each magnitude k,
 *
 *     f' = sum of k (wrong - all p),   f'' = sum of k^2 all p (1 - p). */
static double best_scale(const soft_histogram *histogram)
{
    double scale = 0;
    for (int step = 0; step < MOST_STEPS; step++) {
        const double ratios[] = {exp(-scale), exp(-scale * COARSE_WIDTH)};
        double odds = 1;
        double slope = 0;
        double curvature = 0;
        for (size_t bin = 1; bin <= LAST_BIN && odds > 1e-30; bin++) {
            const double k = magnitude_of(bin);
            odds *= ratios[bin > FINE_BINS];
            const double p = odds / (1 + odds);
            slope += k * (histogram->wrong[bin] - histogram->all[bin] * p);
            curvature += k * k * histogram->all[bin] * p * (1 - p);
        }
        if (slope >= 0) {
            break;
        }
        const double change = -slope / curvature;
        scale += change;
        /* The loss is flat at its minimum, so its error goes with the square of the scale's. */
        if (change * change < TOLERANCE * scale * scale) {
            break;
        }
    }
    return scale;
}

double ssk_generalised_information(const ssk_soft *signed_values, size_t count)
{
    soft_histogram histogram;
    count_values(signed_values, count, &histogram);
    double wrong_magnitudes = 0;
    for (size_t bin = 1; bin <= LAST_BIN; bin++) {
        wrong_magnitudes += magnitude_of(bin) * histogram.wrong[bin];
    }
    if (wrong_magnitudes == 0) {
        return 1;
    }
    /* A wrong value adds s k to the loss of a right one. */
    const double scale = best_scale(&histogram);
    const double ratios[] = {exp(-scale), exp(-scale * COARSE_WIDTH)};
    double loss = scale * wrong_magnitudes;
    double odds = 1;
    for (size_t bin = 1; bin <= LAST_BIN && odds > 1e-12; bin++) {
        odds *= ratios[bin > FINE_BINS];
        loss += histogram.all[bin] * log(1 + odds);
    }
    return fmax(1 - loss / (M_LN2 * (double)count), 0);
}

/* The sum of max(limit - L, 0). In 16 bits, the compiler vectorises it. */
static double shortfall_below(const ssk_soft *values, size_t count, int limit)
{
    int32_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        const int16_t shortfall = (int16_t)(limit - values[i]);
        sum += SSK_MAX(shortfall, 0);
    }
    return sum;
}

/* Any one scale gives a lower bound, and wrong log-likelihood ratios have a mean magnitude near 1.
 * The loss ln(1 + exp(-x)) is convex, so it lies below its chords between a few knots. Before the
 * first knot it is less steep than -x, and after the last it falls. */
double ssk_generalised_information_at_least(const ssk_soft *signed_values, size_t count)
{
    static const int knots[] = {0, 2, 5, 10};
    static const double losses[] = {0.69315, 0.12693, 0.0067154, 0.0000454};
    if (count > MOST_BOUNDED) {
        return 0;
    }
    int32_t wrong = 0;
    for (size_t i = 0; i < count; i++) {
        wrong += signed_values[i] < 0;
    }
    if (wrong == 0) {
        return 1;
    }
    const double wrong_magnitudes = shortfall_below(signed_values, count, 0);
    const int unit = (int)lround(wrong_magnitudes / wrong);
    double loss = 0;
    double steepness = 1;
    for (size_t k = 0; k < SSK_COUNT(knots); k++) {
        const bool is_last = k + 1 == SSK_COUNT(knots);
        const double next = is_last ? 0 : (losses[k] - losses[k + 1]) / (knots[k + 1] - knots[k]);
        const double shortfall =
            k == 0 ? wrong_magnitudes : shortfall_below(signed_values, count, knots[k] * unit);
        loss += (steepness - next) * shortfall / unit;
        steepness = next;
    }
    return fmax(1 - (loss / (double)count + losses[SSK_COUNT(knots) - 1]) / M_LN2, 0);
}
