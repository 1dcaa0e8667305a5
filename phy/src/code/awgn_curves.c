/* Looks a codeword up in the AWGN curves.
 *
 * The abscissa is x = -ln(1 - I), for the mutual information I. It grows nearly as the SNR does, so
 * the logarithm of a small error rate is nearly a straight line in x. */
#include "code/awgn_curves.h"

#include <ssk/core/array.h>

/* The levels over which the slope of the extrapolation is taken. */
#define TAIL_LEVELS 3

static double abscissa_of(double information)
{
    return -log1p(-information);
}

/* Sets x at each level for a number of information bits. Between two curves, ln x is linear in the
 * logarithm of that number. */
static void interpolate_curves(const ssk_awgn_curve *curves, size_t count, size_t info_bits,
                               double *x)
{
    size_t upper = 1;
    while (upper + 1 < count && curves[upper].info_bits < info_bits) {
        upper++;
    }
    const ssk_awgn_curve *shorter = &curves[upper - 1];
    const ssk_awgn_curve *longer = &curves[upper];
    const double weight = log((double)info_bits / (double)shorter->info_bits) /
                          log((double)longer->info_bits / (double)shorter->info_bits);
    for (size_t level = 0; level < SSK_AWGN_LEVELS; level++) {
        const double from = abscissa_of(shorter->information[level]);
        x[level] = from * pow(abscissa_of(longer->information[level]) / from, weight);
    }
}

/* The level, with its fraction, that a curve has at `wanted`. */
static double level_at(const double *x, double wanted)
{
    const size_t last = SSK_AWGN_LEVELS - 1;
    if (wanted >= x[last]) {
        return (double)last + TAIL_LEVELS * (wanted - x[last]) / (x[last] - x[last - TAIL_LEVELS]);
    }
    size_t level = 0;
    while (x[level + 1] < wanted) {
        level++;
    }
    return (double)level + (wanted - x[level]) / (x[level + 1] - x[level]);
}

/* A convolutional codeword longer than the last curve's has more error events in proportion. */
double ssk_codeword_error_probability(const ssk_code_layout *layout, const ssk_codeword *codeword,
                                      double information)
{
    if (information >= 1) {
        return 0;
    }
    const ssk_awgn_curve *curves = ssk_awgn_conv[layout->rate];
    size_t count = SSK_AWGN_CONV_CURVES;
    if (layout->code == SSK_CODE_LDPC) {
        curves = ssk_awgn_ldpc[layout->length - SSK_CODE_LENGTH_648][layout->rate];
        count = SSK_AWGN_LDPC_CURVES;
    }
    const size_t tabulated_bits = SSK_MIN(codeword->info_bits, curves[count - 1].info_bits);
    double x[SSK_AWGN_LEVELS];
    interpolate_curves(curves, count, tabulated_bits, x);
    const double level = level_at(x, abscissa_of(information));
    const double events = SSK_AWGN_TOP_EVENTS * pow(SSK_AWGN_LEVEL_RATIO, -level);
    return -expm1(-events * (double)codeword->info_bits / (double)tabulated_bits);
}
