/* From samples to bytes: the matched filters, the estimator, the detector and the decoder. */
#include "detector/detector.h"
#include "estimator/estimator.h"
#include "waveform/modem.h"

#include <stdlib.h>
#include <string.h>

struct ssk_receiver {
    ssk_detector detector;
    ssk_estimator_stage estimator;
    ssk_modem modem;
    ssk_soft_output soft;
    ssk_decoder decoder;
};

static ssk_status set_up(ssk_receiver *receiver, const ssk_format *format,
                         size_t samples_per_symbol, size_t nr, ssk_error *error)
{
    ssk_modem *modem = &receiver->modem;
    SSK_TRY(ssk_modem_init(modem, format, samples_per_symbol, nr, error));
    SSK_TRY(ssk_estimator_prepare(&receiver->estimator, &modem->format, &modem->codebook.scheme,
                                  error));
    return ssk_detector_prepare(&receiver->detector, &modem->codebook, SSK_SIMD_SCALAR, error);
}

ssk_status ssk_receiver_create(const ssk_format *format, size_t samples_per_symbol, size_t nr,
                               ssk_receiver **receiver, ssk_error *error)
{
    *receiver = aligned_alloc(_Alignof(ssk_receiver), sizeof **receiver);
    if (!*receiver) {
        return SSK_FAIL_MEMORY(error);
    }
    memset(*receiver, 0, sizeof **receiver);
    const ssk_status status = set_up(*receiver, format, samples_per_symbol, nr, error);
    if (status != SSK_OK) {
        ssk_receiver_destroy(*receiver);
        *receiver = NULL;
    }
    return status;
}

void ssk_receiver_destroy(ssk_receiver *receiver)
{
    if (receiver) {
        ssk_detector_free(&receiver->detector);
        ssk_estimator_free(&receiver->estimator);
        ssk_soft_output_free(&receiver->soft);
        ssk_decoder_free(&receiver->decoder);
        ssk_modem_free(&receiver->modem);
        free(receiver);
    }
}

void ssk_receiver_select_pilots(ssk_receiver *receiver, ssk_seed seed, uint64_t sender, uint64_t id)
{
    receiver->modem.key = ssk_frame_key_of(&seed, sender, id);
}

/* The matched filter of one pulse w, over one symbol: y = sum over n of w[n] sample[n]. It writes
 * the real and the imaginary part at each receive antenna, `stride` apart. */
static void matched_filter(const ssk_modem *modem, ssk_samples samples, size_t symbol, size_t pulse,
                           float *y, size_t stride)
{
    const double *taps = modem->taps + pulse * modem->length;
    for (size_t r = 0; r < samples.antennas; r++) {
        const ssk_sample *received = samples.values + r * samples.length + symbol * modem->length;
        ssk_complex sum = {0, 0};
        for (size_t n = 0; n < modem->length; n++) {
            sum.re += taps[n] * received[n].re;
            sum.im += taps[n] * received[n].im;
        }
        y[2 * r * stride] = (float)sum.re;
        y[(2 * r + 1) * stride] = (float)sum.im;
    }
}

static void estimate_channel(ssk_receiver *receiver, ssk_samples samples, const ssk_block *block)
{
    const ssk_scheme_params *scheme = &receiver->modem.codebook.scheme;
    const ssk_pilot_burst *burst = &receiver->estimator.burst;
    size_t symbol = block->pilots;
    for (size_t t = 0; t < scheme->antennas; t++) {
        for (size_t p = 0; p < burst->format->pilots; p++, symbol++) {
            matched_filter(&receiver->modem, samples, symbol, ssk_pulse_of_antenna(scheme, t),
                           burst->y + p * burst->stride + t, scheme->antennas);
        }
    }
    ssk_estimator_demodulate(&receiver->estimator, &receiver->modem.key, block);
    ssk_estimator_run(&receiver->estimator);
}

/* Gives the caller the estimate, or takes the caller's channel in its place. */
static void exchange_channel(ssk_receiver *receiver, ssk_complex *channel)
{
    const ssk_scheme_params *scheme = &receiver->modem.codebook.scheme;
    const size_t nt = scheme->antennas;
    for (size_t r = 0; r < scheme->rows / 2; r++) {
        float *re = receiver->estimator.h_hat + 2 * r * nt;
        float *im = re + nt;
        for (size_t t = 0; t < nt; t++, channel++) {
            if (ssk_format_estimates(&receiver->modem.format)) {
                *channel = (ssk_complex){re[t], im[t]};
            } else {
                re[t] = (float)channel->re;
                im[t] = (float)channel->im;
            }
        }
    }
}

