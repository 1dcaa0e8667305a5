#include "waveform/modem.h"

#include "pulses/set.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Two samples. The width is the same on every processor, and so is the order of the sums. */
typedef float pair __attribute__((vector_size(16)));

size_t ssk_default_samples_per_symbol(const ssk_format *format)
{
    return SSK_MAX(16, 4 * ssk_format_layout(format, 1).pulses);
}

static ssk_status make_taps(ssk_modem *modem, size_t length, ssk_error *error)
{
    const size_t count = modem->shape.pulses * length;
    ssk_pulses *pulses = NULL;
    SSK_TRY(ssk_pulses_create(modem->format.pulse, modem->shape.pulses, &pulses, error));
    double *taps = calloc(count, sizeof *taps);
    modem->taps = calloc(count, sizeof *modem->taps);
    const ssk_status status = taps && modem->taps ? ssk_pulses_sample(pulses, length, taps, error)
                                                  : SSK_FAIL_MEMORY(error);
    for (size_t i = 0; i < count && status == SSK_OK; i++) {
        modem->taps[i] = (ssk_sample){(float)taps[i], (float)taps[i]};
    }
    free(taps);
    ssk_pulses_destroy(pulses);
    return status;
}

ssk_status ssk_modem_init(ssk_modem *modem, const ssk_format *format, size_t length, size_t nr,
                          ssk_error *error)
{
    ssk_modem_free(modem);
    SSK_TRY(ssk_format_check(format, error));
    if (length < 1 || length > SSK_MAX_SAMPLES_PER_SYMBOL || nr < 1 || nr > SSK_MAX_NR) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "samples_per_symbol must be from 1 to %d and nr from 1 to %d, not %zu and %zu",
            SSK_MAX_SAMPLES_PER_SYMBOL, SSK_MAX_NR, length, nr);
    }
    modem->format = *format;
    modem->shape = ssk_shape_of(format, nr);
    modem->estimate = calloc(modem->shape.rows * modem->shape.antennas, sizeof *modem->estimate);
    modem->outputs = calloc(modem->shape.outputs, sizeof *modem->outputs);
    if (!modem->estimate || !modem->outputs) {
        return SSK_FAIL_MEMORY(error);
    }
    SSK_TRY(make_taps(modem, length, error));
    modem->length = length;
    return SSK_OK;
}

void ssk_modem_free(ssk_modem *modem)
{
    free(modem->taps);
    free(modem->estimate);
    free(modem->outputs);
    *modem = (ssk_modem){0};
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

static size_t sound(const ssk_shape *shape, size_t antenna, double energy, ssk_term *terms)
{
    terms[0] = (ssk_term){.pulse = (uint32_t)(antenna % shape->pulses),
                          .antenna = (uint32_t)antenna,
                          .re = (float)sqrt(energy)};
    return 1;
}

size_t ssk_frame_terms(const ssk_format *format, const ssk_shape *shape, const ssk_layout *layout,
                       const uint32_t *words, size_t symbol, ssk_term *terms)
{
    const ssk_block block = ssk_block_at(layout, ssk_block_of(layout, symbol));
    if (symbol < layout->preamble) {
        return sound(shape, symbol % shape->antennas, 1, terms);
    }
    if (symbol < block.data) {
        return sound(shape, (symbol - block.pilots) / format->pilots, format->pilot_ratio, terms);
    }
    const size_t place = block.earlier + symbol - block.data;
    if (shape->span == 1) {
        return shape->ops->encode(shape, words[place], terms);
    }
    const size_t all = shape->ops->encode(shape, words[place / shape->span], terms);
    size_t count = 0;
    for (size_t i = 0; i < all; i++) {
        if (terms[i].symbol == place % shape->span) {
            terms[count++] = terms[i];
        }
    }
    return count;
}

static pair load(const ssk_sample *from)
{
    pair value;
    memcpy(&value, from, sizeof value);
    return value;
}

void ssk_add_pulse(const ssk_sample *taps, size_t count, ssk_sample gain, ssk_sample *samples)
{
    const pair gains = {gain.re, gain.im, gain.re, gain.im};
    size_t i = 0;
    for (; i + 2 <= count; i += 2) {
        const pair sum = load(samples + i) + gains * load(taps + i);
        memcpy(samples + i, &sum, sizeof sum);
    }
    if (i < count) {
        samples[i].re += gain.re * taps[i].re;
        samples[i].im += gain.im * taps[i].im;
    }
}

static inline ssk_sample filter(const ssk_sample *taps, const ssk_sample *samples, size_t count)
{
    pair even = {0};
    pair odd = {0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        even += load(taps + i) * load(samples + i);
        odd += load(taps + i + 2) * load(samples + i + 2);
    }
    even += odd;
    ssk_sample sum = {even[0] + even[2], even[1] + even[3]};
    for (; i < count; i++) {
        sum.re += taps[i].re * samples[i].re;
        sum.im += taps[i].im * samples[i].im;
    }
    return sum;
}

void ssk_modem_estimate(ssk_modem *modem, ssk_samples samples, ssk_block block)
{
    const size_t nt = modem->shape.antennas;
    const size_t pilots = modem->format.pilots;
    const double scale = 1 / (sqrt(modem->format.pilot_ratio) * (double)pilots);
    for (size_t r = 0; r < samples.antennas; r++) {
        const ssk_sample *at = samples.values + r * samples.length + block.pilots * modem->length;
        for (size_t t = 0; t < nt; t++) {
            const ssk_sample *taps = modem->taps + t % modem->shape.pulses * modem->length;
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
