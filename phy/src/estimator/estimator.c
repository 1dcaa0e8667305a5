#include "estimator/estimator.h"

#include <stdlib.h>

const char *const ssk_estimator_names[] = {"ls", "lmmse", "data-aided", NULL};

static const ssk_estimator_ops *const estimators[] = {
    [SSK_ESTIMATOR_LS] = &ssk_estimator_least_squares,
    [SSK_ESTIMATOR_LMMSE] = &ssk_estimator_lmmse,
    [SSK_ESTIMATOR_DATA_AIDED] = &ssk_estimator_data_aided,
};

ssk_status ssk_estimator_prepare(ssk_estimator_stage *stage, const ssk_format *format,
                                 const ssk_scheme_params *scheme, ssk_error *error)
{
    const size_t size = scheme->rows * scheme->antennas;
    const size_t stride = ssk_whole_draws(size);
    const size_t h_hat_size = ssk_whole_draws(size + SSK_PADDING);
    const size_t pilots = ssk_format_estimates(format) ? format->pilots : 0;
    SSK_TRY(SSK_RESERVE(stage->memory, stage->capacity,
                        SSK_GROUP + 2 * h_hat_size + pilots * stride, error));
    stage->h_hat = ssk_align_floats(stage->memory);
    stage->scratch = stage->h_hat + h_hat_size;
    stage->burst =
        (ssk_pilot_burst){format, scheme->antennas, size, stride, stage->scratch + h_hat_size};
    for (size_t i = 0; i < size && ssk_format_is_noncoherent(format); i++) {
        stage->h_hat[i] = (float)M_SQRT1_2;
    }
    stage->ops = &ssk_estimator_least_squares;
    return SSK_OK;
}

ssk_status ssk_estimator_prepare_chosen(ssk_estimator_stage *stage, const ssk_link_config *config,
                                        ssk_prepared_format *prepared, ssk_error *error)
{
    SSK_TRY(ssk_estimator_prepare(stage, &prepared->format, &prepared->codebook.scheme, error));
    if (!ssk_format_estimates(&prepared->format)) {
        return SSK_OK;
    }
    stage->custom = config->custom_estimator;
    stage->ops = stage->custom ? &ssk_estimator_custom : estimators[config->estimator];
    stage->state_owner = stage->ops;
    if (stage->ops->error_deviation) {
        stage->error_deviation = (float)stage->ops->error_deviation(&prepared->format);
    }
    return stage->ops->prepare ? stage->ops->prepare(stage, prepared, error) : SSK_OK;
}

void ssk_estimator_free(ssk_estimator_stage *stage)
{
    if (stage->state) {
        stage->state_owner->free_state(stage->state);
    }
    free(stage->state);
    free(stage->memory);
}

void ssk_estimator_demodulate(ssk_estimator_stage *stage, const ssk_frame_key *key,
                              const ssk_block *block)
{
    const ssk_pilot_burst *burst = &stage->burst;
    if (burst->format->pilot_sequence == SSK_PILOTS_SHARED) {
        return;
    }
    const size_t nt = burst->antennas;
    size_t symbol = block->pilots;
    for (size_t t = 0; t < nt; t++) {
        for (size_t p = 0; p < burst->format->pilots; p++, symbol++) {
            const ssk_sample pilot = ssk_pilot_at(burst->format, key, symbol);
            float *y = burst->y + p * burst->stride;
            for (size_t i = t; i < burst->size; i += 2 * nt) {
                ssk_pilot_demodulate(pilot, &y[i], &y[i + nt]);
            }
        }
    }
}
