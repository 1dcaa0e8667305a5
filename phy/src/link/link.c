/* The entry to the chain: checks a reception, lists its signals, and hands it to a fidelity. */
#include "link/link_state.h"

#include "fidelity/coded.h"
#include "link/frame_memory.h"
#include "purpose.h"

#include <ssk/core/units.h>
#include <ssk/phy/link_checks.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The Wiener filter is designed anew for each SNR, and so meets a background in steps. */
#define BACKGROUND_STEP_DB 0.02

const char *const ssk_fidelity_names[] = {"abep", "block", "symbol", "waveform", "miesm", NULL};

const char *const ssk_interference_names[] = {"exact", "gaussian", NULL};

const char *const ssk_detector_names[] = {"ml", NULL};

static const ssk_fidelity_ops *const fidelities[] = {
    [SSK_FIDELITY_ABEP] = &ssk_fidelity_abep,     [SSK_FIDELITY_BLOCK] = &ssk_fidelity_block,
    [SSK_FIDELITY_SYMBOL] = &ssk_fidelity_symbol, [SSK_FIDELITY_WAVEFORM] = &ssk_fidelity_waveform,
    [SSK_FIDELITY_MIESM] = &ssk_fidelity_miesm,
};

ssk_link_config ssk_link_defaults(void)
{
    return (ssk_link_config){
        .fidelity = SSK_FIDELITY_BLOCK, .nr = 2, .fading = ssk_fading_defaults()};
}

ssk_status ssk_fidelity_check(ssk_fidelity fidelity, const ssk_format *format, ssk_error *error)
{
    if (fidelity == SSK_FIDELITY_MIESM && format->code == SSK_CODE_LDPC &&
        ssk_code_iterations(format) != SSK_DEFAULT_CODE_ITERATIONS) {
        return SSK_FAIL(error, SSK_INVALID,
                        "fidelity miesm has curves for a code_iterations of %d only, not %zu; use "
                        "the fidelity block",
                        SSK_DEFAULT_CODE_ITERATIONS, format->code_iterations);
    }
    return SSK_OK;
}

static ssk_status check_config(const ssk_link_config *config, ssk_error *error)
{
    if ((size_t)config->fidelity >= SSK_COUNT(fidelities)) {
        return SSK_FAIL(error, SSK_INVALID, "unknown fidelity");
    }
    if ((unsigned)config->interference > SSK_INTERFERENCE_GAUSSIAN) {
        return SSK_FAIL(error, SSK_INVALID, "unknown interference");
    }
    if ((unsigned)config->estimator > SSK_ESTIMATOR_DATA_AIDED) {
        return SSK_FAIL(error, SSK_INVALID, "unknown estimator");
    }
    if (config->detector != SSK_DETECTOR_ML) {
        return SSK_FAIL(error, SSK_INVALID, "unknown detector");
    }
    if (!(fabs(config->frequency_offset) <= SSK_MAX_DOPPLER)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "frequency_offset must be within %g of the symbol rate, not %g of it",
                        SSK_MAX_DOPPLER, config->frequency_offset);
    }
    if (config->nr < 1 || config->nr > SSK_MAX_NR) {
        return SSK_FAIL(error, SSK_INVALID, "nr must be from 1 to %d, not %zu", SSK_MAX_NR,
                        config->nr);
    }
    if (config->fading.model == SSK_FADING_MGF && config->fidelity != SSK_FIDELITY_ABEP) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "no channel can be drawn from an MGF; use the fidelity abep, or give samples");
    }
    return SSK_OK;
}

