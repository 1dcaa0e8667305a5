/* Draws every word and every noise value, and runs the detector on each. */
#include "link/state.h"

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

static void tally_batch(ssk_link *link, const ssk_batch *batch, size_t first, size_t words)
{
    ssk_tally *tally = &link->tally;
    const size_t wrong = kernels[link->simd]->count_wrong_bits(batch);
    if (wrong == 0) {
        return;
    }
    if (tally->marks || tally->first_only) {
        for (size_t i = 0; i < words && !ssk_tally_done(tally); i++) {
            ssk_tally_word(tally, batch->shape, first + i, batch->sent[i], batch->decided[i]);
        }
        return;
    }
    /* Only the last word can hold padding, and the lanes after it hold no data at all. */
    tally->errors += wrong;
    for (size_t i = words - 1; i < batch->words; i++) {
        const uint32_t bits = ssk_label_of(batch->shape, batch->sent[i] ^ batch->decided[i]);
        tally->errors -= (size_t)__builtin_popcount(bits);
    }
    ssk_tally_word(tally, batch->shape, first + words - 1, batch->sent[words - 1],
                   batch->decided[words - 1]);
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
    tally_batch(link, batch, stretch->word + done, words);
}

void ssk_direct_simulate(ssk_link *link, const ssk_stretch *stretch)
{
    const ssk_shape *shape = &link->mode->shape;
    const ssk_track *track = &link->mode->track;
    ssk_bulk *bulk = &link->bulk;
    ssk_link_set_deviations(link, stretch->from, stretch->to);
    ssk_batch batch = {.shape = shape,
                       .channel = track->h,
                       .slope = track->slope,
                       .estimate = stretch->estimate,
                       .deviation = link->deviations};
    const size_t most = link->batch_words;
    const size_t total = ssk_words_in(shape, stretch->to - stretch->from);
    for (size_t done = 0; done < total && !ssk_tally_done(&link->tally); done += most) {
        const size_t words = SSK_MIN(total - done, most);
        const size_t drawn = ssk_divide_up(words, SSK_GROUP) * SSK_GROUP;
        batch.offset = (float)(stretch->from + done * shape->span - track->start);
        ssk_bulk_words(bulk, (1U << shape->bits) - 1, link->sent, drawn);
        ssk_bulk_normals(bulk, link->normals, drawn * shape->outputs);
        ssk_direct_detect(link, &batch, stretch, done, words);
    }
}
