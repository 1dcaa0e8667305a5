/* From bytes to samples: the code, the mapper, the pilots and the pulses. */
#include "waveform/modem.h"

#include <stdlib.h>
#include <string.h>

struct ssk_transmitter {
    ssk_modem modem;
    uint32_t *words;
    size_t capacity;
};

ssk_status ssk_transmitter_create(const ssk_format *format, size_t samples_per_symbol,
                                  ssk_transmitter **transmitter, ssk_error *error)
{
    *transmitter = calloc(1, sizeof **transmitter);
    if (!*transmitter) {
        return SSK_FAIL_MEMORY(error);
    }
    const ssk_status status =
        ssk_modem_init(&(*transmitter)->modem, format, samples_per_symbol, 1, error);
    if (status != SSK_OK) {
        ssk_transmitter_destroy(*transmitter);
        *transmitter = NULL;
    }
    return status;
}

void ssk_transmitter_destroy(ssk_transmitter *transmitter)
{
    if (transmitter) {
        ssk_modem_free(&transmitter->modem);
        free(transmitter->words);
        free(transmitter);
    }
}

void ssk_transmitter_select_pilots(ssk_transmitter *transmitter, ssk_seed seed, uint64_t sender,
                                   uint64_t id)
{
    transmitter->modem.key = ssk_frame_key_of(&seed, sender, id);
}

/* Bits go out from the top of each byte. Past the end they are 0. */
static uint32_t read_label(const uint8_t *data, size_t bytes, size_t first, size_t bits)
{
    uint32_t label = 0;
    for (size_t bit = first; bit < first + bits; bit++) {
        const bool one = bit < 8 * bytes && (data[bit / 8] & (0x80U >> bit % 8));
        label = label << 1 | one;
    }
    return label;
}

ssk_status ssk_transmitter_send(ssk_transmitter *transmitter, const uint8_t *data, size_t bytes,
                                ssk_samples samples, ssk_error *error)
{
    ssk_modem *modem = &transmitter->modem;
    const ssk_scheme_params *scheme = &modem->codebook.scheme;
    ssk_layout layout;
    SSK_TRY(ssk_modem_fit(modem, bytes, samples, scheme->antennas, &layout, error));
    const size_t words = layout.data / scheme->span;
    SSK_TRY(SSK_RESERVE(transmitter->words, transmitter->capacity, words, error));
    if (modem->format.code != SSK_CODE_NONE) {
        ssk_coder_encode(&modem->coder, data, &modem->key, transmitter->words);
    } else {
        for (size_t i = 0; i < words; i++) {
            transmitter->words[i] =
                ssk_word_of(scheme, read_label(data, bytes, i * scheme->bits, scheme->bits));
        }
    }
    const ssk_frame_content content = {&modem->format, &modem->codebook, modem->key,
                                       transmitter->words};
    memset(samples.values, 0, samples.antennas * samples.length * sizeof *samples.values);
    for (size_t symbol = 0; symbol < layout.symbols; symbol++) {
        const ssk_block block = ssk_block_at(&layout, ssk_block_of(&layout, symbol));
        for (size_t i = 0; i < scheme->terms; i++) {
            const ssk_term term = ssk_frame_term(&content, &block, symbol, i);
            const double *taps = modem->taps + term.pulse * modem->length;
            ssk_sample *out =
                samples.values + term.antenna * samples.length + symbol * modem->length;
            for (size_t n = 0; n < modem->length; n++) {
                out[n].re += (float)(term.re * taps[n]);
                out[n].im += (float)(term.im * taps[n]);
            }
        }
    }
    return SSK_OK;
}
