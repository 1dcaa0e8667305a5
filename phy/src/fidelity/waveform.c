/* The waveform fidelity: every signal's pulses and the noise, sample by sample; then the matched
 * filters, the estimate from the received pilots, and the detector. */
#include "fidelity/chain.h"
#include "interference/gaussian.h"

#include <string.h>

static size_t samples_per_symbol(const ssk_chain *chain, size_t enough)
{
    return chain->config.samples_per_symbol ? chain->config.samples_per_symbol : enough;
}

static ssk_status prepare(ssk_chain *chain, ssk_error *error)
{
    const ssk_prepared_format *prepared = chain->wanted.prepared;
    const size_t length =
        samples_per_symbol(chain, ssk_default_samples_per_symbol(&prepared->format));
    SSK_TRY(ssk_sampler_prepare(&chain->sampler, &chain->wanted, length, error));
    SSK_TRY(ssk_estimator_prepare(&chain->estimator, &prepared->format, ssk_chain_scheme(chain),
                                  error));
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
    for (size_t i = 0; i < interferers->count; i++) {
        const ssk_transmission *other = &interferers->items[i].transmission;
        if (other->prepared) {
            SSK_TRY(ssk_sampler_add_interferer(sampler, other, error));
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

/* Hands the detector the outputs of words from a symbol on. A last group runs on into later
 * symbols. */
static void gather_outputs(ssk_chain *chain, size_t symbol, size_t words)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const size_t span = scheme->span;
    float *to = chain->detector.noise;
    for (size_t first = 0; first < words; first += SSK_GROUP) {
        for (size_t part = 0; part < span; part++) {
            for (size_t line = 0; line < scheme->pulses * scheme->rows; line++, to += SSK_GROUP) {
                const float *from =
                    ssk_sampler_outputs(&chain->sampler, line) + symbol + first * span + part;
                if (span == 1) {
                    memcpy(to, from, SSK_GROUP * sizeof *to);
                    continue;
                }
                for (size_t lane = 0; lane < SSK_GROUP; lane++) {
                    to[lane] = from[lane * span];
                }
            }
        }
    }
}

/* Hands the detector the words to count its errors against. For a coded frame it gets the
 * scrambler's words, since signing the soft values by those descrambles them. */
static void list_sent_words(ssk_chain *chain, size_t first, size_t words)
{
    uint32_t *sent = chain->detector.sent;
    memset(sent + ssk_whole_groups(words) - SSK_GROUP, 0, SSK_GROUP * sizeof *sent);
    if (!chain->detector.soft) {
        memcpy(sent, chain->sampler.words + first, words * sizeof *sent);
        return;
    }
    for (size_t i = 0; i < words; i++) {
        sent[i] = ssk_scrambler_word(&chain->wanted_key, ssk_chain_scheme(chain), first + i);
    }
}

/* A batch is H x + deviation * noise. Here the outputs are complete, so they take the place of the
 * noise, with a deviation of 1 and H = 0. */
static void detect_segment(ssk_chain *chain, const ssk_segment *segment)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    ssk_detector *detector = &chain->detector;
    ssk_batch batch = {.h = detector->zeros, .deviation = detector->ones};
    const size_t total = ssk_words_in(scheme, segment->to - segment->from);
    for (size_t done = 0; done < total && !ssk_error_counter_done(&chain->errors);
         done += detector->batch_words) {
        const size_t words = SSK_MIN(total - done, detector->batch_words);
        list_sent_words(chain, segment->first_word + done, words);
        gather_outputs(chain, segment->from + done * scheme->span, words);
        ssk_detector_decide_batch(detector, &batch, segment, done, words, &chain->errors);
    }
}

static ssk_status receive(ssk_chain *chain, ssk_error *error)
{
    const ssk_layout *layout = &chain->wanted.layout;
    SSK_TRY(sample_signals(chain, error));
    ssk_sampler_filter(&chain->sampler);
    for (size_t i = 0; i < layout->blocks && !ssk_error_counter_done(&chain->errors); i++) {
        const ssk_block block = ssk_block_at(layout, i);
        if (ssk_format_estimates(&chain->wanted.prepared->format)) {
            estimate_channel(chain, &block);
        }
        ssk_segment segment = ssk_chain_before_data(&block);
        while (ssk_chain_next_segment(chain, &block, &segment)) {
            detect_segment(chain, &segment);
        }
    }
    return SSK_OK;
}

const ssk_fidelity_ops ssk_fidelity_waveform = {prepare, receive};
