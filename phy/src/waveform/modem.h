/* Between words and samples. The public transmitter and receiver and the waveform fidelity share
 * it. */
#ifndef SSK_MODEM_H
#define SSK_MODEM_H

#include "blocks.h"
#include "schemes/scheme.h"

#include <ssk/phy/waveform.h>

typedef struct ssk_modem {
    ssk_format format;
    ssk_shape shape;
    size_t length;    /* Samples in a symbol. 0 until the modem is ready. */
    ssk_sample *taps; /* Pulse after pulse, with each real tap in both parts. */
    float *estimate;
    float *outputs;
} ssk_modem;

/* For a zeroed or used modem, which must be freed even if this fails. */
ssk_status ssk_modem_init(ssk_modem *modem, const ssk_format *format, size_t length, size_t nr,
                          ssk_error *error);
void ssk_modem_free(ssk_modem *modem);

/* Checks that a caller's buffer holds a frame of this size on so many antennas. */
ssk_status ssk_modem_fit(const ssk_modem *modem, size_t bytes, ssk_samples samples, size_t antennas,
                         ssk_layout *layout, ssk_error *error);

/* What the antennas send in one symbol of a frame. Returns the number of terms. */
size_t ssk_frame_terms(const ssk_format *format, const ssk_shape *shape, const ssk_layout *layout,
                       const uint32_t *words, size_t symbol, ssk_term *terms);

/* Adds a pulse, times a gain, to samples. */
void ssk_add_pulse(const ssk_sample *taps, size_t count, ssk_sample gain, ssk_sample *samples);

/* Sets `estimate` from the block's received pilots. */
void ssk_modem_estimate(ssk_modem *modem, ssk_samples samples, ssk_block block);

/* Filters the word that starts at a symbol, and decides it. */
uint32_t ssk_modem_decide(ssk_modem *modem, ssk_samples samples, size_t symbol,
                          const float *estimate);

#endif
