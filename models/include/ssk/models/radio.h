/* A half-duplex radio with its MAC. It owns no clock: its host tells it of packets, signals and the
 * time, and it answers through callbacks. The order of calls within one instant does not matter.
 *
 * It locks on to the first frame of at least lock_snr, and all other signals interfere. Of frames
 * that start within one symbol, or within the preamble, the strongest wins. A frame 10 dB stronger
 * takes the lock at any time. */
#ifndef SSK_MODELS_RADIO_H
#define SSK_MODELS_RADIO_H

#include <ssk/models/energy.h>
#include <ssk/models/frame.h>
#include <ssk/models/mac.h>
#include <ssk/models/presence.h>
#include <ssk/phy/link.h>

SSK_BEGIN_DECLS

#define SSK_LIGHT_M_PER_S 299792458.0

/* As lock_snr_db: -5 dB, but for a frame that is addressed to the radio or broadcast, -5 dB after
 * combining: -5 - 10 log10(nr). */
#define SSK_LOCK_SNR_AUTO (-1000.0)

#define SSK_MAX_MODES 64
/* Of a mode's name, with its end. */
#define SSK_MODE_NAME_SIZE 32

/* A format that a radio may choose for a frame. The receiver knows each frame's mode at no cost. */
typedef struct ssk_mode {
    const char *name;
    ssk_format format;
} ssk_mode;

/* How a radio chooses among its modes. Broadcasts use the first. An acknowledgement starts from
 * its sender's mode of the data frame's name, or else from the first. */
typedef enum ssk_adaptation {
    SSK_ADAPTATION_NONE,     /* Always the first. */
    SSK_ADAPTATION_IDEAL,    /* From the link's mean SNR and Doppler shift; see adaptation.h. */
    SSK_ADAPTATION_MINSTREL, /* From the acknowledgements of each neighbour. */
} ssk_adaptation;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_adaptation_names[];

/* The settings of a radio beside its format; <ssk/core/settings.h> says how to read a row. */
/* clang-format off */
#define SSK_RADIO_SETTINGS(ROW) \
    ROW(size_t, nr, "nr", "2", "Receive antennas", RANGE(NONE, 1, SSK_MAX_NR), \
        .of_receiver = true) \
    ROW(ssk_estimator, estimator, "estimator", "ls", \
        "Least squares, a Wiener filter, or a second fit to the decided data", \
        .choices = ssk_estimator_names, .of_receiver = true, \
        .needs = SSK_NEEDS_RECEIVER | SSK_NEEDS_ESTIMATES) \
    ROW(ssk_detector_type, detector, "detector", NULL, \
        "Maximum likelihood; a program may register others, and estimators too", \
        .choices = ssk_detector_names, .of_receiver = true, .scope = SSK_SCOPE_NETWORK, \
        .needs = SSK_NEEDS_RECEIVER) \
    ROW(double, frequency_offset_hz, "frequency_offset", "0Hz", \
        "What synchronisation leaves at this receiver", RANGE(HERTZ, -5e7, 5e7), \
        .of_receiver = true, .needs = SSK_NEEDS_RECEIVER, \
        .phrase = "a residual frequency offset of") \
    ROW(double, symbol_rate_hz, "symbol_rate", "1MHz", \
        "Symbols per second, the same for all nodes", RANGE(HERTZ, 1, 1e9), .shared = true, \
        .scope = SSK_SCOPE_SIMULATION) \
    ROW(double, frequency_hz, "frequency", "2.4GHz", "Carrier, the same for all nodes", \
        RANGE(HERTZ, 1e3, 1e15), .shared = true, .scope = SSK_SCOPE_NETWORK, \
        .needs = SSK_NEEDS_WAVELENGTH) \
    ROW(double, tx_power_dbm, "tx_power", "0dBm", "Power of a data symbol", RANGE(DBM, -200, 200), \
        .scope = SSK_SCOPE_NETWORK, .needs = SSK_NEEDS_TRANSMITTER) \
    ROW(bool, fixed_mean_power, "fixed_mean_power", "false", \
        "Take tx_power and snr as each frame's mean, pilots included", .scope = SSK_SCOPE_NETWORK, \
        .needs = SSK_NEEDS_PILOTS) \
    ROW(double, noise_figure_db, "noise_figure", "7dB", "Receiver noise above kT at 290 K", \
        RANGE(DB, 0, 200), .scope = SSK_SCOPE_NETWORK, \
        .needs = SSK_NEEDS_RECEIVER | SSK_NEEDS_LINK_BUDGET) \
    ROW(double, lock_snr_db, "lock_snr", "auto", \
        "Weakest frame that a receiver locks on to, by mean SNR; auto is -5 dB, after combining " \
        "for frames that are meant for it", \
        RANGE(DB, -300, 300), .words = {{"auto", SSK_LOCK_SNR_AUTO}}, .scope = SSK_SCOPE_NETWORK, \
        .needs = SSK_NEEDS_RECEIVER, .phrase = "a lock on frames from a mean SNR of") \
    ROW(double, sense_snr_db, "sense_snr", "0dB", "Summed mean power at which the medium is busy", \
        RANGE(DB, -300, 300), .scope = SSK_SCOPE_NETWORK, .needs = SSK_NEEDS_CARRIER_SENSE, \
        .phrase = "carrier sense from a mean SNR of") \
    ROW(bool, capture, "capture", "true", \
        "If false, any overlap with a signal of lock_snr destroys a frame", \
        .scope = SSK_SCOPE_NETWORK, .needs = SSK_NEEDS_RECEIVER) \
    ROW(ssk_fidelity, fidelity, "fidelity", "block", \
        "How reception is simulated; miesm is block without a code", .choices = ssk_fidelity_names, \
        .of_receiver = true, .scope = SSK_SCOPE_SIMULATION, .needs = SSK_NEEDS_RECEIVER) \
    ROW(ssk_interference, interference, "interference", "exact", \
        "Other frames as they are, or as noise", .choices = ssk_interference_names, \
        .chooser = "fidelity", .only = ~(ONLY(SSK_FIDELITY_ABEP) | ONLY(SSK_FIDELITY_WAVEFORM)), \
        .of_receiver = true, .scope = SSK_SCOPE_SIMULATION, .needs = SSK_NEEDS_RECEIVER) \
    ROW(size_t, samples_per_symbol, "samples_per_symbol", "auto", \
        "Of a waveform; auto is 16, or 4 a pulse if that is more", \
        RANGE(NONE, 1, SSK_MAX_SAMPLES_PER_SYMBOL), .words = {{"auto", 0}}, \
        .chooser = "fidelity", .only = ONLY(SSK_FIDELITY_WAVEFORM), .of_receiver = true, \
        .scope = SSK_SCOPE_SIMULATION, .needs = SSK_NEEDS_RECEIVER) \
    ROW(ssk_adaptation, adaptation, "adaptation", "ideal", \
        "How a mode is chosen: the first; by the link's SNR; by acknowledgements", \
        .choices = ssk_adaptation_names, .scope = SSK_SCOPE_NETWORK, \
        .needs = SSK_NEEDS_MODES | SSK_NEEDS_DATA | SSK_NEEDS_UNICAST | SSK_NEEDS_FEEDBACK)
