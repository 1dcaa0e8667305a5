/* Interferers as bursts of Gaussian noise. That is what a foreign signal is, and for a frame it is
 * the usual approximation. */
#ifndef SSK_INTERFERENCE_GAUSSIAN_H
#define SSK_INTERFERENCE_GAUSSIAN_H

#include "interference/interferers.h"
#include "interference/noise.h"

/* At its mean power, alike at all receive antennas. */
ssk_status ssk_gaussian_add_unfaded(ssk_noise *noise, const ssk_interferer *interferer,
                                    ssk_error *error);

/* A frame, at the power that its channel gives each receive antenna. */
ssk_status ssk_gaussian_add_faded(ssk_noise *noise, const ssk_interferer *interferer,
                                  const ssk_reception *reception, ssk_error *error);

#endif
