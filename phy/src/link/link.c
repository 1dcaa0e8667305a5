#include "link/state.h"

#include "purpose.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Normals for a batch fit the first-level cache. */
#define BATCH_NORMALS 4096

const char *const ssk_fidelity_names[] = {"abep", "block", "symbol", "waveform", NULL};

ssk_link_config ssk_link_defaults(void)
{
    return (ssk_link_config){
        .fidelity = SSK_FIDELITY_BLOCK, .nr = 2, .fading = ssk_fading_defaults()};
}

ssk_status ssk_link_create(const ssk_link_config *config, ssk_link **link, ssk_error *error)
{
    *link = NULL;
    ssk_simd simd = SSK_SIMD_SCALAR;
    SSK_TRY(ssk_simd_select(&simd, error));
    if ((unsigned)config->fidelity > SSK_FIDELITY_WAVEFORM) {
        return SSK_FAIL(error, SSK_INVALID, "unknown fidelity");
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
    *link = aligned_alloc(_Alignof(ssk_link), sizeof **link);
    if (!*link) {
        return SSK_FAIL_MEMORY(error);
    }
    memset(*link, 0, sizeof **link);
    (*link)->config = *config;
    (*link)->simd = simd;
    return SSK_OK;
}

void ssk_link_destroy(ssk_link *link)
{
    if (link) {
        ssk_mode_free_all(link->modes);
        ssk_noise_free(&link->noise);
        free(link->room);
        ssk_sampled_free(&link->sampled);
        free(link);
    }
}

static ssk_status divide_room(ssk_link *link, ssk_error *error)
{
    const ssk_shape *shape = &link->mode->shape;
    const size_t matrix = ssk_whole_draws(shape->rows * shape->antennas + SSK_CHANNEL_PADDING);
    link->normal_count = SSK_MAX(SSK_MAX(BATCH_NORMALS, SSK_GROUP * shape->outputs), matrix);
    link->batch_words =
        SSK_MIN(link->normal_count / shape->outputs / SSK_GROUP * SSK_GROUP, SSK_BATCH_WORDS);
    SSK_TRY(SSK_RESERVE(link->room, link->room_capacity,
                        SSK_GROUP + link->normal_count + 2 * matrix + 4 * shape->outputs, error));
    link->normals = ssk_align_floats(link->room);
    link->estimate = link->normals + link->normal_count;
    link->channel = link->estimate + matrix;
    link->outputs = link->channel + matrix;
    return SSK_OK;
}

static ssk_status select_mode(ssk_link *link, const ssk_format *format, size_t bytes,
                              ssk_error *error)
{
    if (link->bytes && bytes == link->bytes && ssk_format_equal(format, &link->mode->format)) {
        return SSK_OK;
    }
    link->bytes = 0;
    SSK_TRY(ssk_check_bytes(bytes, error));
    SSK_TRY(ssk_mode_find(&link->modes, &link->config, format, &link->mode, error));
    link->layout = ssk_shape_layout(&link->mode->shape, format, bytes);
    if (link->config.fidelity == SSK_FIDELITY_ABEP && !link->mode->table.analysis) {
        SSK_TRY(ssk_abep_table_init(&link->mode->table, format, link->config.nr,
                                    &link->config.fading, error));
    }
    SSK_TRY(divide_room(link, error));
    link->bytes = bytes;
    return SSK_OK;
}

ssk_status ssk_link_prepare(ssk_link *link, const ssk_format *format, size_t bytes,
                            ssk_error *error)
{
    SSK_TRY(select_mode(link, format, bytes, error));
    if (link->config.fidelity != SSK_FIDELITY_WAVEFORM) {
        return SSK_OK;
    }
    return ssk_sampled_prepare(link, ssk_default_samples_per_symbol(format), error);
}

static ssk_status check_signal(const ssk_signal *signal, ssk_error *error)
{
    if (!(signal->snr_lin >= 0 && isfinite(signal->snr_lin + signal->start + signal->length +
                                           signal->band_low + signal->band_high))) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a signal's numbers must be finite, and its snr_lin at least 0, not %g",
                        signal->snr_lin);
    }
    return signal->format ? ssk_check_bytes(signal->bytes, error) : SSK_OK;
}