/* Word `index` of the frame gives its bits to `ones`, or with a code its soft values to the
 * decoder. */
static void detect_word(ssk_receiver *receiver, ssk_samples samples, size_t first_symbol,
                        size_t index, ssk_error_counter *ones)
{
    const ssk_scheme_params *scheme = &receiver->modem.codebook.scheme;
    float *y = receiver->detector.y;
    for (size_t symbol = 0; symbol < scheme->span; symbol++) {
        for (size_t pulse = 0; pulse < scheme->pulses; pulse++) {
            matched_filter(&receiver->modem, samples, first_symbol + symbol, pulse,
                           y + (symbol * scheme->pulses + pulse) * scheme->rows, 1);
        }
    }
    const float *h_hat = receiver->estimator.h_hat;
    if (receiver->modem.format.code == SSK_CODE_NONE) {
        ssk_error_counter_add_word(ones, scheme, index, 0,
                                   ssk_detector_decide(&receiver->detector, h_hat, y));
    } else {
        /* Signing the values by the scrambler's word descrambles them. */
        ssk_soft_output_set_word(&receiver->soft, index,
                                 ssk_scrambler_word(&receiver->modem.key, scheme, index), h_hat, y);
    }
}

static ssk_status begin_decoding(ssk_receiver *receiver, ssk_error *error)
{
    const ssk_modem *modem = &receiver->modem;
    ssk_simd simd = SSK_SIMD_SCALAR;
    SSK_TRY(ssk_simd_select(&simd, error));
    SSK_TRY(ssk_soft_output_prepare(&receiver->soft, &modem->codebook, modem->coder.words,
                                    SSK_GROUP, simd, error));
    ssk_soft_output_begin(&receiver->soft);
    return ssk_decoder_prepare(&receiver->decoder, &modem->coder.layout, simd, error);
}

static void finish_decoding(ssk_receiver *receiver, ssk_error_counter *ones)
{
    ssk_coder *coder = &receiver->modem.coder;
    ssk_coder_deinterleave(coder, ssk_soft_output_quantise(&receiver->soft));
    ssk_decode_frame(&receiver->decoder, coder->soft, coder->info);
    for (size_t bit = 0; bit < coder->layout.info_bits; bit++) {
        if (coder->info[bit]) {
            ssk_error_counter_add_bit(ones, bit);
        }
    }
}

ssk_status ssk_receiver_decode(ssk_receiver *receiver, ssk_samples samples, ssk_complex *channels,
                               uint8_t *data, size_t bytes, ssk_error *error)
{
    ssk_modem *modem = &receiver->modem;
    const ssk_scheme_params *scheme = &modem->codebook.scheme;
    ssk_layout layout;
    SSK_TRY(ssk_modem_fit(modem, bytes, samples, scheme->rows / 2, &layout, error));
    if (!ssk_format_estimates(&modem->format) && !channels) {
        return SSK_FAIL(error, SSK_INVALID,
                        "without pilots, the receiver must be given the channels");
    }
    const bool coded = modem->format.code != SSK_CODE_NONE;
    if (coded) {
        SSK_TRY(begin_decoding(receiver, error));
    }
    /* The data are the bits that differ from a frame of zeros. */
    memset(data, 0, bytes);
    ssk_error_counter ones = {.bits = 8 * bytes, .wrong_bits = data};
    for (size_t index = 0, word = 0; index < layout.blocks; index++) {
        const ssk_block block = ssk_block_at(&layout, index);
        if (ssk_format_estimates(&modem->format)) {
            estimate_channel(receiver, samples, &block);
        }
        if (channels) {
            exchange_channel(receiver, channels + index * samples.antennas * scheme->antennas);
        }
        for (size_t symbol = block.data; symbol < block.end; symbol += scheme->span) {
            detect_word(receiver, samples, symbol, word++, &ones);
        }
    }
    if (coded) {
        finish_decoding(receiver, &ones);
    }
    return SSK_OK;
}
