#include "fidelity/mutual_information.h"

#define MOST_STEPS 50
/* Of 1 - I, relative. */
#define TOLERANCE 1e-4

/* How many soft values have each magnitude, and how many of those have the wrong sign. */
typedef struct soft_histogram {
    double all[SSK_SOFT_MAX + 1];
    double wrong[SSK_SOFT_MAX + 1];
} soft_histogram;

static void count_values(const ssk_soft *values, size_t count, soft_histogram *histogram)
{
    uint32_t counts[256] = {0};
    for (size_t i = 0; i < count; i++) {
        counts[(uint8_t)values[i]]++;
    }
    for (size_t k = 1; k <= SSK_SOFT_MAX; k++) {
        histogram->wrong[k] = counts[256 - k];
        histogram->all[k] = counts[k] + histogram->wrong[k];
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
        const double ratio = exp(-scale);
        double odds = 1;
        double slope = 0;
        double curvature = 0;
        for (size_t k = 1; k <= SSK_SOFT_MAX && odds > 1e-30; k++) {
            odds *= ratio;
            const double p = odds / (1 + odds);
            slope += (double)k * (histogram->wrong[k] - histogram->all[k] * p);
            curvature += (double)(k * k) * histogram->all[k] * p * (1 - p);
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
    for (size_t k = 1; k <= SSK_SOFT_MAX; k++) {
        wrong_magnitudes += (double)k * histogram.wrong[k];
    }
    if (wrong_magnitudes == 0) {
        return 1;
    }
    /* A wrong value adds s k to the loss of a right one. */
    const double scale = best_scale(&histogram);
    const double ratio = exp(-scale);
    double loss = scale * wrong_magnitudes;
    double odds = 1;
    for (size_t k = 1; k <= SSK_SOFT_MAX && odds > 1e-12; k++) {
        odds *= ratio;
        loss += histogram.all[k] * log(1 + odds);
    }
    return fmax(1 - loss / (M_LN2 * (double)count), 0);
}
