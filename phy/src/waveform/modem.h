/* Between words and samples, one symbol at a time, for the public transmitter and receiver. The
 * waveform fidelity's kernels are tested against it. */
#ifndef SSK_MODEM_H
#define SSK_MODEM_H

#include "blocks.h"
#include "schemes/scheme.h"

#include <ssk/phy/waveform.h>

#include <math.h>

typedef struct ssk_modem {
    ssk_format format;
    ssk_shape shape;
    size_t length; /* Samples in a symbol. */
    double *taps;  /* Pulse after pulse. */
    float *estimate;
    float *outputs;
} ssk_modem;

ssk_status ssk_check_sampling(size_t length, size_t nr, ssk_error *error);

/* For a zeroed modem, which must be freed even if this fails. */
ssk_status ssk_modem_init(ssk_modem *modem, const ssk_format *format, size_t length, size_t nr,
                          ssk_error *error);
void ssk_modem_free(ssk_modem *modem);

/* Checks that a caller's buffer holds a frame of this size on so many antennas. */
ssk_status ssk_modem_fit(const ssk_modem *modem, size_t bytes, ssk_samples samples, size_t antennas,
                         ssk_layout *layout, ssk_error *error);

/* What the antennas send in one symbol of a frame, which lies in this block. Returns the number of
 * terms. */
static inline size_t ssk_frame_terms(const ssk_format *format, const ssk_shape *shape,
                                     const ssk_block *block, const uint32_t *words, size_t symbol,
                                     ssk_term *terms)
{
    if (symbol < block->data) {
        const bool preamble = symbol < block->pilots;
        const size_t antenna =
            preamble ? symbol % shape->antennas : (symbol - block->pilots) / format->pilots;
        terms[0] = (ssk_term){.pulse = (uint32_t)(antenna % shape->pulses),
                              .antenna = (uint32_t)antenna,
                              .re = preamble ? 1 : (float)sqrt(format->pilot_ratio)};
        return 1;
    }
    const size_t place = block->earlier + symbol - block->data;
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

/* Sets `estimate` from the block's received pilots. */
void ssk_modem_estimate(ssk_modem *modem, ssk_samples samples, ssk_block block);

/* Filters the word that starts at a symbol, and decides it. */
uint32_t ssk_modem_decide(ssk_modem *modem, ssk_samples samples, size_t symbol,
                          const float *estimate);

#endif