ssk_status ssk_fidelity_check_custom(ssk_fidelity fidelity, const ssk_custom_detector *detector,
                                     const ssk_custom_estimator *estimator, ssk_error *error)
{
    if (detector && !(detector->name && detector->detect)) {
        return SSK_FAIL(error, SSK_INVALID, "a custom detector needs a name and a function");
    }
    if (estimator && !(estimator->name && estimator->estimate)) {
        return SSK_FAIL(error, SSK_INVALID, "a custom estimator needs a name and a function");
    }
    if (fidelity == SSK_FIDELITY_ABEP && (detector || estimator)) {
        return SSK_FAIL_KEY(
            error, detector ? "radio.detector" : "radio.estimator",
            "the fidelity abep draws no signal, and so cannot run the %s %s; use the "
            "fidelity block",
            detector ? "detector" : "estimator", detector ? detector->name : estimator->name);
    }
    return SSK_OK;
}

ssk_status ssk_link_create(const ssk_link_config *config, ssk_link **link, ssk_error *error)
{
    *link = NULL;
    ssk_simd simd = SSK_SIMD_SCALAR;
    SSK_TRY(ssk_simd_select(&simd, error));
    SSK_TRY(check_config(config, error));
    SSK_TRY(ssk_fidelity_check_custom(config->fidelity, config->custom_detector,
                                      config->custom_estimator, error));
    *link = aligned_alloc(_Alignof(ssk_link), sizeof **link);
    if (!*link) {
        return SSK_FAIL_MEMORY(error);
    }
    memset(*link, 0, sizeof **link);
    (*link)->fidelity = fidelities[config->fidelity];
    ssk_chain *chain = &(*link)->chain;
    chain->config = *config;
    chain->simd = simd;
    if (config->custom_estimator) {
        chain->config.estimator = SSK_ESTIMATOR_LS;
    }
    return SSK_OK;
}

const ssk_fading *ssk_link_fading(const ssk_link *link)
{
    return &link->chain.config.fading;
}

void ssk_link_destroy(ssk_link *link)
{
    if (!link) {
        return;
    }
    ssk_chain *chain = &link->chain;
    ssk_interferers_free(&chain->interferers);
    ssk_exact_free(&chain->exact);
    ssk_interference_lines_free(&chain->pilot_lines);
    ssk_interference_lines_free(&chain->data_lines);
    ssk_projection_free(&chain->projection);
    ssk_noise_free(&chain->noise);
    ssk_demodulator_free(&chain->demodulator);
    ssk_abep_tables_free(&chain->abep_tables);
    ssk_thinning_free(&chain->thinning);
    ssk_block_record_free(&chain->record);
    ssk_sampler_free(&chain->sampler);
    ssk_soft_output_free(&chain->soft);
    ssk_coder_free(&chain->coder);
    ssk_decoder_free(&chain->decoder);
    free(chain->miesm.drawn);
    free(chain->payload.bytes);
    free(chain->payload.words);
    free(chain->first_pass.wrong.y);
    free(chain->first_pass.estimates);
    ssk_prepared_format_free_all(link->formats);
    free(link->rescaled_interferers);
    free(link);
}

/* Most frames have the format and size of a recent one, whose layout is kept. */
static ssk_status lay_out(ssk_link *link, size_t bytes, ssk_transmission *frame, ssk_error *error)
{
    const ssk_prepared_format *prepared = frame->prepared;
    ssk_kept_layout *kept = &link->layouts[(bytes + prepared->number) % SSK_KEPT_LAYOUTS];
    if (kept->prepared != prepared || kept->bytes != bytes) {
        SSK_TRY(ssk_check_bytes(bytes, error));
        *kept = (ssk_kept_layout){
            prepared, bytes, ssk_layout_of(&prepared->codebook.scheme, &prepared->format, bytes)};
    }
    frame->layout = kept->layout;
    return SSK_OK;
}

/* A chain that keeps no symbols serves a shorter frame as it is, such as an acknowledgement. */
static bool is_ready_for(const ssk_link *link, size_t bytes)
{
    const ssk_link_config *config = &link->chain.config;
    const bool keeps_symbols = ssk_chain_format(&link->chain)->code != SSK_CODE_NONE ||
                               config->fidelity == SSK_FIDELITY_WAVEFORM ||
                               config->estimator == SSK_ESTIMATOR_DATA_AIDED ||
                               config->custom_detector || config->custom_estimator;
    return bytes == link->prepared_bytes || (bytes < link->prepared_bytes && !keeps_symbols);
}

