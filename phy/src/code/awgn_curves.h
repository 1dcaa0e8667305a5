/* What our decoders achieve on BPSK in additive white Gaussian noise (AWGN), as a function of the
 * mutual information per coded bit. The `miesm` fidelity looks its codewords up here. */
#ifndef SSK_AWGN_CURVES_H
#define SSK_AWGN_CURVES_H

#include "code/code.h"

/* A curve is kept as the mutual information at which the codeword error rate P crosses fixed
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

/* The curve of one size of codeword. Zeroed, it is of none. */
typedef struct ssk_codeword_curve {
    const ssk_awgn_curve *source;
    size_t info_bits;
    double top_events;
    double x[SSK_AWGN_LEVELS]; /* -ln(1 - I) at each level. */
} ssk_codeword_curve;

/* The layout must have a code. The curves of LDPC codes are those of SSK_DEFAULT_CODE_ITERATIONS.
 */
void ssk_codeword_curve_select(ssk_codeword_curve *curve, const ssk_code_layout *layout,
                               const ssk_codeword *codeword);

/* The probability that a codeword is decoded with a wrong information bit, at a mutual information
 * from 0 to 1. It falls steadily, and is 0 at 1. Below 0.001 the curves are extrapolated, and know
 * of no error floor. */
double ssk_codeword_error_probability(const ssk_codeword_curve *curve, double information);

#endif
