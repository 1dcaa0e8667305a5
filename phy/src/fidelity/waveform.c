/* The waveform fidelity: every signal's pulses and the noise, sample by sample; then the matched
 * filters, the estimate from the received pilots, and the detector. */
#include "fidelity/chain.h"
#include "interference/gaussian.h"

static size_t samples_per_symbol(const ssk_chain *chain, size_t enough)
{
    return chain->config.samples_per_symbol ? chain->config.samples_per_symbol : enough;
}

static ssk_status prepare(ssk_chain *chain, ssk_error *error)
{
    ssk_prepared_format *prepared = chain->wanted.prepared;
    const size_t length =
        samples_per_symbol(chain, ssk_default_samples_per_symbol(&prepared->format));
    SSK_TRY(ssk_sampler_prepare(&chain->sampler, &chain->wanted, length, error));
    SSK_TRY(
        ssk_estimator_prepare_chosen(&chain->estimator, chain->config.estimator, prepared, error));
    return ssk_detector_prepare(&chain->detector, &prepared->codebook, chain->simd, error);
}

/* What the antennas receive: noise, foreign signals as more of it, and every frame. */
static ssk_status sample_signals(ssk_chain *chain, ssk_error *error)
{
    const ssk_reception *reception = chain->reception;
    const ssk_interferers *interferers = &chain->interferers;
    size_t enough = ssk_default_samples_per_symbol(reception->frame.format);
    for (size_t i = 0; i < interferers->count; i++) {
        const ssk_format *format = interferers->items[i].transmission.signal->format;
        if (format) {
            enough = SSK_MAX(enough, ssk_default_samples_per_symbol(format));
        } else {
            SSK_TRY(ssk_gaussian_add_unfaded(&chain->noise, &interferers->items[i], error));
        }
    }
    SSK_TRY(ssk_noise_finish(&chain->noise, reception->frame.snr_lin, error));

    ssk_sampler *sampler = &chain->sampler;
    SSK_TRY(ssk_sampler_prepare(sampler, &chain->wanted, samples_per_symbol(chain, enough), error));
    SSK_TRY(ssk_sampler_begin(sampler, reception, &chain->noise, chain->simd, error));
    /* With a given number of samples, nothing but the samples goes into the result. */
    const ssk_aliasing aliasing =
        chain->config.samples_per_symbol ? SSK_ALIASING_KEPT : SSK_ALIASING_REMOVED;
    for (size_t i = 0; i < interferers->count; i++) {
        if (interferers->items[i].transmission.prepared) {
            SSK_TRY(ssk_sampler_add_interferer(sampler, &interferers->items[i], aliasing, error));
        }
    }
    /* Last, so that its channel is at hand afterwards. */
    const uint32_t *words = chain->detector.soft ? chain->coded.words : NULL;
    return ssk_sampler_add_wanted(sampler, &chain->wanted_key, words, error);
}

static void estimate_channel(ssk_chain *chain, const ssk_block *block)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const ssk_pilot_burst *burst = &chain->estimator.burst;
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
    ssk_estimator_demodulate(&chain->estimator, &chain->wanted_key, block);
    ssk_estimator_run(&chain->estimator);
}

static void detect_block(ssk_chain *chain, const ssk_block *block)
{
    const ssk_sampler *sampler = &chain->sampler;
    const float *lines = ssk_sampler_outputs(sampler, 0);
    ssk_stored_outputs outputs = {.lines = lines + block->data,
                                  .stride = (size_t)(ssk_sampler_outputs(sampler, 1) - lines)};
    if (!chain->detector.soft) {
        outputs.words = sampler->words + ssk_words_in(ssk_chain_scheme(chain), block->earlier_data);
    }
    ssk_stored_outputs_detect(chain, block, &outputs);
}

static ssk_status receive(ssk_chain *chain, ssk_error *error)
{
    const ssk_layout *layout = &chain->wanted.layout;
    SSK_TRY(sample_signals(chain, error));
    ssk_sampler_filter(&chain->sampler);
    SSK_TRY(ssk_estimator_begin(&chain->estimator, &chain->wanted, error));
    const bool tracks = chain->estimator.tracks;
    for (size_t i = 0; tracks && i < layout->blocks; i++) {
        const ssk_block block = ssk_block_at(layout, i);
        estimate_channel(chain, &block);
    }
    for (size_t i = 0; i < layout->blocks && !ssk_error_counter_done(&chain->errors); i++) {
        const ssk_block block = ssk_block_at(layout, i);
        if (ssk_format_estimates(&chain->wanted.prepared->format) && !tracks) {
            estimate_channel(chain, &block);
        }
        detect_block(chain, &block);
    }
    return SSK_OK;
}

const ssk_fidelity_ops ssk_fidelity_waveform = {prepare, receive};
