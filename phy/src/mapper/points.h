/* The points of a format's constellation, by their labels, for schemes that only list their words.
 */
#ifndef SSK_POINTS_H
#define SSK_POINTS_H

#include "mapper/scheme.h"

static inline size_t ssk_point_bits(const ssk_format *format)
{
    return ssk_bits_for(format->order);
}

/* Point `index` of the `count` whose labels make up a word's lowest bits, the first at the top. The
 * constellation has unit mean energy. In QAM, a label's top bits choose the real part. */
double complex ssk_point_of(const ssk_format *format, uint32_t word, size_t index, size_t count);

#endif
