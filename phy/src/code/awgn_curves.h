/* What our decoders achieve on BPSK in additive white Gaussian noise (AWGN), as a function of the
 * generalised information per coded bit. The `miesm` fidelity looks its frames up here. */
#ifndef SSK_AWGN_CURVES_H
#define SSK_AWGN_CURVES_H

#include "code/fitting.h"

/* The rho of the information that a code's curves are kept in; see mutual_information.h. An LDPC
 * code works near the capacity, where rho is 0. A convolutional code works between that and the
 * cutoff rate, where it is 1. These two values were chosen for the least error in fading and in
 * short collisions. */
static inline double ssk_awgn_rho(ssk_code code)
{
    return code == SSK_CODE_CONV ? 0.5 : 0.2;
}

/* A curve is kept as the information at which the codeword error rate P crosses fixed
 * levels. They are levels of -ln(1 - P), the mean number of independent error events that would
 * give that rate, and run from P = 0.98 to P = 0.001. */
#define SSK_AWGN_LEVELS 10
#define SSK_AWGN_TOP_EVENTS 4.0
#define SSK_AWGN_LEVEL_RATIO 2.5

typedef struct ssk_awgn_curve {
    size_t info_bits;
    double information[SSK_AWGN_LEVELS];
} ssk_awgn_curve;

/* For each code, curves of ever more information bits. scripts/awgn-curves.sh makes them. The LDPC
 * codes go by length from 648, then by rate, and their last curve is not shortened. */
#define SSK_AWGN_CONV_CURVES 6
#define SSK_AWGN_LDPC_CURVES 8
extern const ssk_awgn_curve ssk_awgn_conv[4][SSK_AWGN_CONV_CURVES];
extern const ssk_awgn_curve ssk_awgn_ldpc[3][4][SSK_AWGN_LDPC_CURVES];

/* The curve of one size of frame. Zeroed, it is of none. */
typedef struct ssk_frame_curve {
    const ssk_awgn_curve *source;
    size_t info_bits;
    double top_events;
    double x[SSK_AWGN_LEVELS]; /* -ln(1 - I) at each level. */
} ssk_frame_curve;

/* The layout must have a code. The curves of LDPC codes are those of SSK_DEFAULT_CODE_ITERATIONS.
 */
void ssk_frame_curve_select(ssk_frame_curve *curve, const ssk_code_layout *layout);

/* The information at which this share of the frames is decoded with a wrong information bit.
 * It is 1 for none, and falls steadily, though not below 0. Below a codeword error rate of 0.001
 * the curves are extrapolated, and know of no error floor. */
double ssk_frame_curve_information(const ssk_frame_curve *curve, double error_rate);

#endif
