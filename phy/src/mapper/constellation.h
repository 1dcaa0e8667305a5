/* Rectangular QAM constellations, which QAM and Alamouti share. A word is one level on each of
 * several axes, and each axis is decided alone. Axes 2s and 2s + 1 are the real and imaginary parts
 * of symbol s; axis 0 has the top bits. */
#ifndef SSK_CONSTELLATION_H
#define SSK_CONSTELLATION_H

#include "mapper/scheme.h"

/* For `span` symbols a word, which share the power of as many antennas. */
void ssk_constellation_describe(const ssk_format *format, size_t span, ssk_scheme_params *scheme);

static inline uint32_t ssk_constellation_levels(const ssk_scheme_params *scheme, size_t axis)
{
    return 1U << scheme->constellation.bits[axis % 2];
}

/* Where an axis's bits lie in a word. */
static inline uint32_t ssk_constellation_shift(const ssk_scheme_params *scheme, size_t axis)
{
    const uint32_t *bits = scheme->constellation.bits;
    const uint32_t later_symbols = (uint32_t)(scheme->span - 1 - axis / 2);
    return later_symbols * (bits[0] + bits[1]) + (axis % 2 ? 0 : bits[1]);
}

/* The rest serve as the accelerators of the same names in ssk_scheme_ops. */
SSK_DECLARE_KERNELS(ssk_batch_kernel, ssk_decide_constellation);
SSK_DECLARE_KERNELS(ssk_search_kernel, ssk_soft_constellation);
float ssk_constellation_min_margin(const ssk_scheme_params *scheme, const float *h,
                                   const float *h_hat);
uint32_t ssk_constellation_competitor(const ssk_scheme_params *scheme, uint32_t sent, size_t k);
size_t ssk_constellation_error_region(const ssk_scheme_params *scheme, uint32_t sent,
                                      uint32_t decided);
ssk_status ssk_constellation_error_events(const ssk_scheme_params *scheme, ssk_variances variances,
                                          ssk_error_events *events, ssk_error *error);

#endif
