/* Packet and bit error rates of one link, by simulating independent packets on several threads. The
 * result does not depend on the number of threads. */
#ifndef SSK_PHY_MEASURE_H
#define SSK_PHY_MEASURE_H

#include <ssk/core/interval.h>
#include <ssk/core/run.h>
#include <ssk/phy/link.h>

SSK_BEGIN_DECLS

/* Importance sampling draws deep fades more often, and weights them back. It serves independent
 * Rayleigh paths and a coherent least-squares receiver without Doppler, a frequency offset, an
 * interferer or a code, at SNRs up to 160 dB, and gains less as
 * the receive antennas grow past 16. */
typedef enum ssk_sampling {
    SSK_SAMPLING_AUTO, /* By importance, if a precision is asked for and errors are rare. */
    SSK_SAMPLING_PLAIN,
    SSK_SAMPLING_IMPORTANCE,
} ssk_sampling;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_sampling_names[];

typedef struct ssk_measure_config {
    ssk_link_config link;
    ssk_format format;
    size_t bytes;
    double snr_db;
    ssk_motion motion; /* Each packet meets a process of its own. */
    uint64_t seed;
    uint64_t packets; /* With a precision, the most to simulate. */
    /* If not 0, stop once the packet error rate's interval reaches no further than this share of
     * the rate to either side. */
    double precision;
    ssk_sampling sampling;
    size_t jobs;
    ssk_progress progress;
    /* One interferer, with the link's own format, length and motion, and a channel of its own. */
    bool has_interferer;
    double sir_db;            /* The wanted frame's mean power over the interferer's. */
    double interferer_offset; /* In symbols. It starts later if this is positive. */
} ssk_measure_config;

/* The 95 % intervals hold with no errors, and allow for errors bunching within a packet. */
typedef struct ssk_measurement {
    uint64_t packets;
    uint64_t packet_errors; /* As drawn, without their weights. */
    uint64_t bit_errors;
    ssk_interval per;
    ssk_interval ber; /* NaN for a code under `miesm`, which tells only which frames are lost. */
    ssk_sampling sampling; /* The one that was used. */
    bool precise;          /* The precision was reached, or none was asked for. */
    /* The mean squared error of the estimate that the detector used, over the paths and the data
     * symbols, relative to a path's mean power. It is 0 with perfect knowledge, and NaN without
     * pilots or under `abep`. */
    double mse;
    /* Its value in theory, or NaN where there is none. For the data-aided estimator, that is with
     * every first decision right. */
    double mse_theory;
} ssk_measurement;

/* 100,000 packets of 128 bytes at 20 dB, with the default link and format, on one thread. */
ssk_measure_config ssk_measure_defaults(void);

/* Simulates the packets, and gives their error rates. It fails on a config that cannot be
 * simulated, and when `progress` asks it to stop. */
ssk_status ssk_measure(const ssk_measure_config *config, ssk_measurement *measurement,
                       ssk_error *error);

SSK_END_DECLS
#endif
