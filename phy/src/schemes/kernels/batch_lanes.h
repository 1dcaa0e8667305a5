/* What the schemes' kernels share: a batch's words, noise and channel, one word in each lane. */
#ifndef SSK_BATCH_LANES_H
#define SSK_BATCH_LANES_H

#include "detector/term_lanes.h"

/* The same batch, of which the compiler knows that its estimate has no slope. */
static inline ssk_batch under_still_estimate(ssk_batch batch)
{
    batch.csi.slope = NULL;
    return batch;
}

/* The words in the lanes, from `first` on. */
typedef struct word_lanes {
    uints sent;
    floats time;
    const float *noise;
} word_lanes;

static inline word_lanes word_lanes_at(const ssk_batch *batch, size_t first)
{
    const floats word = to_floats(count_from(first));
    return (word_lanes){load_uints(batch->sent + first),
                        batch->offset + word * (float)batch->scheme->span,
                        batch->noise + first_output(batch->scheme, first)};
}

static inline floats noise_at(const ssk_batch *batch, const word_lanes *at, size_t output,
                              size_t row)
{
    return load_floats(at->noise + output * SSK_GROUP) * batch->deviation[row];
}

#endif
