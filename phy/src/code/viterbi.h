/* Soft-decision Viterbi decoding of the convolutional code (Forney, "The Viterbi algorithm",
 * Proc. IEEE, 1973). It finds the codeword c with the largest correlation
 *
 *     sum over the sent bits i of (1 - 2 c_i) soft_i.
 *
 * The decisions of the whole frame are kept and traced back from the final state, so the result is
 * that of maximum likelihood.
 *
 * Two paths that merge differ in both outputs of their last step. If their metrics are equal, the
 * survivor is the one that agrees there with the first soft value that was sent. The rule looks at
 * what was received and not at the paths' bits, so it favours no codeword. */
#ifndef SSK_VITERBI_H
#define SSK_VITERBI_H

#include "code/convolutional.h"
#include "code/soft.h"
#include "kernels.h"

/* The forward pass, which adds, compares and selects. It sets one word for each step. Bit s of the
 * word tells where the survivor into state s came from: from state s / 2 if it is 0, and from
 * s / 2 + 32 if it is 1. */
typedef void ssk_viterbi_pass(ssk_code_rate rate, const ssk_soft *soft, size_t steps,
                              uint64_t *decisions);
ssk_viterbi_pass ssk_viterbi_forward_plain;
SSK_DECLARE_KERNELS(ssk_viterbi_pass, ssk_viterbi_forward);

/* True only if the decoder would find the all-zero codeword, and nearly always then. It looks at
 * the steps around the negative soft values alone.
 *
 * While the values are positive and state 0 has the best metric, no other path gains on it. So the
 * pass may skip ahead, and take all states for level with state 0, which only favours the others.
 * If the survivor into state 0 never leaves that state even so, the true one does not either. */
typedef bool ssk_viterbi_proof(ssk_code_rate rate, const ssk_soft *soft, size_t steps);
SSK_DECLARE_KERNELS(ssk_viterbi_proof, ssk_viterbi_keeps_zeros);

/* Follows the survivor back from state 0, after `info_bits` steps and the tail. */
void ssk_viterbi_trace_back(const uint64_t *decisions, size_t info_bits, uint8_t *info);

#endif
