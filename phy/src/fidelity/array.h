/* The array at which `block` simulates a frame's data: the receiver's own, or the small one of
 * projection.h. */
#ifndef SSK_FIDELITY_ARRAY_H
#define SSK_FIDELITY_ARRAY_H

#include "fidelity/chain.h"

/* Chooses the quicker, and readies the stages for it. The frame's noise and interference are
 * finished. */
ssk_status ssk_array_choose(ssk_chain *chain, ssk_error *error);

/* The segment as that array meets it. */
static inline ssk_segment ssk_array_segment(ssk_chain *chain, const ssk_segment *segment)
{
    return ssk_chain_projects(chain) ? ssk_projection_of(&chain->projection, segment) : *segment;
}

#endif
