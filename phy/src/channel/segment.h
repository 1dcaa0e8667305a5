/* A stretch of time in which a channel is constant, or moves along a straight line:
 *
 *     H(k) = h + (k - start) slope,  for the symbols k from `start` to `end`.
 *
 * A segment with a slope holds at `end` too. Both matrices have the layout of mapper/scheme.h. */
#ifndef SSK_CHANNEL_SEGMENT_H
#define SSK_CHANNEL_SEGMENT_H

#include "simd4.h"

#include <stddef.h>

typedef struct ssk_channel_segment {
    size_t rows;
    size_t antennas;
    size_t start; /* In symbols from the start of the signal whose channel this is. */
    size_t end;
    float *h;
    float *slope; /* NULL if the channel is constant. */
} ssk_channel_segment;

/* H at a time within the segment. It is written to `scratch` if the channel moves. */
static inline const float *ssk_channel_at(const ssk_channel_segment *channel, double symbol,
                                          float *scratch)
{
    if (!channel->slope) {
        return channel->h;
    }
    const float offset = (float)(symbol - (double)channel->start);
    for (size_t i = 0; i < channel->rows * channel->antennas; i++) {
        scratch[i] = channel->h[i] + offset * channel->slope[i];
    }
    return scratch;
}

/* to = (re + j im) from, for matrices of the channel's size. They may be the same. */
static inline void ssk_channel_scale(const ssk_channel_segment *channel, float re, float im,
                                     const float *from, float *to)
{
    const size_t nt = channel->antennas;
    for (size_t row = 0; row < channel->rows; row += 2, from += 2 * nt, to += 2 * nt) {
        size_t t = 0;
        for (; t + 4 <= nt; t += 4) {
            const ssk_float4 h_re = ssk_float4_load(from + t);
            const ssk_float4 h_im = ssk_float4_load(from + nt + t);
            ssk_float4_store(to + t, h_re * re - h_im * im);
            ssk_float4_store(to + nt + t, h_re * im + h_im * re);
        }
        for (; t < nt; t++) {
            const float real_part = from[t] * re - from[nt + t] * im;
            to[nt + t] = from[t] * im + from[nt + t] * re;
            to[t] = real_part;
        }
    }
}

/* The greatest squared length of a column of the segment's h or slope. */
static inline float ssk_longest_column_squared(const ssk_channel_segment *channel,
                                               const float *matrix)
{
    const size_t size = channel->rows * channel->antennas;
    float longest = 0;
    size_t t = 0;
    for (; t + 4 <= channel->antennas; t += 4) {
        ssk_float4 squared = {0};
        for (size_t at = t; at < size; at += channel->antennas) {
            const ssk_float4 entries = ssk_float4_load(matrix + at);
            squared += entries * entries;
        }
        longest = SSK_MAX(ssk_float4_max(squared), longest);
    }
    for (; t < channel->antennas; t++) {
        float squared = 0;
        for (size_t at = t; at < size; at += channel->antennas) {
            squared += matrix[at] * matrix[at];
        }
        longest = SSK_MAX(squared, longest);
    }
    return longest;
}

#endif
