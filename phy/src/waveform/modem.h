/* What the public transmitter and receiver share. They work one symbol at a time, and the waveform
 * fidelity's kernels are tested against them. */
#ifndef SSK_MODEM_H
#define SSK_MODEM_H

#include "frame/coder.h"
#include "frame/symbols.h"

#include <ssk/phy/waveform.h>

typedef struct ssk_modem {
    ssk_format format;
    ssk_codebook codebook;
    ssk_frame_key key;
    ssk_coder coder;
    size_t length; /* Samples in a symbol. */
    double *taps;  /* Pulse after pulse. */
} ssk_modem;

/* The samples in a symbol that hold the spectrum of so many pulses. */
static inline size_t ssk_enough_samples(size_t pulses)
{
    return SSK_MAX(16, 4 * pulses);
}

ssk_status ssk_check_sampling(size_t length, size_t nr, ssk_error *error);

/* For a zeroed modem, which must be freed even if this fails. */
ssk_status ssk_modem_init(ssk_modem *modem, const ssk_format *format, size_t length, size_t nr,
                          ssk_error *error);
void ssk_modem_free(ssk_modem *modem);

/* Checks that a caller's buffer holds a frame of this size on so many antennas, and readies the
 * coder for it. */
ssk_status ssk_modem_fit(ssk_modem *modem, size_t bytes, ssk_samples samples, size_t antennas,
                         ssk_layout *layout, ssk_error *error);

#endif