ssk_status ssk_link_prepare(ssk_link *link, const ssk_format *format, size_t bytes,
                            ssk_error *error)
{
    ssk_transmission *wanted = &link->chain.wanted;
    const bool same_format =
        link->prepared_bytes != 0 && ssk_format_equal(format, &wanted->prepared->format);
    if (same_format && is_ready_for(link, bytes)) {
        return lay_out(link, bytes, wanted, error);
    }
    link->prepared_bytes = 0;
    if (!same_format) {
        SSK_TRY(ssk_prepared_format_find(&link->formats, &link->chain.config, format,
                                         &wanted->prepared, error));
        SSK_TRY(ssk_fidelity_check(link->chain.config.fidelity, format, error));
    }
    SSK_TRY(lay_out(link, bytes, wanted, error));
    SSK_TRY(ssk_frame_memory_check(&link->chain, bytes, &link->prepared_memory, error));
    SSK_TRY(link->fidelity->prepare(&link->chain, error));
    if (format->code != SSK_CODE_NONE) {
        SSK_TRY(ssk_coded_prepare(&link->chain, bytes, error));
    }
    link->prepared_bytes = bytes;
    return SSK_OK;
}

static ssk_status check_signal(const ssk_signal *signal, ssk_error *error)
{
    if (!(signal->snr_lin >= 0 && isfinite(signal->snr_lin + signal->start + signal->length +
                                           signal->band_low + signal->band_high))) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a signal's numbers must be finite, and its snr_lin at least 0, not %g",
                        signal->snr_lin);
    }
    const ssk_line_of_sight *sight = &signal->line_of_sight;
    if (!(fabsf(sight->departure_sin) <= 1 && fabsf(sight->arrival_sin) <= 1 &&
          isfinite(sight->cycles) && fabsf(sight->doppler) <= (float)SSK_MAX_DOPPLER)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a line of sight needs sines from -1 to 1, finite cycles, and a doppler "
                        "within %g of the symbol rate",
                        SSK_MAX_DOPPLER);
    }
    if (!signal->format && (signal->length < 0 || signal->band_high < signal->band_low)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a foreign signal needs a length of at least 0, and a band_high of at "
                        "least band_low");
    }
    return SSK_OK;
}

/* Frames that are too weak to be listed, as a rise of the noise: sets the rescaled reception. */
static ssk_status add_background(ssk_link *link, const ssk_reception *reception, ssk_error *error)
{
    ssk_chain *chain = &link->chain;
    if (!(reception->background_lin >= 0 && isfinite(reception->background_lin))) {
        return SSK_FAIL(error, SSK_INVALID, "background_lin must be finite and at least 0, not %g",
                        reception->background_lin);
    }
    double share = 0;
    SSK_TRY(ssk_interferers_background_share(&chain->interferers, &chain->wanted, &share, error));
    double noise = 1 + share * reception->background_lin;
    if (chain->config.estimator == SSK_ESTIMATOR_LMMSE) {
        noise =
            ssk_db_to_lin(BACKGROUND_STEP_DB * round(ssk_lin_to_db(noise) / BACKGROUND_STEP_DB));
    }
    SSK_TRY(SSK_RESERVE(link->rescaled_interferers, link->rescaled_capacity,
                        reception->interferer_count, error));
    link->rescaled = *reception;
    link->rescaled.frame.snr_lin /= noise;
    link->rescaled.interferers = link->rescaled_interferers;
    for (size_t i = 0; i < reception->interferer_count; i++) {
        link->rescaled_interferers[i] = reception->interferers[i];
        link->rescaled_interferers[i].snr_lin /= noise;
    }
    return SSK_OK;
}

