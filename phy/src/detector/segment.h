/* Words that are detected together, with their channel and the receiver's estimate of it. */
#ifndef SSK_DETECTOR_SEGMENT_H
#define SSK_DETECTOR_SEGMENT_H

#include "channel/segment.h"
#include "detector/batch.h"

/* Whole words of one block, which all begin within one segment of the channel. */
typedef struct ssk_segment {
    size_t from; /* In symbols from the frame's start. */
    size_t to;
    size_t first_word; /* Its number in the frame. */
    const ssk_channel_segment *channel;
    /* The receiver's CSI: one matrix, or else NULL and a moving one. With perfect CSI, the moving
     * one is the channel itself. */
    const float *h_hat;
    const ssk_channel_segment *moving_h_hat;
} ssk_segment;

static inline size_t ssk_segment_words(const ssk_scheme_params *scheme, const ssk_segment *segment)
{
    return ssk_words_in(scheme, segment->to - segment->from);
}

/* The part of a segment from one of its words on, of up to so many symbols. */
static inline ssk_segment ssk_segment_part(const ssk_scheme_params *scheme,
                                           const ssk_segment *segment, size_t from, size_t symbols)
{
    ssk_segment part = *segment;
    part.from = from;
    part.to = SSK_MIN(from + symbols, segment->to);
    part.first_word += ssk_words_in(scheme, from - segment->from);
    return part;
}

/* The CSI for a batch of the segment's words. */
static inline ssk_batch_csi ssk_batch_csi_of(const ssk_scheme_params *scheme,
                                             const ssk_segment *segment)
{
    if (segment->h_hat) {
        return (ssk_batch_csi){.h_hat = segment->h_hat};
    }
    const ssk_channel_segment *moving = segment->moving_h_hat;
    return (ssk_batch_csi){moving->h, moving->slope,
                           (float)(segment->from - moving->start) + (float)(scheme->span - 1) / 2};
}

#endif
