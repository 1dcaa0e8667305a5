#include "waveform/delayed_pulses.h"

#include "pulses/set.h"

#include <stdlib.h>
#include <string.h>

static void set_parts(ssk_delayed_pulses *delayed, size_t head_from, size_t tail_to)
{
    const float *tail = delayed->taps + delayed->length * delayed->count;
    delayed->head =
        (ssk_pulse_part){delayed->taps + head_from * delayed->count, head_from, delayed->length};
    delayed->tail = (ssk_pulse_part){delayed->delay > 0 ? tail : NULL, 0, tail_to};
}

ssk_status ssk_delayed_pulses_sample(ssk_delayed_pulses *delayed, ssk_pulses *pulses, size_t length,
                                     double delay, ssk_error *error)
{
    const size_t count = pulses->count;
    SSK_TRY(SSK_RESERVE(delayed->values, delayed->value_capacity, count * (length + 1), error));
    SSK_TRY(
        SSK_RESERVE(delayed->taps, delayed->tap_capacity, 2 * length * count + SSK_PADDING, error));
    delayed->count = count;
    delayed->length = length;
    delayed->delay = delay;
    const size_t first = SSK_MIN((size_t)(delay * (double)length), length - 1);
    ssk_pulses_sample_late(pulses, length, delay * (double)length - (double)first, delayed->values);
    memset(delayed->taps, 0, 2 * length * count * sizeof *delayed->taps);
    for (size_t n = 0; n <= length; n++) {
        for (size_t k = 0; k < count; k++) {
            delayed->taps[(first + n) * count + k] = (float)delayed->values[k * (length + 1) + n];
        }
    }
    set_parts(delayed, first, first + 1);
    return SSK_OK;
}

/* v_q += w_p (integral of w_p v_q - sum of w_p v_q), for each filter p and over one symbol. */
static void correct_symbol(const ssk_delayed_pulses *delayed, ssk_taps filters, float *integrals,
                           float *taps)
{
    const size_t count = delayed->count;
    for (size_t p = 0; p < filters.pulses; p++) {
        float *missing = integrals + p * count;
        for (size_t n = 0; n < delayed->length; n++) {
            for (size_t q = 0; q < count; q++) {
                missing[q] -= filters.values[n * filters.pulses + p] * taps[n * count + q];
            }
        }
        for (size_t n = 0; n < delayed->length; n++) {
            for (size_t q = 0; q < count; q++) {
                taps[n * count + q] += filters.values[n * filters.pulses + p] * missing[q];
            }
        }
    }
}

ssk_status ssk_delayed_pulses_remove_aliasing(ssk_delayed_pulses *delayed, ssk_taps filters,
                                              ssk_cross_correlation *correlation, ssk_error *error)
{
    const size_t pairs = filters.pulses * delayed->count;
    SSK_TRY(SSK_RESERVE(delayed->correlations, delayed->correlation_capacity, 2 * pairs, error));
    ssk_cross_correlation_at(correlation, delayed->delay, delayed->correlations);
    correct_symbol(delayed, filters, delayed->correlations, delayed->taps);
    correct_symbol(delayed, filters, delayed->correlations + pairs,
                   delayed->taps + delayed->length * delayed->count);
    set_parts(delayed, 0, delayed->length);
    return SSK_OK;
}

void ssk_delayed_pulses_free(ssk_delayed_pulses *delayed)
{
    free(delayed->taps);
    free(delayed->values);
    free(delayed->correlations);
}
