/* What SSK and TOSD-SSK share: a word is an antenna's index, and every other antenna is a rival. */
#ifndef SSK_KEYED_H
#define SSK_KEYED_H

#include "schemes/scheme.h"

static inline void ssk_keyed_shape(const ssk_format *format, ssk_shape *shape)
{
    shape->antennas = format->nt;
    shape->pulses = 1;
    shape->span = 1;
    shape->bits = (size_t)__builtin_ctzll(format->nt);
    shape->rivals = format->nt - 1;
    shape->peak = 1;
    shape->exact = format->nt == 2;
}

static inline size_t ssk_keyed_encode(const ssk_shape *shape, uint32_t word, ssk_term *terms)
{
    terms[0] = (ssk_term){.pulse = shape->pulses > 1 ? word : 0, .antenna = word, .re = 1};
    return 1;
}

static inline uint32_t ssk_keyed_rival(const ssk_shape *shape, uint32_t sent, size_t k)
{
    (void)shape;
    return sent ^ (uint32_t)(k + 1);
}

static inline size_t ssk_keyed_blame(const ssk_shape *shape, uint32_t sent, uint32_t decided)
{
    (void)shape;
    return (sent ^ decided) - 1;
}

#endif
