/* Rare errors, by drawing deep fades more often than they occur. */
#ifndef SSK_TILT_H
#define SSK_TILT_H

#include <ssk/phy/link.h>

#define SSK_MAX_RUNGS 64

/* Falling variances. A rung's density over the true one is exp(log_gain - rate * squared length).
 */
typedef struct ssk_ladder {
    size_t count;
    double variances[SSK_MAX_RUNGS];
    double log_gains[SSK_MAX_RUNGS];
    double rates[SSK_MAX_RUNGS];
} ssk_ladder;

ssk_ladder ssk_ladder_of(const ssk_format *format, size_t nr, double snr_lin);

/* For independent Rayleigh paths, without Doppler or interferers. A packet without errors weighs 0.
 */
ssk_status ssk_link_receive_tilted(ssk_link *link, const ssk_reception *reception,
                                   const ssk_ladder *ladder, ssk_outcome *outcome, double *weight,
                                   ssk_error *error);

#endif
