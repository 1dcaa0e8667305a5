/* The memory that a receiver needs for one frame, worked out before any is taken. Only what grows
 * with the frame counts. Each thread has a receiver of its own. */
#ifndef SSK_FRAME_MEMORY_H
#define SSK_FRAME_MEMORY_H

#include "fidelity/chain.h"

/* For the chain's wanted frame, of so many bytes, alone and in block fading. */
ssk_status ssk_frame_memory_check(const ssk_chain *chain, size_t bytes, double *needed,
                                  ssk_error *error);

/* For its reception, with motion and the listed interferers. The frame alone needs at most `alone`.
 */
ssk_status ssk_frame_memory_check_reception(const ssk_chain *chain, double alone, ssk_error *error);

#endif