/* clang-format on */

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is that of the manual. */
typedef struct ssk_radio_config {
    ssk_format format; /* Of all its frames, unless it has modes. */
    SSK_RADIO_SETTINGS(SSK_MEMBER)
    /* NULL, or the caller's list, which must outlive the radio. The first is the most robust. */
    const ssk_mode *modes;
    size_t mode_count;
    ssk_power power;
    /* NULL, or the caller's own, in place of `estimator` and `detector`. */
    const ssk_custom_estimator *custom_estimator;
    const ssk_custom_detector *custom_detector;
} ssk_radio_config;

/* The default format on 2 receive antennas, at 1 Msymbol/s, 2.4 GHz and 0 dBm. */
ssk_radio_config ssk_radio_defaults(void);

/* Fails, with the key at fault, unless a radio can be made from this config. */
ssk_status ssk_radio_check(const ssk_radio_config *config, ssk_error *error);

/* kT F times the symbol rate, at 290 K. */
double ssk_radio_noise_dbm(const ssk_radio_config *config);

/* The settings of the link that such a radio receives with. */
ssk_link_config ssk_radio_link(const ssk_radio_config *config, const ssk_fading *fading);

/* Of a data frame with so many bytes on the air, in the slowest mode that may carry it.
 * SSK_NEVER_NS if no such frame can be sent. */
int64_t ssk_radio_airtime_ns(const ssk_radio_config *config, size_t bytes);

/* Callbacks may call ssk_radio_send, ssk_radio_hear, ssk_radio_change and ssk_radio_set_timeout, on
 * any radio. Only the first two callbacks are required. */
