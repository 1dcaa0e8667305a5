/* What SM, GSM, QSM, V-BLAST and the schemes of PSK share. A word's top bits number a set of
 * antennas. The others are the labels of some points of the format's constellation, the first at
 * the top. In QAM, a label's top bits choose the real part. */
#ifndef SSK_POINTS_H
#define SSK_POINTS_H

#include "mapper/scheme.h"

static inline size_t ssk_point_bits(const ssk_format *format)
{
    return ssk_bits_for(format->order);
}

/* For `describe`: words of one symbol, with one term for each point. */
void ssk_points_describe(const ssk_format *format, size_t antennas, size_t set_bits, size_t points,
                         ssk_scheme_params *scheme);

/* Serves as `encode`, for a scheme that has `place_points`. */
void ssk_points_encode(const ssk_format *format, const ssk_scheme_params *scheme, uint32_t word,
                       ssk_precise_term *terms);

/* The point with this label. The constellation has unit mean energy. */
double complex ssk_point_of(const ssk_format *format, uint32_t label);

#endif
