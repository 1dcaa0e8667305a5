#include "detector/custom.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* Adds each word's terms to zeros, in the row of its label. */
static void list_codebook(const ssk_codebook *codebook, ssk_sample *rows)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    for (uint32_t word = 0; word < ssk_word_count(scheme); word++) {
        for (size_t symbol = 0; symbol < scheme->span; symbol++) {
            const ssk_term *terms = ssk_codebook_symbol(codebook, word, symbol);
            const size_t row = ssk_label_of(scheme, word) * scheme->span + symbol;
            for (const ssk_term *x = terms; x < terms + scheme->terms; x++) {
                ssk_sample *entry =
                    rows + (row * scheme->pulses + x->pulse) * scheme->antennas + x->antenna;
                entry->re += x->re;
                entry->im += x->im;
            }
        }
    }
}

ssk_status ssk_detector_adapter_prepare(ssk_detector_adapter *adapter,
                                        const ssk_custom_detector *detector,
                                        const ssk_detector *stage, ssk_error *error)
{
    const ssk_scheme_params *scheme = &stage->codebook->scheme;
    const size_t y = stage->batch_words * scheme->outputs / 2;
    const size_t h_hat = stage->batch_words * scheme->rows / 2 * scheme->antennas;
    const size_t codebook =
        ssk_word_count(scheme) * scheme->span * scheme->pulses * scheme->antennas;
    SSK_TRY(SSK_RESERVE(adapter->y, adapter->sample_capacity, y + h_hat + codebook, error));
    SSK_TRY(SSK_RESERVE(adapter->soft, adapter->soft_capacity, stage->batch_words * scheme->bits,
                        error));
    adapter->detector = detector;
    adapter->h_hat = adapter->y + y;
    adapter->codebook = adapter->h_hat + h_hat;
    memset(adapter->codebook, 0, codebook * sizeof *adapter->codebook);
    list_codebook(stage->codebook, adapter->codebook);
    return SSK_OK;
}

void ssk_detector_adapter_free(ssk_detector_adapter *adapter)
{
    free(adapter->y);
    free(adapter->soft);
}

static void list_words(ssk_detector_adapter *adapter, ssk_detector *stage,
                       const ssk_segment *segment)
{
    const ssk_scheme_params *scheme = &stage->codebook->scheme;
    const size_t nt = scheme->antennas;
    ssk_sample *y = adapter->y;
    ssk_sample *h_hat = adapter->h_hat;
    for (size_t i = 0; i < ssk_segment_words(scheme, segment); i++) {
        const float *outputs = stage->noise + ssk_first_output(scheme, i);
        for (size_t at = 0; at < scheme->outputs * SSK_GROUP; at += 2 * SSK_GROUP) {
            *y++ = (ssk_sample){outputs[at], outputs[at + SSK_GROUP]};
        }
        const float *csi = ssk_detector_csi(stage, segment, segment->from + i * scheme->span);
        for (size_t row = 0; row < scheme->rows; row += 2) {
            for (size_t at = row * nt; at < (row + 1) * nt; at++) {
                *h_hat++ = (ssk_sample){csi[at], csi[at + nt]};
            }
        }
    }
}

/* The decoders go by the sign bit, so a zero of either sign is made to favour 0. */
static ssk_status take_signs(ssk_detector_adapter *adapter, ssk_detector *stage, size_t words,
                             ssk_error *error)
{
    const ssk_scheme_params *scheme = &stage->codebook->scheme;
    float *soft = adapter->soft;
    memset(stage->decided, 0, ssk_whole_groups(words) * sizeof *stage->decided);
    for (size_t i = 0; i < words; i++) {
        uint32_t label = 0;
        for (size_t bit = 0; bit < scheme->bits; bit++, soft++) {
            if (isnan(*soft)) {
                return SSK_FAIL(error, SSK_FAILED,
                                "the detector %s gave NaN, or nothing, for bit %zu of word %zu in "
                                "a batch of %zu",
                                adapter->detector->name, bit, i, words);
            }
            *soft = *soft == 0 ? 0 : SSK_MAX(SSK_MIN(*soft, FLT_MAX), -FLT_MAX);
            label = label << 1 | (*soft < 0);
        }
        stage->decided[i] = ssk_word_of(scheme, label);
    }
    return SSK_OK;
}

ssk_status ssk_detector_adapter_run(ssk_detector_adapter *adapter, ssk_detector *stage,
                                    const ssk_segment *segment, const ssk_signal *frame,
                                    ssk_error *error)
{
    const ssk_scheme_params *scheme = &stage->codebook->scheme;
    const ssk_custom_detector *detector = adapter->detector;
    const ssk_detector_input input = {
        .words = ssk_segment_words(scheme, segment),
        .span = scheme->span,
        .pulses = scheme->pulses,
        .nr = scheme->rows / 2,
        .nt = scheme->antennas,
        .bits = scheme->bits,
        .y = adapter->y,
        .h_hat = ssk_format_is_noncoherent(frame->format) ? NULL : adapter->h_hat,
        .codebook = adapter->codebook,
        .noise = 1 / frame->snr_lin,
        .format = frame->format};
    list_words(adapter, stage, segment);
    for (size_t i = 0; i < input.words * input.bits; i++) {
        adapter->soft[i] = NAN;
    }
    ssk_error reason = {.message = "it gave no reason"};
    const ssk_status status = detector->detect(detector->context, &input, adapter->soft, &reason);
    if (status != SSK_OK) {
        return SSK_FAIL(error, status, "the detector %s failed: %s", detector->name,
                        reason.message);
    }
    return take_signs(adapter, stage, input.words, error);
}
