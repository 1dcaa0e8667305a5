/* Which bits of a frame arrive wrong? Five fidelities answer behind this one interface. With a
 * code, these are the bits that the decoder gives.
 *
 * The receiver is synchronised to the wanted frame. Every other frame has a carrier phase of its
 * own, uniform. Every random draw is keyed by the seed, the two ends and the frame's
 * id, so the answer does not depend on what was asked before, and all fidelities meet the same
 * channels. */
#ifndef SSK_PHY_LINK_H
#define SSK_PHY_LINK_H

#include <ssk/core/run.h>
#include <ssk/phy/custom.h>
#include <ssk/phy/fading.h>
#include <ssk/phy/format.h>
#include <ssk/phy/waveform.h>

SSK_BEGIN_DECLS

/* In cycles per symbol. A channel is taken as constant within one symbol. */
#define SSK_MAX_DOPPLER 0.05

/* In bytes. A frame that would take more of a receiver is refused. */
#define SSK_MAX_FRAME_MEMORY ((size_t)1 << 30)

typedef enum ssk_fidelity {
    SSK_FIDELITY_ABEP,  /* Independent bit errors at the ABEP: wrong for packets in block fading. */
    SSK_FIDELITY_BLOCK, /* The exact law of `symbol`, without visiting the safe symbols. */
    SSK_FIDELITY_SYMBOL,   /* Noise and the detector, for every matched-filter output. */
    SSK_FIDELITY_WAVEFORM, /* Sampled pulses, noise on every sample, matched filters. */
    /* For a code: as `block`, but in place of the decoder, each codeword's mutual information is
     * looked up in the code's AWGN curve. A lost codeword counts as one wrong bit, its first. */
    SSK_FIDELITY_MIESM,
} ssk_fidelity;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_fidelity_names[];

/* How `block`, `symbol` and `miesm` take other frames. `abep` always takes them for noise, and
 * `waveform` never does. A foreign signal is noise to all. */
typedef enum ssk_interference {
    SSK_INTERFERENCE_EXACT,    /* Their own symbols, pilots, channels, pulses and delays. */
    SSK_INTERFERENCE_GAUSSIAN, /* Noise of the same power: the usual approximation. */
} ssk_interference;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_interference_names[];

/* How the receiver turns pilots into the channel estimate. */
typedef enum ssk_estimator {
    SSK_ESTIMATOR_LS, /* Least squares: the mean of a block's pilots, for each path. */
    /* The Wiener filter over the frame's pilots. It knows the SNR, the Doppler spectrum and the
     * paths' second moments, but neither interference nor a frequency offset. */
    SSK_ESTIMATOR_LMMSE,
    /* Decides a block with least squares, fits again to its pilots and decisions, and decides once
     * more. */
    SSK_ESTIMATOR_DATA_AIDED,
} ssk_estimator;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_estimator_names[];

/* How the receiver turns y and the channel estimate into decisions and soft values. */
typedef enum ssk_detector_type {
    SSK_DETECTOR_ML, /* Maximum likelihood, with the estimate taken for the channel. */
} ssk_detector_type;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_detector_names[];

typedef struct ssk_link_config {
    ssk_fidelity fidelity;
    size_t nr;
    /* For `waveform`. 0 chooses enough for the pulses on the air, and keeps interferers from
     * aliasing. */
    size_t samples_per_symbol;
    ssk_fading fading;
    ssk_interference interference;
    ssk_estimator estimator;
    /* What synchronisation leaves, in cycles per symbol, within SSK_MAX_DOPPLER of 0. It turns the
     * wanted frame's channel from symbol to symbol. Interferers do not turn. */
    double frequency_offset;
    ssk_detector_type detector;
    /* NULL, or the caller's own, in place of `estimator` and `detector`. */
    const ssk_custom_estimator *custom_estimator;
    const ssk_custom_detector *custom_detector;
} ssk_link_config;

/* How a channel moves. Zeroed, every block draws a new channel.
 *
 * Each end's motion has a Doppler shift, fs for the sender and fr for the receiver, and the channel
 * has the autocorrelation J0(2 pi fs t) J0(2 pi fr t) (Akki and Haber, 1986). With one end at rest,
 * that is Clarke's. */
