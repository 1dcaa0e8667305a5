#include "waveform/modem.h"

#include "pulses/set.h"

#include <stdlib.h>

size_t ssk_default_samples_per_symbol(const ssk_format *format)
{
    return ssk_enough_samples(ssk_format_layout(format, 1).pulses);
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
    modem->key = ssk_frame_key_of(&(ssk_seed){0, 0}, 0, 0);
    SSK_TRY(ssk_codebook_init(&modem->codebook, format, nr, error));
    modem->length = length;
    modem->taps = calloc(modem->codebook.scheme.pulses * length, sizeof *modem->taps);
    if (!modem->taps) {
        return SSK_FAIL_MEMORY(error);
    }
    ssk_pulses *pulses = NULL;
    SSK_TRY(ssk_pulses_create(format->pulse, modem->codebook.scheme.pulses, &pulses, error));
    const ssk_status status = ssk_pulses_sample(pulses, length, modem->taps, error);
    ssk_pulses_destroy(pulses);
    return status;
}

void ssk_modem_free(ssk_modem *modem)
{
    free(modem->taps);
    ssk_coder_free(&modem->coder);
    ssk_codebook_free(&modem->codebook);
}

ssk_status ssk_modem_fit(ssk_modem *modem, size_t bytes, ssk_samples samples, size_t antennas,
                         ssk_layout *layout, ssk_error *error)
{
    SSK_TRY(ssk_check_bytes(bytes, error));
    *layout = ssk_layout_of(&modem->codebook.scheme, &modem->format, bytes);
    if (!samples.values) {
        return SSK_FAIL(error, SSK_INVALID, "the buffer of samples is NULL");
    }
    if (samples.antennas != antennas || samples.length < layout->symbols * modem->length) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "the frame takes %zu samples on %zu antennas, but the buffer has %zu on %zu",
            layout->symbols * modem->length, antennas, samples.length, samples.antennas);
    }
    if (modem->format.code == SSK_CODE_NONE) {
        return SSK_OK;
    }
    return ssk_coder_prepare(&modem->coder, &modem->format, &modem->codebook.scheme, bytes, error);
}
