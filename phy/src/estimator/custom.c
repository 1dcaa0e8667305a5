/* Runs a caller's estimator on all pilots of a frame. It gives one estimate for each block. */
#include "estimator/estimator.h"

#include <stdlib.h>

typedef struct adapter {
    ssk_sample *y; /* As in ssk_estimator_input. */
    size_t y_capacity;
    size_t y_count; /* So far. */
    ssk_sample *h_hat;
    size_t h_hat_capacity;
    ssk_channel_segment segment; /* The block whose estimate was last asked for. */
} adapter;

static void free_state(void *state)
{
    free(((adapter *)state)->y);
    free(((adapter *)state)->h_hat);
}

static ssk_status begin(ssk_estimator_stage *stage, ssk_error *error)
{
    if (!stage->state) {
        stage->state = calloc(1, sizeof(adapter));
    }
    adapter *kept = stage->state;
    if (!kept) {
        return SSK_FAIL_MEMORY(error);
    }
    const ssk_pilot_burst *burst = &stage->burst;
    const size_t estimates = stage->frame->layout.blocks * burst->size / 2;
    stage->tracks = true;
    kept->y_count = 0;
    kept->segment = (ssk_channel_segment){
        .rows = burst->size / burst->antennas, .antennas = burst->antennas, .h = stage->h_hat};
    SSK_TRY(SSK_RESERVE(kept->h_hat, kept->h_hat_capacity, estimates, error));
    return SSK_RESERVE(kept->y, kept->y_capacity, estimates * burst->format->pilots, error);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the table of functions sets the type. */
static void keep_burst(ssk_estimator_stage *stage, float *h_hat)
{
    (void)h_hat;
    adapter *kept = stage->state;
    const ssk_pilot_burst *burst = &stage->burst;
    const size_t nt = burst->antennas;
    for (size_t p = 0; p < burst->format->pilots; p++) {
        const float *y = burst->y + p * burst->stride;
        for (const float *re = y; re < y + burst->size; re += 2 * nt) {
            for (size_t t = 0; t < nt; t++) {
                kept->y[kept->y_count++] = (ssk_sample){re[t], re[nt + t]};
            }
        }
    }
}

static ssk_status finish_pilots(ssk_estimator_stage *stage, ssk_error *error)
{
    adapter *kept = stage->state;
    const ssk_custom_estimator *estimator = stage->custom;
    const ssk_estimator_input input = {.blocks = stage->frame->layout.blocks,
                                       .pilots = stage->burst.format->pilots,
                                       .nr = kept->segment.rows / 2,
                                       .nt = kept->segment.antennas,
                                       .y = kept->y,
                                       .noise = 1 / stage->frame->signal->snr_lin,
                                       .format = stage->burst.format,
                                       .layout = &stage->frame->layout};
    const size_t count = input.blocks * input.nr * input.nt;
    for (size_t i = 0; i < count; i++) {
        kept->h_hat[i] = (ssk_sample){NAN, NAN};
    }
    ssk_error reason = {.message = "it gave no reason"};
    const ssk_status status = estimator->estimate(estimator->context, &input, kept->h_hat, &reason);
    if (status != SSK_OK) {
        return SSK_FAIL(error, status, "the estimator %s failed: %s", estimator->name,
                        reason.message);
    }
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(kept->h_hat[i].re) || !isfinite(kept->h_hat[i].im)) {
            return SSK_FAIL(
                error, SSK_FAILED,
                "the estimator %s gave NaN, infinity or nothing for a path of block %zu",
                estimator->name, i / (input.nr * input.nt));
        }
    }
    return SSK_OK;
}

static const ssk_channel_segment *track(ssk_estimator_stage *stage, size_t symbol)
{
    adapter *kept = stage->state;
    ssk_channel_segment *segment = &kept->segment;
    if (symbol >= segment->start && symbol < segment->end) {
        return segment;
    }
    const size_t index = ssk_block_of(&stage->frame->layout, symbol);
    const ssk_block block = ssk_block_at(&stage->frame->layout, index);
    const size_t nt = segment->antennas;
    const ssk_sample *h_hat = kept->h_hat + index * stage->burst.size / 2;
    segment->start = block.pilots;
    segment->end = block.end;
    for (float *re = segment->h; re < segment->h + stage->burst.size; re += 2 * nt) {
        for (size_t t = 0; t < nt; t++, h_hat++) {
            re[t] = h_hat->re;
            re[nt + t] = h_hat->im;
        }
    }
    return segment;
}

const ssk_estimator_ops ssk_estimator_custom = {
    .free_state = free_state,
    .begin = begin,
    .estimate = keep_burst,
    .finish_pilots = finish_pilots,
    .track = track,
};
