/* The steps of the symbol and block fidelities. A coded frame takes them twice. */
#ifndef SSK_FIDELITY_MATCHED_FILTER_H
#define SSK_FIDELITY_MATCHED_FILTER_H

#include "fidelity/chain.h"

/* Sets up the frame's interference, its noise and its channel. */
ssk_status ssk_matched_filter_begin(ssk_chain *chain, ssk_error *error);

/* Sets the estimator's h_hat for a block, if the format has an estimate. */
void ssk_matched_filter_estimate(ssk_chain *chain, const ssk_block *block);

/* Counts a segment's errors, in the order of its words. If the detector has a soft output, that
 * gets every word instead. */
void ssk_matched_filter_receive_segment(ssk_chain *chain, const ssk_segment *segment);

#endif
