#include "channel/transmission.h"

#include <ssk/core/units.h>

#include <stdlib.h>
#include <string.h>

/* An interferer's amplitude over the wanted frame's. More would overflow, and change nothing. */
#define LOUDEST 1e7

/* A link remembers a format for longer than its sender may last. */
static ssk_status copy_user_codebook(ssk_prepared_format *prepared, ssk_error *error)
{
    ssk_matrices *table = &prepared->format.codebook;
    const size_t bytes = table->rows * table->columns * sizeof *table->values;
    prepared->user_codebook = malloc(bytes);
    if (!prepared->user_codebook) {
        return SSK_FAIL_MEMORY(error);
    }
    table->values = memcpy(prepared->user_codebook, table->values, bytes);
    return SSK_OK;
}

static ssk_status prepare(ssk_prepared_format *prepared, const ssk_link_config *config,
                          ssk_error *error)
{
    if (ssk_scheme_reads(prepared->format.scheme, SSK_PARAMETER_CODEBOOK)) {
        SSK_TRY(copy_user_codebook(prepared, error));
    }
    SSK_TRY(ssk_codebook_init(&prepared->codebook, &prepared->format, config->nr, error));
    prepared->channel.receiver_offset = config->frequency_offset;
    SSK_TRY(ssk_channel_process_init(&prepared->channel, &config->fading, config->nr,
                                     prepared->codebook.scheme.antennas, error));
    if (config->estimator == SSK_ESTIMATOR_LMMSE && ssk_format_estimates(&prepared->format)) {
        prepared->channel.tracked_pilot_energy = ssk_format_pilot_energy(&prepared->format);
    }
    /* These two fidelities draw the estimate's error, where the others simulate pilots. */
    prepared->channel.offers_spare_normals =
        (config->fidelity == SSK_FIDELITY_BLOCK || config->fidelity == SSK_FIDELITY_MIESM) &&
        ssk_format_estimates(&prepared->format) &&
        prepared->channel.law.family == &ssk_fading_family_gaussian;
    return SSK_OK;
}

ssk_status ssk_prepared_format_find(ssk_prepared_format **list, const ssk_link_config *config,
                                    const ssk_format *format, ssk_prepared_format **prepared,
                                    ssk_error *error)
{
    size_t number = 0;
    for (; *list; list = &(*list)->next, number++) {
        if (ssk_format_equal(&(*list)->format, format)) {
            *prepared = *list;
            return SSK_OK;
        }
    }
    SSK_TRY(ssk_format_check(format, error));
    ssk_prepared_format *added = calloc(1, sizeof *added);
    if (!added) {
        return SSK_FAIL_MEMORY(error);
    }
    added->number = number;
    added->format = *format;
    const ssk_status status = prepare(added, config, error);
    if (status != SSK_OK) {
        ssk_prepared_format_free_all(added);
        return status;
    }
    *prepared = *list = added;
    return SSK_OK;
}

void ssk_prepared_format_free_all(ssk_prepared_format *list)
{
    while (list) {
        ssk_prepared_format *next = list->next;
        ssk_codebook_free(&list->codebook);
        ssk_channel_process_free(&list->channel);
        ssk_pulses_destroy(list->pulses);
        free(list->user_codebook);
        free(list);
        list = next;
    }
}

ssk_status ssk_prepared_format_need_pulses(ssk_prepared_format *prepared, ssk_error *error)
{
    if (prepared->pulses) {
        return SSK_OK;
    }
    return ssk_pulses_create(prepared->format.pulse, prepared->codebook.scheme.pulses,
                             &prepared->pulses, error);
}

/* Oscillators run free, so the phase between any two frames at any receiver is uniform. */
ssk_sample ssk_relative_amplitude(const ssk_transmission *frame, const ssk_frame_key *key,
                                  const ssk_reception *reception)
{
    const ssk_signal *wanted = &reception->frame;
    const double amplitude = fmin(sqrt(frame->signal->snr_lin / wanted->snr_lin), LOUDEST);
    /* These draw a uniform phase with every block anyway. */
    const ssk_fading_model model = frame->prepared->channel.law.fading.model;
    if (!frame->signal->motion.continuous &&
        (model == SSK_FADING_RAYLEIGH || model == SSK_FADING_NAKAGAMI)) {
        return (ssk_sample){(float)amplitude, 0};
    }
    uint64_t bits = ssk_hash_mix(key->carrier_phase, reception->receiver);
    bits = ssk_hash_mix(ssk_hash_mix(bits, wanted->sender), wanted->id);
    const float phase = (float)(2 * SSK_PI * (double)(bits >> 11) * 0x1p-53);
    return (ssk_sample){(float)amplitude * cosf(phase), (float)amplitude * sinf(phase)};
}
