#include "detector/detector.h"

#include "detector/maximum_likelihood.h"

#include <stdlib.h>
#include <string.h>

/* The noise of a batch fits the first-level cache. */
#define BATCH_NOISE_VALUES 4096

static ssk_count_kernel *const count_wrong_bits[] = {SSK_KERNELS(ssk_count_wrong_bits)};

ssk_status ssk_detector_prepare(ssk_detector *detector, const ssk_codebook *codebook, ssk_simd simd,
                                ssk_error *error)
{
    if (detector->codebook == codebook) {
        return SSK_OK;
    }
    const ssk_scheme_params *scheme = &codebook->scheme;
    const size_t matrix = ssk_whole_draws(scheme->rows * scheme->antennas + SSK_PADDING);
    const size_t noise_values = SSK_MAX(BATCH_NOISE_VALUES, SSK_GROUP * scheme->outputs);
    SSK_TRY(SSK_RESERVE(detector->memory, detector->capacity,
                        SSK_GROUP + noise_values + 2 * matrix + scheme->rows + 4 * scheme->outputs,
                        error));
    detector->codebook = codebook;
    detector->simd = simd;
    detector->batch_words =
        SSK_MIN(noise_values / scheme->outputs / SSK_GROUP * SSK_GROUP, SSK_BATCH_WORDS);
    detector->noise = ssk_align_floats(detector->memory);
    detector->known_channel = detector->noise + noise_values;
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

uint32_t ssk_detector_decide(ssk_detector *detector, const float *h_hat, const float *y)
{
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    if (scheme->ops->decide) {
        return scheme->ops->decide(scheme, h_hat, y);
    }
    return ssk_ml_decide(detector->codebook, h_hat, y, detector->scratch);
}

float ssk_detector_min_margin(ssk_detector *detector, const float *h, const float *h_hat)
{
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    if (scheme->ops->min_margin) {
        return scheme->ops->min_margin(scheme, h, h_hat);
    }
    return ssk_ml_min_margin(detector->codebook, h, h_hat, detector->scratch);
}

/* Sets the detector's y to the outputs of word i of a batch. */
static void receive_word(ssk_detector *detector, const ssk_batch *batch, size_t i)
{
    const ssk_scheme_params *scheme = batch->scheme;
    float *y = detector->y;
    ssk_codebook_receive(detector->codebook, batch->sent[i], batch->h, batch->slope,
                         batch->offset + (float)(i * scheme->span), y);
    const size_t lane = i % SSK_GROUP;
    const float *noise = batch->noise + (i - lane) * scheme->outputs + lane;
    for (size_t output = 0; output < scheme->outputs; output++) {
        y[output] += noise[output * SSK_GROUP] * batch->deviation[output % scheme->rows];
    }
}

/* The plain form of a batch kernel. It also serves where the CSI changes from word to word. */
static void decide_each(ssk_detector *detector, const ssk_batch *batch, const ssk_segment *segment,
                        size_t first_symbol, size_t words)
{
    const ssk_scheme_params *scheme = batch->scheme;
    for (size_t i = 0; i < words; i++) {
        receive_word(detector, batch, i);
        const float *h_hat = ssk_detector_csi(detector, segment, first_symbol + i * scheme->span);
        batch->decided[i] = ssk_detector_decide(detector, h_hat, detector->y);
    }
}

static void count_errors(ssk_detector *detector, const ssk_batch *batch, size_t first_word,
                         size_t words, ssk_error_counter *errors)
{
    const size_t wrong = count_wrong_bits[detector->simd](batch);
    if (wrong == 0) {
        return;
    }
    if (errors->wrong_bits || errors->first_error_only) {
        for (size_t i = 0; i < words && !ssk_error_counter_done(errors); i++) {
            ssk_error_counter_add_word(errors, batch->scheme, first_word + i, batch->sent[i],
                                       batch->decided[i]);
            if (errors->first_wrong && errors->count > 0) {
                receive_word(detector, batch, i);
                ssk_error_counter_keep_word(errors, batch->scheme, first_word + i, batch->sent[i],
                                            detector->y);
            }
        }
        return;
    }
    /* Only the last word can hold padding, and the lanes after it hold no data at all. */
    errors->count += wrong;
    for (size_t i = words - 1; i < batch->words; i++) {
        const uint32_t bits = ssk_label_of(batch->scheme, batch->sent[i] ^ batch->decided[i]);
        errors->count -= (size_t)__builtin_popcount(bits);
    }
    ssk_error_counter_add_word(errors, batch->scheme, first_word + words - 1,
                               batch->sent[words - 1], batch->decided[words - 1]);
}

void ssk_detector_decide_batch(ssk_detector *detector, ssk_batch *batch, const ssk_segment *segment,
                               size_t done, size_t words, ssk_error_counter *errors)
{
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    batch->scheme = scheme;
    batch->h_hat = segment->h_hat;
    batch->words = ssk_whole_groups(words);
    batch->sent = detector->sent;
    batch->noise = detector->noise;
    batch->decided = detector->decided;
    if (detector->soft) {
        ssk_soft_output_add_batch(detector->soft, batch, detector->noise, segment, done, words);
        return;
    }
    ssk_batch_kernel *kernel = scheme->ops->decide_batch[detector->simd];
    if (kernel && segment->h_hat) {
        kernel(batch);
    } else {
        decide_each(detector, batch, segment, segment->from + done * scheme->span, words);
    }
    count_errors(detector, batch, segment->first_word + done, words, errors);
}
