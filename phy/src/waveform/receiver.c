#include "link/tally.h"
#include "waveform/modem.h"

#include <stdlib.h>
#include <string.h>

struct ssk_receiver {
    ssk_modem modem;
};

ssk_status ssk_receiver_create(const ssk_format *format, size_t samples_per_symbol, size_t nr,
                               ssk_receiver **receiver, ssk_error *error)
{
    *receiver = calloc(1, sizeof **receiver);
    if (!*receiver) {
        return SSK_FAIL_MEMORY(error);
    }
    const ssk_status status =
        ssk_modem_init(&(*receiver)->modem, format, samples_per_symbol, nr, error);
    if (status != SSK_OK) {
        ssk_receiver_destroy(*receiver);
        *receiver = NULL;
    }
    return status;
}

void ssk_receiver_destroy(ssk_receiver *receiver)
{
    if (receiver) {
        ssk_modem_free(&receiver->modem);
        free(receiver);
    }
}

/* Takes the caller's channel as the estimate, or gives the caller the estimate. */
static void exchange(ssk_modem *modem, ssk_complex *channel)
{
    const size_t nt = modem->shape.antennas;
    for (size_t path = 0; path < modem->shape.rows / 2 * nt; path++) {
        float *re = modem->estimate + path / nt * nt + path;
        if (!ssk_format_estimates(&modem->format)) {
            re[0] = (float)channel[path].re;
            re[nt] = (float)channel[path].im;
        } else {
            channel[path] = (ssk_complex){re[0], re[nt]};
        }
    }
}

ssk_status ssk_receiver_decode(ssk_receiver *receiver, ssk_samples samples, ssk_complex *channels,
                               uint8_t *data, size_t bytes, ssk_error *error)
{
    ssk_modem *modem = &receiver->modem;
    const ssk_shape *shape = &modem->shape;
    ssk_layout layout;
    SSK_TRY(ssk_modem_fit(modem, bytes, samples, shape->rows / 2, &layout, error));
    if (!ssk_format_estimates(&modem->format) && !channels) {
        return SSK_FAIL(error, SSK_INVALID,
                        "without pilots, the receiver must be given the channels");
    }
    /* The data are the bits that differ from a frame of zeros. */
    memset(data, 0, bytes);
    ssk_tally tally = {.bits = 8 * bytes, .marks = data};
    for (size_t index = 0, word = 0; index < layout.blocks; index++) {
        const ssk_block block = ssk_block_at(&layout, index);
        if (ssk_format_estimates(&modem->format)) {
            ssk_modem_estimate(modem, samples, block);
        }
        if (channels) {
            exchange(modem, channels + index * samples.antennas * shape->antennas);
        }
        for (size_t symbol = block.data; symbol < block.end; symbol += shape->span) {
            ssk_tally_word(&tally, shape, word++, 0,
                           ssk_modem_decide(modem, samples, symbol, modem->estimate));
        }
    }
    return SSK_OK;
}
