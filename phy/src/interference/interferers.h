/* The signals that overlap a frame, and their mean power at its matched filters. */
#ifndef SSK_INTERFERERS_H
#define SSK_INTERFERERS_H

#include "channel/transmission.h"
#include "pulses/cross_correlation.h"

typedef struct ssk_interferer {
    ssk_transmission transmission;
    ssk_cross_correlation *correlation; /* Of its pulses with ours. NULL for a foreign signal. */
    double inr_lin;                     /* Its mean power at a matched filter, over the noise's. */
} ssk_interferer;

/* Zeroed, it is empty. */
typedef struct ssk_interferers {
    ssk_interferer *items;
    size_t count;
    size_t capacity;
    double mean_inr_lin;                 /* Of all together, averaged over the frame. */
    ssk_cross_correlation *correlations; /* For each pair of pulse sets that has been met. */
} ssk_interferers;

static inline void ssk_interferers_clear(ssk_interferers *interferers)
{
    interferers->count = 0;
    interferers->mean_inr_lin = 0;
}

/* Adds a signal to the list, unless it misses the wanted frame. */
ssk_status ssk_interferers_add(ssk_interferers *interferers, const ssk_transmission *wanted,
                               const ssk_transmission *other, ssk_error *error);

/* The share that the filters collect of many frames with the wanted one's pulses, at all delays. */
ssk_status ssk_interferers_background_share(ssk_interferers *interferers,
                                            const ssk_transmission *wanted, double *share,
                                            ssk_error *error);

void ssk_interferers_free(ssk_interferers *interferers);

#endif
