/* Spatial modulation, as someone who extends ssksim might write it: the top bits of a word choose
 * an antenna, and the others a Gray-labelled point of the QAM constellation that it sends. */
#include "mapper/scheme.h"

#include <math.h>

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    scheme->antennas = format->nt;
    scheme->pulses = 1;
    scheme->span = 1;
    scheme->bits = (size_t)__builtin_ctzll(format->nt * format->order);
    scheme->terms = 1;
}

/* The odd number from 1 - levels to levels - 1 that has this Gray label. */
static double amplitude_of(uint32_t label, uint32_t levels)
{
    uint32_t level = 0;
    for (; label; label >>= 1) {
        level ^= label;
    }
    return 2.0 * level + 1 - levels;
}

static void encode(const ssk_format *format, const ssk_scheme_params *scheme, uint32_t word,
                   ssk_precise_term *terms)
{
    (void)scheme;
    const uint32_t order = (uint32_t)format->order;
    const uint32_t rows = 1U << (__builtin_ctz(order) / 2);
    const uint32_t columns = order / rows;
    const double scale = sqrt(3.0 / (columns * columns + rows * rows - 2));
    terms[0] = (ssk_precise_term){.antenna = word / order,
                                  .value = scale * CMPLX(amplitude_of(word % order / rows, columns),
                                                         amplitude_of(word % rows, rows))};
}

const ssk_scheme_ops ssk_scheme_spatial_qam = {.describe = describe, .encode = encode};
