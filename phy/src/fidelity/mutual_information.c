#include "fidelity/mutual_information.h"

#include "simd4.h"

#include <float.h>
#include <math.h>

/* The sum of the two steps at which s |L| is 1. The scales then reach from an s |L| of 1/8 for the
 * largest magnitude, where next to no information is left, to over 20 for the least. */
#define UNIT_STEP 47
#define LAST_MAGNITUDE (SSK_GMI_MAGNITUDES - 1)

/* Beyond this exponent a loss grows only linearly, and so still fits a float. */
#define MOST_EXPONENT 40

void ssk_gmi_table_fill(ssk_gmi_table *table, double rho)
{
    const int count = table->rho == rho ? 0 : SSK_GMI_PARTS * (SSK_GMI_SCALES + SSK_GMI_MAGNITUDES);
    for (int i = 0; i < count; i++) {
        const int step = i / SSK_GMI_PARTS;
        const double product = exp2(((double)i / SSK_GMI_PARTS - UNIT_STEP) / 4);
        const double right = step < SSK_GMI_SCALES ? rho * log1p(exp(-product)) : 0;
        const double wrong = right + rho * product;
        table->right[i % SSK_GMI_PARTS][step] = (float)expm1(right);
        table->wrong[i % SSK_GMI_PARTS][step] =
            (float)(expm1(fmin(wrong, MOST_EXPONENT)) * fmax(wrong / MOST_EXPONENT, 1));
    }
    table->rho = rho;
}

/* A magnitude's step is the binary exponent of its fourth power. */
static inline ssk_mask4 bins_of(ssk_float4 values, float scale)
{
    const ssk_float4 square = (values * scale) * (values * scale);
    ssk_mask4 step =
        ((ssk_mask4)(square * square) >> (FLT_MANT_DIG - 1) & 0xff) - (FLT_MAX_EXP - 1);
    step &= step > 0;
    step -= (step - LAST_MAGNITUDE) & (step > LAST_MAGNITUDE);
    return step + ((ssk_mask4)values >> 31 & SSK_GMI_MAGNITUDES);
}

void ssk_soft_histogram_add(ssk_soft_histogram *histogram, const float *signed_values, size_t count,
                            float scale, double weight)
{
    size_t at = 0;
    for (; at + 4 <= count; at += 4) {
        const ssk_mask4 bins = bins_of(ssk_float4_load(signed_values + at), scale);
#pragma GCC unroll 4
        for (size_t lane = 0; lane < 4; lane++) {
            histogram->weights[bins[lane]] += weight;
        }
    }
    for (; at < count; at++) {
        histogram->weights[bins_of((ssk_float4){signed_values[at]}, scale)[0]] += weight;
    }
}

/* The sum of the losses for the weights of a histogram, at a scale that counts in parts of steps.
 */
static double loss_at(const ssk_gmi_table *table, const float *weights, int scale)
{
    const float *right = table->right[scale % SSK_GMI_PARTS] + scale / SSK_GMI_PARTS;
    const float *wrong = table->wrong[scale % SSK_GMI_PARTS] + scale / SSK_GMI_PARTS;
    ssk_float4 sums = {0};
    for (size_t bin = 0; bin < SSK_GMI_MAGNITUDES; bin += 4) {
        sums += ssk_float4_load(weights + bin) * ssk_float4_load(right + bin) +
                ssk_float4_load(weights + SSK_GMI_MAGNITUDES + bin) * ssk_float4_load(wrong + bin);
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* The loss is convex in s, so a walk downhill finds its least, in whole steps and then in parts. A
 * parabola through the logarithms there gives what lies between. */
static double least_loss(const ssk_gmi_table *table, const float *weights, int scale)
{
    static const int strides[] = {-SSK_GMI_PARTS, SSK_GMI_PARTS, -1, 1};
    double least = loss_at(table, weights, scale);
    for (size_t i = 0; i < SSK_COUNT(strides); i++) {
        for (int next = scale + strides[i]; next > 0 && next < SSK_GMI_PARTS * SSK_GMI_SCALES;
             next += strides[i]) {
            const double loss = loss_at(table, weights, next);
            if (loss >= least) {
                break;
            }
            least = loss;
            scale = next;
        }
    }
    const double below = log(loss_at(table, weights, scale - 1) / least);
    const double above = log(loss_at(table, weights, scale + 1) / least);
    return below > 0 && above > 0
               ? least * exp(-(above - below) * (above - below) / (8 * (above + below)))
               : least;
}

double ssk_generalised_information(const ssk_gmi_table *table, const ssk_soft_histogram *histogram)
{
    float weights[2 * SSK_GMI_MAGNITUDES];
    float all = 0;
    float wrong = 0;
    float wrong_steps = 0;
    for (int bin = 0; bin < SSK_GMI_MAGNITUDES; bin++) {
        const float weight = (float)histogram->weights[SSK_GMI_MAGNITUDES + bin];
        weights[bin] = (float)histogram->weights[bin];
        weights[SSK_GMI_MAGNITUDES + bin] = weight;
        all += weights[bin] + weight;
        wrong += weight;
        wrong_steps += weight * (float)bin;
    }
    if (wrong == 0) {
        return 1;
    }
    /* Wrong log-likelihood ratios have a magnitude near 1. */
    const int start = SSK_GMI_PARTS * (UNIT_STEP - (int)(wrong_steps / wrong));
    return fmax(1 - log1p(least_loss(table, weights, start) / all) / (M_LN2 * table->rho), 0);
}
