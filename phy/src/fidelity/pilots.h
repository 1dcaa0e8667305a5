/* A block's pilots at the matched filters, and from them the estimator's h_hat. */
#ifndef SSK_FIDELITY_PILOTS_H
#define SSK_FIDELITY_PILOTS_H

#include "fidelity/chain.h"

/* Draws the noise of every pilot, and runs the estimator. */
void ssk_pilots_simulate(ssk_chain *chain, const ssk_block *block);

/* Gives the same law with one draw for each path, where the estimator allows that. */
void ssk_pilots_draw_estimate(ssk_chain *chain, const ssk_block *block);

#endif