/* Readies the chain for the wanted frame, and lists the signals that overlap it. */
static ssk_status list_signals(ssk_link *link, const ssk_reception *reception, ssk_error *error)
{
    ssk_chain *chain = &link->chain;
    const ssk_signal *frame = &reception->frame;
    if (!frame->format || frame->start != 0) {
        return SSK_FAIL(error, SSK_INVALID, "the wanted frame needs a format, and starts at 0");
    }
    if (reception->interferer_count > 0 && !reception->interferers) {
        return SSK_FAIL(error, SSK_INVALID, "interferer_count is %zu, but there is no list of them",
                        reception->interferer_count);
    }
    SSK_TRY(check_signal(frame, error));
    SSK_TRY(ssk_link_prepare(link, frame->format, frame->bytes, error));
    if (reception->background_lin != 0) {
        SSK_TRY(add_background(link, reception, error));
        reception = &link->rescaled;
    }
    chain->reception = reception;
    chain->wanted.signal = &reception->frame;
    ssk_interferers_clear(&chain->interferers);
    for (size_t i = 0; i < reception->interferer_count; i++) {
        const ssk_signal *signal = &reception->interferers[i];
        ssk_transmission other = {.signal = signal};
        SSK_TRY(check_signal(signal, error));
        if (signal->format == frame->format) {
            other.prepared = chain->wanted.prepared;
        } else if (signal->format) {
            SSK_TRY(ssk_prepared_format_find(&link->formats, &chain->config, signal->format,
                                             &other.prepared, error));
        }
        if (signal->format) {
            SSK_TRY(lay_out(link, signal->bytes, &other, error));
        }
        SSK_TRY(ssk_interferers_add(&chain->interferers, &chain->wanted, &other, error));
    }
    return SSK_OK;
}

/* SINR = SNR / (1 + INR). */
ssk_status ssk_link_sinr(ssk_link *link, const ssk_reception *reception, double *sinr_lin,
                         ssk_error *error)
{
    SSK_TRY(list_signals(link, reception, error));
    *sinr_lin = link->chain.wanted.signal->snr_lin / (1 + link->chain.interferers.mean_inr_lin);
    return SSK_OK;
}

ssk_status ssk_link_receive(ssk_link *link, const ssk_reception *reception, ssk_outcome *outcome,
                            ssk_error *error)
{
    ssk_chain *chain = &link->chain;
    const ssk_signal *frame = &reception->frame;
    SSK_TRY(ssk_link_sinr(link, reception, &outcome->sinr_lin, error));
    SSK_TRY(ssk_frame_memory_check_reception(chain, link->prepared_memory, error));
    if (reception->wrong_bits) {
        memset(reception->wrong_bits, 0, frame->bytes);
    }
    chain->errors = (ssk_error_counter){.bits = 8 * frame->bytes,
                                        .wrong_bits = reception->wrong_bits,
                                        .first_error_only = reception->first_error_only};
    chain->demodulator.estimation_error.sum = 0;
    if (frame->format->pilot_sequence == SSK_PILOTS_RANDOM) {
        chain->wanted_key = ssk_frame_key_of(&reception->seed, frame->sender, frame->id);
    }
    const ssk_key key = {SSK_PURPOSE_NOISE, frame->sender, reception->receiver, frame->id, 0};
    ssk_stream_start(&chain->noise.stream, &reception->seed, &key);
    ssk_noise_begin(&chain->noise, chain->config.nr, chain->wanted.layout.symbols, chain->simd);
    const ssk_detector_output output = {&chain->errors,
                                        frame->format->code == SSK_CODE_NONE ? NULL : &chain->soft};
    ssk_soft_output_begin(&chain->soft);
    const ssk_status status = link->fidelity->receive(chain, &output, error);
    if (status != SSK_OK) {
        /* A stage may be half ready for another array. */
        link->prepared_bytes = 0;
        chain->demodulator.prepared = NULL;
        return status;
    }
    if (!chain->soft.is_empty) {
        link->fidelity->decode(chain);
    }
    outcome->bit_errors = chain->errors.count;
    return SSK_OK;
}

ssk_samples ssk_link_samples(ssk_link *link)
{
    return ssk_sampler_in_order(&link->chain.sampler);
}
