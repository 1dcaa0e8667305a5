/* Draws the matched filters' outputs y = H x + i + n directly, where i is the interference. These
 * are the steps of a front end, for the fidelities `symbol` and `block`. */
#ifndef SSK_FIDELITY_MATCHED_FILTER_H
#define SSK_FIDELITY_MATCHED_FILTER_H

#include "fidelity/chain.h"

ssk_status ssk_matched_filter_prepare(ssk_chain *chain, ssk_error *error);
/* The part of that which follows the array that the detector is prepared for. */
ssk_status ssk_matched_filter_prepare_data(ssk_chain *chain, ssk_error *error);

ssk_status ssk_matched_filter_begin(ssk_chain *chain, ssk_error *error);
ssk_places ssk_matched_filter_data(ssk_chain *chain, const ssk_block *block);

/* Draws every word and every noise value of a segment, and detects them in the same pass. If an
 * error is expected and only the first one counts, it starts with a small batch. */
void ssk_matched_filter_detect(ssk_chain *chain, const ssk_segment *segment,
                               const ssk_detector_output *output, bool expects_error);

#endif
