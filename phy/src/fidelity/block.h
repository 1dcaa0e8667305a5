/* The block fidelity: the law of `symbol`, with every shortcut that keeps it exact. */
#ifndef SSK_FIDELITY_BLOCK_H
#define SSK_FIDELITY_BLOCK_H

#include "fidelity/fidelity.h"

extern const ssk_front_end ssk_block_front_end;

/* As in ssk_fidelity_ops. */
ssk_status ssk_block_prepare(ssk_chain *chain, ssk_error *error);
ssk_status ssk_block_receive(ssk_chain *chain, const ssk_detector_output *output, ssk_error *error);

#endif
