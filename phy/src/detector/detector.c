#include "detector/detector.h"

#include "detector/maximum_likelihood.h"
#include "detector/ml_kernel.h"
#include "detector/search.h"

#include <stdlib.h>
#include <string.h>

/* The noise of a batch fits the first-level cache. */
#define BATCH_NOISE_VALUES 4096

static const ssk_soft_kernels *const soft_kernels[] = {SSK_KERNELS(ssk_soft_steps)};
static const ssk_ml_kernels *const ml_kernels[] = {SSK_KERNELS(ssk_ml_steps)};
static ssk_count_kernel *const count_wrong_bits[] = {SSK_KERNELS(ssk_count_wrong_bits)};

ssk_status ssk_detector_prepare(ssk_detector *detector, const ssk_codebook *codebook, ssk_simd simd,
                                ssk_error *error)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    const size_t matrix = ssk_whole_draws(scheme->rows * scheme->antennas + SSK_PADDING);
    const size_t noise_values = SSK_MAX(BATCH_NOISE_VALUES, SSK_GROUP * scheme->outputs);
    const size_t room = ssk_search_room(codebook, SSK_BATCH_WORDS);
    SSK_TRY(SSK_RESERVE(detector->memory, detector->capacity,
                        SSK_GROUP + noise_values + room + 2 * matrix + scheme->rows +
                            (1 + SSK_GROUP) * scheme->outputs,
                        error));
    detector->codebook = codebook;
    detector->simd = simd;
    detector->batch_words =
        SSK_MIN(noise_values / scheme->outputs / SSK_GROUP * SSK_GROUP, SSK_BATCH_WORDS);
    detector->noise = ssk_align_floats(detector->memory);
    detector->search_room = detector->noise + noise_values;
    detector->known_channel = detector->search_room + room;
    detector->zeros = detector->known_channel + matrix;
    detector->ones = detector->zeros + matrix;
    detector->y = detector->ones + scheme->rows;
    detector->scratch = detector->y + scheme->outputs;
    memset(detector->zeros, 0, matrix * sizeof *detector->zeros);
    for (size_t row = 0; row < scheme->rows; row++) {
        detector->ones[row] = 1;
    }
    return SSK_OK;
}

void ssk_detector_free(ssk_detector *detector)
{
    free(detector->memory);
}

float ssk_detector_min_margin(ssk_detector *detector, const float *h, const float *h_hat)
{
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    if (scheme->ops->pair_margins[detector->simd]) {
        return scheme->ops->pair_margins[detector->simd](scheme, h, h_hat, NULL);
    }
    if (scheme->ops->min_margin) {
        return scheme->ops->min_margin(scheme, h, h_hat);
    }
    return ml_kernels[detector->simd]->min_margin(detector->codebook, h, h_hat,
                                                  detector->search_room);
}

/* Sets the detector's y to the outputs of word i of a batch. */
static void receive_word(ssk_detector *detector, const ssk_batch *batch, size_t i)
{
    const ssk_scheme_params *scheme = batch->scheme;
    float *y = detector->y;
    ssk_codebook_receive(detector->codebook, batch->sent[i], batch->h, batch->slope,
                         batch->offset + (float)(i * scheme->span), y);
    const float *noise = batch->noise + ssk_first_output(scheme, i);
    for (size_t output = 0; output < scheme->outputs; output++) {
        y[output] += noise[output * SSK_GROUP] * batch->deviation[output % scheme->rows];
    }
}

void ssk_detector_count_errors(ssk_detector *detector, const ssk_batch *batch,
                               const ssk_segment *segment, ssk_error_counter *errors)
{
    const ssk_scheme_params *scheme = batch->scheme;
    const size_t first_word = segment->first_word;
    const size_t words = ssk_segment_words(scheme, segment);
    /* The frame's last word may hold padding, and then goes bit by bit. */
    const size_t whole = words - ((first_word + words) * scheme->bits > errors->bits);
    const size_t wrong = count_wrong_bits[detector->simd](batch, whole);
    const bool needs_places = wrong > 0 && (errors->wrong_bits || errors->first_error_only);
    errors->count += needs_places ? 0 : wrong;
    for (size_t i = needs_places ? 0 : whole; i < words && !ssk_error_counter_done(errors); i++) {
        ssk_error_counter_add_word(errors, scheme, first_word + i, batch->sent[i],
                                   batch->decided[i]);
        if (errors->first_wrong && errors->count > 0) {
            receive_word(detector, batch, i);
            ssk_error_counter_keep_word(errors, scheme, first_word + i, batch->sent[i],
                                        detector->y);
        }
    }
}

void ssk_detector_send_batch(ssk_detector *detector, ssk_batch *batch)
{
    if (batch->h != detector->zeros) {
        soft_kernels[detector->simd]->send(batch, detector->codebook, detector->noise);
        batch->h = detector->zeros;
        batch->slope = NULL;
        batch->deviation = detector->ones;
    }
}

/* For a batch whose CSI is set. */
static void decide(ssk_detector *detector, ssk_batch *batch)
{
    ssk_batch_kernel *kernel = batch->scheme->ops->decide_batch[detector->simd];
    if (kernel) {
        kernel(batch);
        return;
    }
    ssk_detector_send_batch(detector, batch);
    const ssk_received_batch received = {.codebook = detector->codebook,
                                         .csi = batch->csi,
                                         .words = batch->words,
                                         .y = batch->noise,
                                         .guesses = batch->sent,
                                         .decided = batch->decided,
                                         .scratch = detector->search_room};
    ssk_search(&received, detector->simd);
}

void ssk_detector_decide_batch(ssk_detector *detector, ssk_batch *batch, const ssk_segment *segment)
{
    batch->csi = ssk_batch_csi_of(batch->scheme, segment);
    decide(detector, batch);
}

uint32_t ssk_detector_decide(ssk_detector *detector, const float *h_hat, const float *y)
{
    static const uint32_t any_words[SSK_GROUP];
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    if (scheme->ops->decide && ssk_word_count(scheme) <= SSK_GROUP) {
        return scheme->ops->decide(scheme, h_hat, y);
    }
    if (ssk_word_count(scheme) <= SSK_PLAIN_WORDS) {
        return ssk_ml_decide(detector->codebook, h_hat, y, detector->scratch);
    }
    uint32_t decided[SSK_GROUP];
    ssk_batch copies = {.scheme = scheme,
                        .h = detector->zeros,
                        .csi = {.h_hat = h_hat},
                        .deviation = detector->ones,
                        .words = SSK_GROUP,
                        .sent = any_words,
                        .noise = detector->scratch,
                        .decided = decided};
    ssk_copy_to_group(y, scheme->outputs, detector->scratch);
    decide(detector, &copies);
    return decided[0];
}

void ssk_detector_detect(ssk_detector *detector, ssk_batch *batch, const ssk_segment *segment,
                         const ssk_detector_output *output)
{
    if (output->soft) {
        ssk_detector_send_batch(detector, batch);
        ssk_soft_output_add(output->soft, segment, batch->noise, batch->sent);
    } else {
        ssk_detector_decide_batch(detector, batch, segment);
        ssk_detector_count_errors(detector, batch, segment, output->errors);
    }
}
