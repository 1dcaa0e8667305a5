/* A block's pilots at the matched filters, and from them the estimator's h_hat. */
#ifndef SSK_FIDELITY_PILOTS_H
#define SSK_FIDELITY_PILOTS_H

#include "fidelity/chain.h"

/* Fills the estimator's burst, with the noise of every pilot. */
void ssk_pilots_simulate(ssk_chain *chain, const ssk_block *block);

/* Sets h_hat by the same law with one draw for each path. The estimator has an error_deviation. */
void ssk_pilots_draw_estimate(ssk_chain *chain, const ssk_block *block);

#endif
