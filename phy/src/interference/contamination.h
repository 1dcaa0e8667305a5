/* Pilot contamination of a least-squares estimate, without the pilots' outputs.
 *
 * By exact.h, an interferer adds its channel G times known numbers to each pilot. So it adds G C to
 * the estimate, where C[a][t] is the mean over our antenna t's pilots of what its antenna a gives
 * them, with our pilot taken off. C is small, whatever the number of receive antennas. */
#ifndef SSK_CONTAMINATION_H
#define SSK_CONTAMINATION_H

#include "interference/exact.h"

/* Adds it to a block's h_hat. The key is the wanted frame's. `scratch` has room for a channel and
 * its padding. */
void ssk_contamination_add(const ssk_exact_interference *exact, const ssk_frame_key *key,
                           const ssk_block *block, ssk_simd simd, float *scratch, float *h_hat);

#endif
