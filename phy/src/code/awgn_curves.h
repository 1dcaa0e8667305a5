/* What our decoders achieve on BPSK in additive white Gaussian noise (AWGN), as a function of the
 * mutual information per coded bit. The `miesm` fidelity looks its codewords up here. */
#ifndef SSK_AWGN_CURVES_H
#define SSK_AWGN_CURVES_H

#include "code/code.h"

/* The probability that a codeword is decoded with a wrong information bit, at a mutual information
 * from 0 to 1. It falls steadily, and is 0 at 1. The layout must have a code. The curves of LDPC
 * codes are those of SSK_DEFAULT_CODE_ITERATIONS. */
double ssk_codeword_error_probability(const ssk_code_layout *layout, const ssk_codeword *codeword,
                                      double information);

#endif