/* Adds its power over the frame to `mean`, and its bursts to the noise if they are wanted. */
static ssk_status add_interferer(ssk_link *link, const ssk_signal *signal, bool bursts,
                                 double *mean, ssk_error *error)
{
    SSK_TRY(check_signal(signal, error));
    ssk_mode *mode = NULL;
    ssk_layout layout = {0};
    if (signal->format) {
        SSK_TRY(ssk_mode_find(&link->modes, &link->config, signal->format, &mode, error));
        layout = ssk_shape_layout(&mode->shape, signal->format, signal->bytes);
    }
    const double end = signal->start + (mode ? (double)layout.symbols : signal->length);
    const double shared = SSK_MIN(end, link->noise.length) - SSK_MAX(signal->start, 0);
    if (shared <= 0) {
        return SSK_OK;
    }
    double power = 0;
    SSK_TRY(ssk_mode_coupling(link->mode, mode, signal, &power, error));
    power *= signal->snr_lin;
    *mean += power * shared / link->noise.length;
    if (!mode) {
        return ssk_bursts_add_even(link, signal->start, end, power, error);
    }
    return bursts ? ssk_bursts_add_frame(link, mode, signal, &layout, power, error) : SSK_OK;
}

static ssk_status survey(ssk_link *link, const ssk_reception *reception, bool bursts,
                         double *sinr_lin, ssk_error *error)
{
    const ssk_signal *frame = &reception->frame;
    if (!frame->format || frame->start != 0) {
        return SSK_FAIL(error, SSK_INVALID, "the wanted frame needs a format, and starts at 0");
    }
    SSK_TRY(check_signal(frame, error));
    SSK_TRY(select_mode(link, frame->format, frame->bytes, error));
    link->reception = reception;
    ssk_noise_begin(&link->noise, link->config.nr, link->layout.symbols);
    double interference = 0;
    for (size_t i = 0; i < reception->interferer_count; i++) {
        SSK_TRY(add_interferer(link, &reception->interferers[i], bursts, &interference, error));
    }
    *sinr_lin = frame->snr_lin / (1 + interference);
    return SSK_OK;
}

ssk_status ssk_link_sinr(ssk_link *link, const ssk_reception *reception, double *sinr_lin,
                         ssk_error *error)
{
    return survey(link, reception, false, sinr_lin, error);
}

ssk_status ssk_link_receive(ssk_link *link, const ssk_reception *reception, ssk_outcome *outcome,
                            ssk_error *error)
{
    static ssk_status (*const fidelities[])(ssk_link *, ssk_error *) = {
        ssk_receive_abep, ssk_receive_blockwise, ssk_receive_blockwise, ssk_receive_sampled};
    const ssk_signal *frame = &reception->frame;
    const bool gaussian = link->config.fidelity != SSK_FIDELITY_WAVEFORM;
    SSK_TRY(survey(link, reception, gaussian, &outcome->sinr_lin, error));
    SSK_TRY(ssk_noise_finish(&link->noise, frame->snr_lin, error));

    if (reception->wrong_bits) {
        memset(reception->wrong_bits, 0, frame->bytes);
    }
    link->tally =
        (ssk_tally){8 * frame->bytes, reception->wrong_bits, reception->first_error_only, 0};
    const ssk_key key = {SSK_PURPOSE_NOISE, frame->sender, reception->receiver, frame->id, 0};
    ssk_stream_start(&link->stream, &reception->seed, &key);
    ssk_bulk_seed(&link->bulk, &link->stream, link->simd);
    SSK_TRY(fidelities[link->config.fidelity](link, error));
    outcome->bit_errors = link->tally.errors;
    return SSK_OK;
}
