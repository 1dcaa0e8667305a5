/* Importance sampling of independent Rayleigh channels: rare errors, by drawing deep fades more
 * often than they occur.
 *
 * A packet is lost when one vector g of one block is short: the difference of two antennas'
 * channels for SSK, two of them together for TOSD-SSK and Alamouti, or the only one for QAM. So
 * each packet picks a block, a pair of antennas and one of several variances, all uniformly, and
 * shrinks g to that variance. Its weight is the true density over that of the whole mixture. One of
 * the variances leaves the channel alone, so no weight exceeds their number: a defensive mixture
 * (Hesterberg, Technometrics, 1995). */
#ifndef SSK_IMPORTANCE_SAMPLING_H
#define SSK_IMPORTANCE_SAMPLING_H

#include <ssk/phy/link.h>

#define SSK_MAX_COMPONENTS 64

/* Gaussian laws of g, with variances that fall from 1. Component i has the true density times
 * exp(log_gains[i] - rates[i] |g|^2). */
typedef struct ssk_fade_mixture {
    size_t count;
    double variances[SSK_MAX_COMPONENTS];
    double log_gains[SSK_MAX_COMPONENTS];
    double rates[SSK_MAX_COMPONENTS];
} ssk_fade_mixture;

/* For a scheme that states its error events. */
ssk_fade_mixture ssk_fade_mixture_of(const ssk_format *format, size_t nr, double snr_lin);

/* For independent Rayleigh paths, without Doppler or interferers. A packet without errors weighs 0.
 */
ssk_status ssk_link_receive_weighted(ssk_link *link, const ssk_reception *reception,
                                     const ssk_fade_mixture *mixture, ssk_outcome *outcome,
                                     double *weight, ssk_error *error);

#endif
