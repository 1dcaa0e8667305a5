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

double complex ssk_point_of(const ssk_format *format, uint32_t word, size_t index, size_t count)
{
    const uint32_t label =
        word >> (count - 1 - index) * ssk_point_bits(format) & (uint32_t)(format->order - 1);
    if (format->constellation == SSK_CONSTELLATION_PSK) {
        return ssk_phasor(2 * SSK_PI * place_of(format, label) / (double)format->order);
    }
    return qam_point(format, label);
}
