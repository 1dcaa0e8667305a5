/* What the schemes' kernels share: a batch's words, noise and channel, one word in each lane. */
#ifndef SSK_BATCH_LANES_H
#define SSK_BATCH_LANES_H

#include "detector/batch.h"
#include "lanes.h"

/* The words in the lanes, from `first` on. */
typedef struct word_lanes {
    uints sent;
    floats time;
    const float *noise;
} word_lanes;

static inline word_lanes word_lanes_at(const ssk_batch *batch, size_t first)
{
    const size_t lane = first % SSK_GROUP;
    const floats word = to_floats(count_from(first));
    return (word_lanes){load_uints(batch->sent + first),
                        batch->offset + word * (float)batch->scheme->span,
                        batch->noise + (first - lane) * batch->scheme->outputs + lane};
}

static inline floats noise_at(const ssk_batch *batch, const word_lanes *at, size_t output,
                              size_t row)
{
    return load_floats(at->noise + output * SSK_GROUP) * batch->deviation[row];
}

/* The channel from the antenna that each lane's word names. */
static inline floats active_antenna_gain(const ssk_batch *batch, const word_lanes *at, size_t row)
{
    const size_t nt = batch->scheme->antennas;
    const floats gain = look_up(batch->h + row * nt, nt, at->sent);
    return batch->slope ? gain + at->time * look_up(batch->slope + row * nt, nt, at->sent) : gain;
}

static inline floats gain_at(const ssk_batch *batch, size_t index, floats time)
{
    const floats gain = splat(batch->h[index]);
    return batch->slope ? gain + time * batch->slope[index] : gain;
}

#endif
