#include "waveform/modem.h"

#include "pulses/set.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

size_t ssk_default_samples_per_symbol(const ssk_format *format)
{
    return SSK_MAX(16, 4 * ssk_format_layout(format, 1).pulses);
}

ssk_status ssk_check_sampling(size_t length, size_t nr, ssk_error *error)
{
    if (length < 1 || length > SSK_MAX_SAMPLES_PER_SYMBOL || nr < 1 || nr > SSK_MAX_NR) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "samples_per_symbol must be from 1 to %d and nr from 1 to %d, not %zu and %zu",
            SSK_MAX_SAMPLES_PER_SYMBOL, SSK_MAX_NR, length, nr);
    }
    return SSK_OK;
}

ssk_status ssk_modem_init(ssk_modem *modem, const ssk_format *format, size_t length, size_t nr,
                          ssk_error *error)
{
    SSK_TRY(ssk_format_check(format, error));
    SSK_TRY(ssk_check_sampling(length, nr, error));
    modem->format = *format;
    modem->shape = ssk_shape_of(format, nr);
    modem->length = length;
    modem->taps = calloc(modem->shape.pulses * length, sizeof *modem->taps);
    modem->estimate = calloc(modem->shape.rows * modem->shape.antennas, sizeof *modem->estimate);
    modem->outputs = calloc(modem->shape.outputs, sizeof *modem->outputs);
    if (!modem->taps || !modem->estimate || !modem->outputs) {
        return SSK_FAIL_MEMORY(error);
    }
    ssk_pulses *pulses = NULL;
    SSK_TRY(ssk_pulses_create(format->pulse, modem->shape.pulses, &pulses, error));
    const ssk_status status = ssk_pulses_sample(pulses, length, modem->taps, error);
    ssk_pulses_destroy(pulses);
    return status;
}

void ssk_modem_free(ssk_modem *modem)
{
    free(modem->taps);
    free(modem->estimate);
    free(modem->outputs);
}

ssk_status ssk_modem_fit(const ssk_modem *modem, size_t bytes, ssk_samples samples, size_t antennas,
                         ssk_layout *layout, ssk_error *error)
{
    SSK_TRY(ssk_check_bytes(bytes, error));
    *layout = ssk_shape_layout(&modem->shape, &modem->format, bytes);
    if (samples.antennas != antennas || samples.length < layout->symbols * modem->length) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "the frame takes %zu samples on %zu antennas, but the buffer has %zu on %zu",
            layout->symbols * modem->length, antennas, samples.length, samples.antennas);
    }
    return SSK_OK;
}

static ssk_sample filter(const double *taps, const ssk_sample *samples, size_t count)
{
    ssk_complex sum = {0, 0};
    for (size_t n = 0; n < count; n++) {
        sum.re += taps[n] * samples[n].re;
        sum.im += taps[n] * samples[n].im;
    }
    return (ssk_sample){(float)sum.re, (float)sum.im};
}

void ssk_modem_estimate(ssk_modem *modem, ssk_samples samples, ssk_block block)
{
    const size_t nt = modem->shape.antennas;
    const size_t pilots = modem->format.pilots;
    const double scale = 1 / (sqrt(modem->format.pilot_ratio) * (double)pilots);
    for (size_t r = 0; r < samples.antennas; r++) {
        const ssk_sample *at = samples.values + r * samples.length + block.pilots * modem->length;
        for (size_t t = 0; t < nt; t++) {
            const double *taps = modem->taps + t % modem->shape.pulses * modem->length;
            ssk_complex sum = {0, 0};
            for (size_t pilot = 0; pilot < pilots; pilot++, at += modem->length) {
                const ssk_sample output = filter(taps, at, modem->length);
                sum.re += output.re;
                sum.im += output.im;
            }
            modem->estimate[2 * r * nt + t] = (float)(sum.re * scale);
            modem->estimate[(2 * r + 1) * nt + t] = (float)(sum.im * scale);
        }
    }
}

uint32_t ssk_modem_decide(ssk_modem *modem, ssk_samples samples, size_t symbol,
                          const float *estimate)
{
    const size_t length = modem->length;
    float *output = modem->outputs;
    for (size_t s = symbol; s < symbol + modem->shape.span; s++) {
        for (size_t pulse = 0; pulse < modem->shape.pulses; pulse++) {
            for (size_t r = 0; r < samples.antennas; r++, output += 2) {
                const ssk_sample value =
                    filter(modem->taps + pulse * length,
                           samples.values + r * samples.length + s * length, length);
                memcpy(output, &value, sizeof value);
            }
        }
    }
    return modem->shape.ops->decide(&modem->shape, estimate, modem->outputs);
}
