/* A stretch of time in which a channel is constant, or moves along a straight line:
 *
 *     H(k) = h + (k - start) slope,  for the symbols k from `start` to `end`.
 *
 * A segment with a slope holds at `end` too. Both matrices have the layout of mapper/scheme.h. */
#ifndef SSK_CHANNEL_SEGMENT_H
#define SSK_CHANNEL_SEGMENT_H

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
        for (size_t t = 0; t < nt; t++) {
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
    float longest = 0;
    for (size_t t = 0; t < channel->antennas; t++) {
        float squared = 0;
        for (size_t at = t; at < channel->rows * channel->antennas; at += channel->antennas) {
            squared += matrix[at] * matrix[at];
        }
        longest = squared > longest ? squared : longest;
    }
    return longest;
}

#endif
