/* Looks a frame up in the AWGN curves.
 *
 * The abscissa is x = -ln(1 - I), for the information I. It grows nearly as the SNR does, so
 * the logarithm of a small error rate is nearly a straight line in x. */
#include "code/awgn_curves.h"

#include <ssk/core/array.h>

#include <math.h>

/* The levels over which the slope of the extrapolation is taken. */
#define TAIL_LEVELS 3

static double abscissa_of(double information)
{
    return -log1p(-information);
}

/* Sets x at each level for k information bits, from the curves on either side of k.
 *
 * - A convolutional codeword has about k exp(-d x) error events, so x is linear in ln k.
 * - An LDPC codeword that is nearly all parity needs a fixed SNR, and some more for each bit,
 *   so x is linear in k. This holds up to the third curve, at a tenth of the information.
 * - Beyond that, x follows a power of k. */
static void interpolate_curves(ssk_code code, const ssk_awgn_curve *curves, size_t count,
                               size_t info_bits, double *x)
{
    size_t upper = 1;
    while (upper + 1 < count && curves[upper].info_bits < info_bits) {
        upper++;
    }
    const ssk_awgn_curve *shorter = &curves[upper - 1];
    const ssk_awgn_curve *longer = &curves[upper];
    const double growth = (double)info_bits / (double)shorter->info_bits;
    const double full_growth = (double)longer->info_bits / (double)shorter->info_bits;
    const bool linear_in_k = code == SSK_CODE_LDPC && upper <= 2;
    const bool power_of_k = code == SSK_CODE_LDPC && upper > 2;
    const double weight =
        linear_in_k ? (growth - 1) / (full_growth - 1) : log(growth) / log(full_growth);
    for (size_t level = 0; level < SSK_AWGN_LEVELS; level++) {
        const double from = abscissa_of(shorter->information[level]);
        const double to = abscissa_of(longer->information[level]);
        x[level] = power_of_k ? from * pow(to / from, weight) : from + weight * (to - from);
    }
}

/* A convolutional codeword longer than the last curve's has more error events in proportion, and so
 * has a frame of several codewords. Their sizes differ by at most one bit. */
void ssk_frame_curve_select(ssk_frame_curve *curve, const ssk_code_layout *layout)
{
    const ssk_awgn_curve *curves = ssk_awgn_conv[layout->rate];
    size_t count = SSK_AWGN_CONV_CURVES;
    if (layout->code == SSK_CODE_LDPC) {
        curves = ssk_awgn_ldpc[layout->length - SSK_CODE_LENGTH_648][layout->rate];
        count = SSK_AWGN_LDPC_CURVES;
    }
    if (curve->source == curves && curve->info_bits == layout->info_bits) {
        return;
    }
    const size_t tabulated_bits =
        SSK_MIN(ssk_codeword_at(layout, 0).info_bits, curves[count - 1].info_bits);
    curve->source = curves;
    curve->info_bits = layout->info_bits;
    curve->top_events = SSK_AWGN_TOP_EVENTS * (double)layout->info_bits / (double)tabulated_bits;
    interpolate_curves(layout->code, curves, count, tabulated_bits, curve->x);
}

double ssk_frame_curve_information(const ssk_frame_curve *curve, double error_rate)
{
    const size_t last = SSK_AWGN_LEVELS - 1;
    const double level = log(curve->top_events / -log1p(-error_rate)) / log(SSK_AWGN_LEVEL_RATIO);
    const size_t below = level >= (double)last ? last : (size_t)fmax(level, 0);
    const double *x = curve->x;
    const double slope =
        below == last ? (x[last] - x[last - TAIL_LEVELS]) / TAIL_LEVELS : x[below + 1] - x[below];
    return fmax(-expm1(-x[below] - (level - (double)below) * slope), 0);
}
