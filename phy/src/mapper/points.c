#include "mapper/points.h"

#include <ssk/core/units.h>

/* The place of a label along an axis, or around the circle. */
static uint32_t place_of(const ssk_format *format, uint32_t label)
{
    uint32_t place = label;
    while (format->mapping == SSK_MAPPING_GRAY && (label >>= 1) != 0) {
        place ^= label;
    }
    return place;
}

/* L levels at odd multiples of d have the mean energy d^2 (L^2 - 1) / 3. */
static double complex qam_point(const ssk_format *format, uint32_t label)
{
    const size_t imaginary_bits = ssk_point_bits(format) / 2;
    const double tall = 1U << imaginary_bits;
    const double wide = (double)format->order / tall;
    const double re = 2.0 * place_of(format, label >> imaginary_bits) + 1 - wide;
    const double im = 2.0 * place_of(format, label & ((1U << imaginary_bits) - 1)) + 1 - tall;
    return sqrt(3 / (wide * wide + tall * tall - 2)) * CMPLX(re, im);
}

double complex ssk_point_of(const ssk_format *format, uint32_t label)
{
    if (format->constellation == SSK_CONSTELLATION_PSK) {
        return ssk_phasor(2 * SSK_PI * place_of(format, label) / (double)format->order);
    }
    return qam_point(format, label);
}

void ssk_points_describe(const ssk_format *format, size_t antennas, size_t set_bits, size_t points,
                         ssk_scheme_params *scheme)
{
    ssk_describe_vector(scheme, antennas, set_bits + points * ssk_point_bits(format), points);
    scheme->points = points;
    scheme->orthogonal_axes = 2;
    scheme->needs_distinct_channels = antennas > 1;
}

void ssk_points_encode(const ssk_format *format, const ssk_scheme_params *scheme, uint32_t word,
                       ssk_precise_term *terms)
{
    double complex points[SSK_MAX_WORD_BITS];
    word = ssk_label_of(scheme, word);
    for (size_t i = scheme->points; i-- > 0; word >>= ssk_point_bits(format)) {
        points[i] = ssk_point_of(format, word & (uint32_t)(format->order - 1));
    }
    scheme->ops->place_points(scheme, word, points, terms);
}
