/* The soft values of the block fidelity. They follow the law of `symbol` exactly, in two passes.
 *
 * The first is that of an uncoded frame, with thinning, and stops at the first wrong word. If there
 * is none, every soft value has the right sign, and the frame decodes.
 *
 * Otherwise the second pass draws all soft values, given what the first has found. With the
 * channels, the estimates and the interferers' symbols fixed, the words are independent. So the
 * earlier words are drawn on the condition of a right decision, the wrong word keeps its outputs,
 * and the later ones are drawn freely. */
#ifndef SSK_FIDELITY_CODED_BLOCK_H
#define SSK_FIDELITY_CODED_BLOCK_H

#include "fidelity/fidelity.h"

ssk_status ssk_coded_block_prepare(ssk_chain *chain, ssk_error *error);

/* Fills the buffer, unless no word is wrong. The demodulator must not need y. */
ssk_status ssk_coded_block_receive(ssk_chain *chain, const ssk_front_end *front_end,
                                   ssk_soft_output *soft, ssk_error *error);

/* The first pass alone. */
ssk_status ssk_coded_block_search(ssk_chain *chain, const ssk_front_end *front_end, bool *any_wrong,
                                  ssk_error *error);

/* Draws the estimate of the first block that no pass has visited, or brings back that of an earlier
 * one. */
void ssk_coded_block_estimate(ssk_chain *chain, const ssk_front_end *front_end, size_t index);

#endif
