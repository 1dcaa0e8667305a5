/* What a link is made of. */
#ifndef SSK_LINK_STATE_H
#define SSK_LINK_STATE_H

#include "fidelity/fidelity.h"

/* A prime, so that sizes a power of two apart do not share a place. */
#define SSK_KEPT_LAYOUTS 13

typedef struct ssk_kept_layout {
    const ssk_prepared_format *prepared;
    size_t bytes;
    ssk_layout layout;
} ssk_kept_layout;

struct ssk_link {
    ssk_chain chain;
    const ssk_fidelity_ops *fidelity;
    ssk_prepared_format *formats; /* All that it has met. */
    size_t prepared_bytes;        /* Of the frame that the chain was readied for, or 0. */
    double prepared_memory;       /* What that frame needs alone, in bytes. */
    ssk_kept_layout layouts[SSK_KEPT_LAYOUTS];

    /* A copy of a reception with a background, whose levels are over noise and background. */
    ssk_reception rescaled;
    ssk_signal *rescaled_interferers;
    size_t rescaled_capacity;
};

#endif
