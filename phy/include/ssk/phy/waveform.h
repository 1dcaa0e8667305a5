/* A transmitter and a receiver on complex baseband samples. The samples of a pulse have unit
 * energy, so noise of variance 1/SNR on every sample gives that SNR at the matched filter. */
#ifndef SSK_PHY_WAVEFORM_H
#define SSK_PHY_WAVEFORM_H

#include <ssk/core/run.h>
#include <ssk/phy/fading.h>
#include <ssk/phy/format.h>

SSK_BEGIN_DECLS

#define SSK_MAX_SAMPLES_PER_SYMBOL 8192
/* Of one frame, over all receive antennas. */
#define SSK_MAX_SAMPLES ((size_t)1 << 27)

typedef struct ssk_sample {
    float re;
    float im;
} ssk_sample;

/* Sample i of antenna a is values[a * length + i]. */
typedef struct ssk_samples {
    ssk_sample *values;
    size_t antennas;
    size_t length;
} ssk_samples;

/* Enough to hold the spectrum of the format's pulses: 16, or 4 for each pulse if that is more. */
size_t ssk_default_samples_per_symbol(const ssk_format *format);

typedef struct ssk_transmitter ssk_transmitter;

/* Fails if the pulses cannot be orthogonal with so few samples. */
ssk_status ssk_transmitter_create(const ssk_format *format, size_t samples_per_symbol,
                                  ssk_transmitter **transmitter, ssk_error *error);
void ssk_transmitter_destroy(ssk_transmitter *transmitter);

/* Names the frame that is sent from now on, as in ssk_reception and ssk_signal. That selects its
 * pilots under SSK_PILOTS_RANDOM, and with a code its scrambler. At first all three are 0. */
void ssk_transmitter_select_pilots(ssk_transmitter *transmitter, ssk_seed seed, uint64_t sender,
                                   uint64_t id);

/* Fills the caller's buffer, which has the layout's antennas and samples_per_symbol samples for
 * each of the layout's symbols. Bits go out from the top of each byte, and are padded with zeros.
 * With a code they are encoded, interleaved and scrambled first. */
ssk_status ssk_transmitter_send(ssk_transmitter *transmitter, const uint8_t *data, size_t bytes,
                                ssk_samples samples, ssk_error *error);

typedef struct ssk_receiver ssk_receiver;

/* Makes a receiver with `nr` antennas, for frames of this format at the transmitter's sample rate.
 */
ssk_status ssk_receiver_create(const ssk_format *format, size_t samples_per_symbol, size_t nr,
                               ssk_receiver **receiver, ssk_error *error);
void ssk_receiver_destroy(ssk_receiver *receiver);

/* As for the transmitter. */
void ssk_receiver_select_pilots(ssk_receiver *receiver, ssk_seed seed, uint64_t sender,
                                uint64_t id);

/* Decodes a frame that starts at the first sample. `channels` holds an Nr x Nt matrix for each
 * block. With pilots it gets the estimates, and may be NULL. With SSK_PERFECT it is what the
 * receiver knows. */
ssk_status ssk_receiver_decode(ssk_receiver *receiver, ssk_samples samples, ssk_complex *channels,
                               uint8_t *data, size_t bytes, ssk_error *error);

SSK_END_DECLS
#endif
