#include "estimator/estimator.h"

#include <stdlib.h>

ssk_status ssk_estimator_prepare(ssk_estimator *estimator, const ssk_format *format,
                                 const ssk_scheme_params *scheme, ssk_error *error)
{
    const size_t size = scheme->rows * scheme->antennas;
    const size_t stride = ssk_whole_draws(size);
    const size_t h_hat_size = ssk_whole_draws(size + SSK_PADDING);
    const size_t pilots = ssk_format_estimates(format) ? format->pilots : 0;
    SSK_TRY(SSK_RESERVE(estimator->memory, estimator->capacity,
                        SSK_GROUP + 2 * h_hat_size + pilots * stride, error));
    estimator->ops = &ssk_estimator_least_squares;
    estimator->error_deviation = 0;
    if (pilots > 0 && estimator->ops->error_deviation) {
        estimator->error_deviation = (float)estimator->ops->error_deviation(format);
    }
    estimator->h_hat = ssk_align_floats(estimator->memory);
    estimator->scratch = estimator->h_hat + h_hat_size;
    estimator->burst =
        (ssk_pilot_burst){format, scheme->antennas, size, stride, estimator->scratch + h_hat_size};
    return SSK_OK;
}

void ssk_estimator_free(ssk_estimator *estimator)
{
    free(estimator->memory);
}

void ssk_estimator_demodulate(ssk_estimator *estimator, const ssk_frame_key *key,
                              const ssk_block *block)
{
    const ssk_pilot_burst *burst = &estimator->burst;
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
