/* The waveform fidelity: every signal's pulses and the noise, sample by sample; then the matched
 * filters, the estimate from the received pilots, and the detector. */
#include "fidelity/coded.h"
#include "fidelity/fidelity.h"
#include "interference/gaussian.h"
#include "waveform/modem.h"

static size_t enough_samples(const ssk_transmission *frame)
{
    return ssk_enough_samples(frame->prepared->codebook.scheme.pulses);
}

static size_t samples_per_symbol(const ssk_chain *chain, size_t enough)
{
    return chain->config.samples_per_symbol ? chain->config.samples_per_symbol : enough;
}

static size_t word_count(const ssk_chain *chain)
{
    return ssk_words_in(ssk_chain_scheme(chain), chain->wanted.layout.data);
}

static ssk_status prepare(ssk_chain *chain, ssk_error *error)
{
    const size_t length = samples_per_symbol(chain, enough_samples(&chain->wanted));
    SSK_TRY(ssk_sampler_prepare(&chain->sampler, &chain->wanted, length, error));
    SSK_TRY(SSK_RESERVE(chain->payload.words, chain->payload.word_capacity,
                        word_count(chain) + SSK_GROUP, error));
    return ssk_demodulator_prepare(&chain->demodulator, &chain->config, chain->wanted.prepared,
                                   chain->simd, error);
}

/* Draws the frame's words, or with a code its bytes, and finishes the samples with them. */
static ssk_status send_payload(ssk_chain *chain, ssk_error *error)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const ssk_signal *frame = chain->wanted.signal;
    ssk_payload *payload = &chain->payload;
    const ssk_key key = {SSK_PURPOSE_DATA, frame->sender, 0, frame->id, 0};
    ssk_stream stream = ssk_stream_open(chain->reception->seed, key);
    if (ssk_chain_format(chain)->code == SSK_CODE_NONE) {
        ssk_bulk bulk;
        ssk_bulk_seed(&bulk, &stream, chain->simd);
        ssk_bulk_words(&bulk, ssk_word_count(scheme) - 1, payload->words,
                       ssk_whole_groups(word_count(chain)));
        return ssk_sampler_finish(&chain->sampler, &chain->wanted_key, payload->words, error);
    }
    SSK_TRY(SSK_RESERVE(payload->bytes, payload->byte_capacity, frame->bytes, error));
    for (size_t i = 0; i < frame->bytes; i++) {
        payload->bytes[i] = (uint8_t)(ssk_stream_next(&stream) >> 56);
    }
    chain->wanted_key = ssk_frame_key_of(&chain->reception->seed, frame->sender, frame->id);
    ssk_coder_encode(&chain->coder, payload->bytes, &chain->wanted_key, payload->words);
    SSK_TRY(ssk_sampler_finish(&chain->sampler, &chain->wanted_key, payload->words, error));
    /* The receiver knows only the scrambler's words. Signing the soft values by those descrambles
     * them. */
    for (size_t i = 0; i < word_count(chain); i++) {
        payload->words[i] = ssk_scrambler_word(&chain->wanted_key, scheme, i);
    }
    return SSK_OK;
}

/* What the antennas receive: noise, foreign signals as more of it, and every frame. */
static ssk_status sample_signals(ssk_chain *chain, ssk_error *error)
{
    const ssk_reception *reception = chain->reception;
    const ssk_interferers *interferers = &chain->interferers;
    size_t enough = enough_samples(&chain->wanted);
    for (size_t i = 0; i < interferers->count; i++) {
        const ssk_transmission *other = &interferers->items[i].transmission;
        if (other->prepared) {
            enough = SSK_MAX(enough, enough_samples(other));
        } else {
            SSK_TRY(ssk_gaussian_add_unfaded(&chain->noise, &interferers->items[i], error));
        }
    }
    SSK_TRY(ssk_noise_finish(&chain->noise, reception->frame.snr_lin, error));

    ssk_sampler *sampler = &chain->sampler;
    SSK_TRY(ssk_sampler_prepare(sampler, &chain->wanted, samples_per_symbol(chain, enough), error));
    SSK_TRY(ssk_sampler_begin(sampler, reception, &chain->noise, chain->simd, error));
    /* With a given number of samples, nothing but the samples goes into the result. */
    const bool removes_aliasing = chain->config.samples_per_symbol == 0;
    for (size_t i = 0; i < interferers->count; i++) {
        if (interferers->items[i].transmission.prepared) {
            SSK_TRY(ssk_sampler_add_interferer(sampler, &interferers->items[i], removes_aliasing,
                                               error));
        }
    }
    /* Last, so that its channel is at hand afterwards. */
    return send_payload(chain, error);
}

static void filtered_pilots(ssk_chain *chain, const ssk_block *block)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const ssk_pilot_burst *burst = &chain->demodulator.estimator.burst;
    const size_t pilots = burst->format->pilots;
    for (size_t t = 0; t < scheme->antennas; t++) {
        for (size_t row = 0; row < scheme->rows; row++) {
            const float *outputs =
                ssk_sampler_outputs(&chain->sampler,
                                    ssk_pulse_of_antenna(scheme, t) * scheme->rows + row) +
                block->pilots + t * pilots;
            for (size_t p = 0; p < pilots; p++) {
                burst->y[p * burst->stride + row * scheme->antennas + t] = outputs[p];
            }
        }
    }
    ssk_estimator_demodulate(&chain->demodulator.estimator, &chain->wanted_key, block);
}

static ssk_places filtered_data(ssk_chain *chain, const ssk_block *block)
{
    const size_t first_word = ssk_words_in(ssk_chain_scheme(chain), block->earlier_data);
    return (ssk_places){.y = ssk_sampler_outputs(&chain->sampler, 0) + block->data,
                        .stride = chain->sampler.buffer.stride,
                        .words = chain->payload.words + first_word};
}

static ssk_status receive(ssk_chain *chain, const ssk_detector_output *output, ssk_error *error)
{
    static const ssk_front_end front_end = {
        .begin = sample_signals, .pilots = filtered_pilots, .data = filtered_data};
    return ssk_reception_run(chain, &front_end, output, error);
}

const ssk_fidelity_ops ssk_fidelity_waveform = {prepare, receive, ssk_coded_decode};
