/* Draws every word and every noise value, and runs the detector on each. */
#include "link/state.h"

#include <string.h>

static const ssk_scheme_kernels *const kernels[] = {
    &ssk_scheme_kernels_scalar,
#if SSK_X86_KERNELS
    &ssk_scheme_kernels_avx2,
    &ssk_scheme_kernels_avx512,
#endif
};

/* For a scheme without a kernel, and for an estimate that changes from word to word. */
static void detect_each(ssk_link *link, const ssk_batch *batch, size_t symbol, size_t words)
{
    const ssk_shape *shape = batch->shape;
    for (size_t i = 0; i < words; i++) {
        ssk_word_outputs(shape, batch->sent[i], batch->channel, batch->slope,
                         batch->offset + (float)(i * shape->span), link->outputs);
        const float *noise = batch->noise + (i - i % SSK_GROUP) * shape->outputs + i % SSK_GROUP;
        for (size_t output = 0; output < shape->outputs; output++) {
            link->outputs[output] +=
                noise[output * SSK_GROUP] * batch->deviation[output % shape->rows];
        }
        const float *belief = ssk_link_belief(link, batch->estimate, symbol + i * shape->span);
        batch->decided[i] = shape->ops->decide(shape, belief, link->outputs);
    }
}

/* Of 16 bits, in a form that any processor can do for several words at once. */
static uint32_t count_ones(uint32_t bits)
{
    bits -= bits >> 1 & 0x5555;
    bits = (bits & 0x3333) + (bits >> 2 & 0x3333);
    bits = (bits + (bits >> 4)) & 0x0f0f;
    return (bits + (bits >> 8)) & 0x1f;
}

static void tally_batch(ssk_link *link, size_t first, size_t words)
{
    ssk_tally *tally = &link->tally;
    const ssk_shape *shape = &link->mode->shape;
    if (memcmp(link->sent, link->decided, words * sizeof *link->sent) == 0) {
        return;
    }
    /* Where only the count matters, only the last word can hold padding. */
    size_t i = 0;
    if (!tally->marks && !tally->first_only) {
        uint32_t count = 0;
        for (; i + 1 < words; i++) {
            count += count_ones(ssk_label_of(shape, link->sent[i] ^ link->decided[i]));
        }
        tally->errors += count;
    }
    for (; i < words && !ssk_tally_done(tally); i++) {
        ssk_tally_word(tally, shape, first + i, link->sent[i], link->decided[i]);
    }
}

void ssk_direct_detect(ssk_link *link, ssk_batch *batch, const ssk_stretch *stretch, size_t done,
                       size_t words)
{
    const ssk_shape *shape = batch->shape;
    batch->words = ssk_divide_up(words, SSK_GROUP) * SSK_GROUP;
    batch->sent = link->sent;
    batch->noise = link->normals;
    batch->decided = link->decided;
    if (batch->estimate && shape->ops->kernel != SSK_KERNEL_NONE) {
        kernels[link->simd]->detect[shape->ops->kernel](batch);
    } else {
        detect_each(link, batch, stretch->from + done * shape->span, words);
    }
    tally_batch(link, stretch->word + done, words);
}

void ssk_direct_simulate(ssk_link *link, const ssk_stretch *stretch)
{
    const ssk_shape *shape = &link->mode->shape;
    const ssk_track *track = &link->mode->track;
    ssk_bulk *bulk = ssk_link_bulk(link);
    ssk_link_set_deviations(link, stretch->from, stretch->to);
    ssk_batch batch = {.shape = shape,
                       .channel = track->h,
                       .slope = track->slope,
                       .estimate = stretch->estimate,
                       .deviation = link->deviations};
    const size_t most = ssk_link_batch_words(link);
    const size_t total = (stretch->to - stretch->from) / shape->span;
    for (size_t done = 0; done < total && !ssk_tally_done(&link->tally); done += most) {
        const size_t words = SSK_MIN(total - done, most);
        const size_t drawn = ssk_divide_up(words, SSK_GROUP) * SSK_GROUP;
        batch.offset = (float)(stretch->from + done * shape->span - track->start);
        ssk_bulk_words(bulk, (1U << shape->bits) - 1, link->sent, drawn);
        ssk_bulk_normals(bulk, link->normals, drawn * shape->outputs);
        ssk_direct_detect(link, &batch, stretch, done, words);
    }
}
