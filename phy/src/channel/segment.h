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
    ssk_floats_combine(scratch, 1, channel->h, (float)(symbol - (double)channel->start),
                       channel->slope, channel->rows * channel->antennas);
    return scratch;
}

/* The same for antennas that take turns: column t is taken t turns after `symbol`. */
static inline const float *ssk_channel_in_turns(const ssk_channel_segment *channel, double symbol,
                                                size_t turn, float *scratch)
{
    if (!channel->slope) {
        return channel->h;
    }
    const float *h = channel->h;
    const float *slope = channel->slope;
    const size_t nt = channel->antennas;
    const size_t size = channel->rows * nt;
    const float first = (float)(symbol - (double)channel->start);
    for (size_t row = 0; row < size; row += nt) {
        size_t at = row;
        ssk_float4 offsets = first + (float)turn * (ssk_float4){0, 1, 2, 3};
        for (; at + 4 <= row + nt; at += 4, offsets += 4 * (float)turn) {
            ssk_float4_store(scratch + at,
                             ssk_float4_load(h + at) + offsets * ssk_float4_load(slope + at));
        }
        for (int lane = 0; at < row + nt; at++, lane++) {
            scratch[at] = h[at] + offsets[lane] * slope[at];
        }
    }
    return scratch;
}

/* Makes a segment the line to a matrix at its end. `slope` is room for a matrix. */
static inline void ssk_channel_set_slope(ssk_channel_segment *channel, const float *h_at_end,
                                         float *slope)
{
    const float per_symbol = 1 / (float)(channel->end - channel->start);
    const float *h = channel->h;
    const size_t size = channel->rows * channel->antennas;
    size_t at = 0;
    for (; at + 4 <= size; at += 4) {
        ssk_float4_store(slope + at,
                         per_symbol * (ssk_float4_load(h_at_end + at) - ssk_float4_load(h + at)));
    }
    for (; at < size; at++) {
        slope[at] = per_symbol * (h_at_end[at] - h[at]);
    }
    channel->slope = slope;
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
