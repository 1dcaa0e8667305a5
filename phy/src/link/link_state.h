/* What a link is made of. */
#ifndef SSK_LINK_STATE_H
#define SSK_LINK_STATE_H

#include "fidelity/fidelity.h"

struct ssk_link {
    ssk_chain chain;
    const ssk_fidelity_ops *fidelity;
    ssk_prepared_format *formats; /* All that it has met. */
    size_t prepared_bytes;        /* Of the frame that the chain is ready for, or 0. */
    double prepared_memory;       /* What that frame needs alone, in bytes. */

    /* A copy of a reception with a background, whose levels are over noise and background. */
    ssk_reception rescaled;
    ssk_signal *rescaled_interferers;
    size_t rescaled_capacity;
};

#endif