typedef struct ssk_radio_host {
    void *context;
    /* Call ssk_radio_wake then. It replaces the earlier request, and SSK_NEVER_NS cancels that. */
    void (*set_timer)(void *context, int64_t time_ns);
    /* The frame starts now. */
    void (*transmit)(void *context, const ssk_frame *frame);
    /* A frame for this radio has ended: data or acknowledgement, lost or not. A broadcast below
     * lock_snr goes unnoticed. */
    void (*judge)(void *context, const ssk_frame *frame, ssk_verdict verdict, double sinr_lin);
    /* A packet has arrived for the first time. */
    void (*deliver)(void *context, const ssk_frame *frame, double sinr_lin);
    /* Called once for every packet given to ssk_radio_send. */
    void (*depart)(void *context, const ssk_packet *packet, ssk_departure departure);
    /* A host with this callback need only report frames for this radio as they are sent. It reports
     * other signals when asked here: those that last beyond `since_ns`, and the unbroken chain of
     * overlapping frames of at least lock_snr before them, with the like frames that overlap it. */
    void (*catch_up)(void *context, int64_t since_ns);
    /* Called after each frame that it judges, as many may end at once. A failure ends the call into
     * the radio with that status. */
    ssk_status (*poll)(void *context, ssk_error *error);
    /* Needed for SSK_ADAPTATION_IDEAL: the place of the mode for a frame of so many bytes, now. */
    ssk_status (*choose_mode)(void *context, uint64_t to, size_t bytes, size_t *mode,
                              ssk_error *error);
    /* For a host that leaves weak frames out: their mean sum during a frame that has just ended,
     * over the noise. On average, `known_frames` of those that it did report overlapped that one.
     */
    ssk_status (*background)(void *context, const ssk_frame *frame, double known_frames,
                             double *background_lin, ssk_error *error);
} ssk_radio_host;

typedef struct ssk_radio_setup {
    ssk_radio_config radio;
    ssk_mac_config mac; /* Where it is incomplete, all radios are taken to be like this one. */
    ssk_radio_host host;
    ssk_link *link;   /* Made from ssk_radio_link. The caller's, and may be shared on one thread. */
    ssk_seed seed;    /* The same for all radios of a run. */
    uint64_t address; /* Unique. It also keys the radio's random draws. */
    ssk_presence presence; /* While it is absent, the radio acts as if switched off. */
    /* With the host's `background`: frames of at most this mean SNR are a part of that sum. So one
     * that the radio is told of as its addressee does not interfere a second time. */
    double background_below_lin;
    /* NULL, or for each mode, the timeout in the place of the MAC's. It must outlive the radio. */
    const int64_t *mode_timeouts_ns;
    /* `judge` gets NaN for the SINR of a frame that is lost before the PHY. In a crowd, that SINR
     * would be most of the work. */
    bool omits_sinr_without_lock;
} ssk_radio_setup;

typedef struct ssk_radio ssk_radio;

/* Copies the setup, and gives a radio that is switched on at time 0. */
ssk_status ssk_radio_create(const ssk_radio_setup *setup, ssk_radio **radio, ssk_error *error);
/* Takes NULL too. */
void ssk_radio_destroy(ssk_radio *radio);

/* In all of these `now_ns` is at least 0, and never less than in the call before. */

/* Queues a packet. The host learns of its fate through `depart`. */
ssk_status ssk_radio_send(ssk_radio *radio, int64_t now_ns, const ssk_packet *packet,
                          ssk_error *error);
/* Reports a signal, once, and outside `catch_up` no later than its start. */
ssk_status ssk_radio_hear(ssk_radio *radio, int64_t now_ns, const ssk_arrival *arrival,
                          ssk_error *error);
/* The host calls this at the time that `set_timer` asked for. */
ssk_status ssk_radio_wake(ssk_radio *radio, int64_t now_ns, ssk_error *error);
/* Makes the radio call `catch_up` now, and forget the signals that it needs no longer. A host with
 * that callback does this when it can keep no more signals, or has reported many. */
ssk_status ssk_radio_catch_up(ssk_radio *radio, int64_t now_ns, ssk_error *error);
/* Switching off empties the queue. A frame on the air is finished. */
ssk_status ssk_radio_switch(ssk_radio *radio, int64_t now_ns, bool on, ssk_error *error);

/* Gives a running radio the config's tx_power_dbm, fixed_mean_power, and its format or its modes'
 * formats. All else in the config must be as it was, and the modes' names too; their list is
 * copied.
 *
 * The change holds from the next frame, be it a retry or an acknowledgement. A frame that is on the
 * air, or that the radio is turning round for, keeps its format and power. Slots stay as they are:
 * if the radio's longest frame and its acknowledgement would outgrow one, nothing is changed.
 *
 * A timeout that the setup left at 0 grows with the radio's own acknowledgements. Those who send to
 * this radio wait for them too: see ssk_radio_set_timeout. */
ssk_status ssk_radio_change(ssk_radio *radio, const ssk_radio_config *config, ssk_error *error);

/* Sets the wait for an acknowledgement, as ack_timeout_ns, in all modes. A wait that has begun may
 * grow, but does not shrink. */
ssk_status ssk_radio_set_timeout(ssk_radio *radio, int64_t timeout_ns, ssk_error *error);

SSK_END_DECLS
#endif