typedef struct ssk_motion {
    bool continuous; /* The channel between two ends is one process in time. */
    double doppler;  /* The largest shift, fs + fr, in cycles per symbol. 0 freezes the channel. */
    double cycles;   /* Its integral from time 0 to the signal's start. */
    double receiver_doppler; /* fr, from 0 to `doppler`. */
    double receiver_cycles;  /* The integral of fr, which is a part of `cycles`. */
} ssk_motion;

/* Whether a least-squares estimate ages by enough to cost more than 0.2 dB within the blocks of
 * such a frame, which the `abep` fidelity does not see. `doppler` is the largest shift, in cycles
 * per symbol, and is all taken for one end's, which is the worst case. `loss_db` may be NULL; it
 * gets how far the ageing raises the noise and the estimate's error together. That is 0 for a
 * receiver that needs no estimate, and for an invalid format or size. */
bool ssk_doppler_matters(const ssk_format *format, size_t bytes, double snr_lin, double doppler,
                         double *loss_db);

/* A signal's own line of sight, in Rician fading. */
typedef struct ssk_line_of_sight {
    /* Under SSK_ANGLES_GEOMETRY, the sines of its angles from the two arrays' broadsides. */
    float departure_sin;
    float arrival_sin;
    /* In a continuous channel it turns: its phase at the signal's start, in cycles, and its own
     * Doppler shift, in cycles per symbol. */
    float cycles;
    float doppler;
} ssk_line_of_sight;

/* A transmission, as one receiver meets it. Times are in symbols from the wanted frame's start. */
typedef struct ssk_signal {
    const ssk_format *format; /* NULL for a foreign signal. */
    size_t bytes;
    double snr_lin; /* Mean received power, over the noise in a band as wide as the symbol rate. */
    double start;
    uint64_t sender;
    uint64_t id; /* Tells the sender's frames apart. */
    ssk_motion motion;

    /* A foreign signal is unfaded noise, flat between two offsets from the carrier, in units of the
     * symbol rate. If they are equal it is white, and snr_lin is its density over the noise's. */
    double length;
    double band_low;
    double band_high;

    ssk_line_of_sight line_of_sight;
} ssk_signal;

typedef struct ssk_reception {
    ssk_seed seed;
    uint64_t receiver;
    ssk_signal frame;
    const ssk_signal *interferers;
    size_t interferer_count;
    bool first_error_only; /* Stop once the frame is known to be lost. */
    uint8_t *wrong_bits;   /* NULL, or frame.bytes bytes that get a 1 for each wrong bit. */
    /* The mean power of all frames that are too weak to be listed, over the noise. It adds to the
     * noise by the share that a matched filter collects of the wanted frame's pulses, on average
     * over the delay: 2/3 for rectangular ones. */
    double background_lin;
} ssk_reception;

typedef struct ssk_outcome {
    size_t bit_errors;
    double sinr_lin; /* From mean powers at the matched filters, averaged over the frame. */
} ssk_outcome;

/* Holds work space and tables, and nothing that affects a result. Any number of receivers with the
 * same settings may share one, on one thread. */
typedef struct ssk_link ssk_link;

/* The block fidelity, 2 receive antennas, independent Rayleigh paths. */
ssk_link_config ssk_link_defaults(void);

/* Makes a link with a copy of the config, or fails and sets it to NULL. What the config points to
 * must outlive the link. */
ssk_status ssk_link_create(const ssk_link_config *config, ssk_link **link, ssk_error *error);

/* Frees a link, which may be NULL. */
void ssk_link_destroy(ssk_link *link);

/* Says in advance whether frames of this format, up to this size, can be received. */
ssk_status ssk_link_prepare(ssk_link *link, const ssk_format *format, size_t bytes,
                            ssk_error *error);

/* Simulates the reception's frame among its interferers, and gives its wrong bits and its SINR. It
 * keeps no pointer into the reception. It fails on a signal that the link cannot receive. */
ssk_status ssk_link_receive(ssk_link *link, const ssk_reception *reception, ssk_outcome *outcome,
                            ssk_error *error);

/* The outcome's SINR alone, for a frame that the receiver does not try to decode. */
ssk_status ssk_link_sinr(ssk_link *link, const ssk_reception *reception, double *sinr_lin,
                         ssk_error *error);

/* What the antennas received of the last frame under `waveform`, until the next call on the link.
 * The wanted frame has unit mean energy per data symbol. */
ssk_samples ssk_link_samples(ssk_link *link);

SSK_END_DECLS
#endif
