/* The signals that overlap a frame, and their mean power at its matched filters. */
#ifndef SSK_INTERFERERS_H
#define SSK_INTERFERERS_H

#include "channel/transmission.h"

#include <ssk/core/map.h>

typedef struct ssk_interferer {
    ssk_transmission transmission;
    double inr_lin; /* Its mean power at a matched filter, over the noise's. */
} ssk_interferer;

/* Zeroed, it is empty. */
typedef struct ssk_interferers {
    ssk_interferer *items;
    size_t count;
    size_t capacity;
    double mean_inr_lin; /* Of all together, averaged over the frame. */
    ssk_map overlaps;    /* ssk_pulses_overlap, for each pair of formats that has been met. */
} ssk_interferers;

static inline void ssk_interferers_clear(ssk_interferers *interferers)
{
    interferers->count = 0;
    interferers->mean_inr_lin = 0;
}

/* Adds a signal to the list, unless it misses the wanted frame. */
ssk_status ssk_interferers_add(ssk_interferers *interferers, const ssk_transmission *wanted,
                               const ssk_transmission *other, ssk_error *error);

void ssk_interferers_free(ssk_interferers *interferers);

#endif
