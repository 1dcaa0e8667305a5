/* What the plan and the engines ask of a radio and of its MAC. */
#ifndef SSK_MODELS_RADIO_QUERIES_H
#define SSK_MODELS_RADIO_QUERIES_H

#include <ssk/models/radio.h>
#include <ssk/phy/format_queries.h>

SSK_BEGIN_DECLS

/* What the rest of a network needs to know of its protocol. */
typedef struct ssk_mac_properties {
    /* It senses the carrier, and backs off before a packet's first attempt too. Its slot is only
     * the unit of that backoff, and its frames start a turnaround after the backoff ends. */
    bool senses;
    bool slotted; /* Frames start only where a slot does. */
    /* Each sender owns one slot of a repeating round. So no frames meet, and nobody backs off. */
    bool takes_turns;
} ssk_mac_properties;

/* Those of the config's type. All are false for one that does not exist. */
ssk_mac_properties ssk_mac_properties_of(const ssk_mac_config *mac);

/* The longest times among radios that share a medium. */
typedef struct ssk_mac_extremes {
    int64_t symbol_ns;
    int64_t frame_ns;
    int64_t ack_ns;
    int64_t hop_ns; /* The delay to an addressee: at most max_delay_ns. */
} ssk_mac_extremes;

/* Fills in the slot and the timeout. A CSMA slot is two turnarounds, and at least a symbol. Any
 * other holds the frame, the turnaround and acknowledgement if there are any, and twice
 * max_delay_ns. Fails if a given slot of a slotted protocol cannot hold the frame and its
 * acknowledgement. */
ssk_status ssk_mac_complete(ssk_mac_config *mac, const ssk_mac_extremes *longest, ssk_error *error);

/* Whether two radios agree in every setting, and in their modes. */
bool ssk_radio_equal(const ssk_radio_config *a, const ssk_radio_config *b);

/* A radio without modes has one format, its own. */
static inline size_t ssk_radio_format_count(const ssk_radio_config *config)
{
    return config->mode_count > 0 ? config->mode_count : 1;
}

static inline const ssk_format *ssk_radio_format_at(const ssk_radio_config *config, size_t mode)
{
    return config->mode_count > 0 ? &config->modes[mode].format : &config->format;
}

/* The first so many of those formats may carry its data. */
static inline size_t ssk_radio_data_format_count(const ssk_radio_config *config)
{
    return config->adaptation == SSK_ADAPTATION_NONE ? 1 : ssk_radio_format_count(config);
}

/* The most transmit antennas that any of its formats uses. */
size_t ssk_radio_most_nt(const ssk_radio_config *config);

/* The energy of its formats' strongest symbols, over that of a data symbol. It is at least 1. */
double ssk_radio_peak_ratio(const ssk_radio_config *config);

/* The least mean SNR at one antenna of a frame that it locks on to. */
double ssk_radio_lock_snr_db(const ssk_radio_config *config, bool meant_for_it);

/* Whether two radios in one fading may share a link. */
bool ssk_radios_receive_alike(const ssk_radio_config *a, const ssk_radio_config *b);

/* As ssk_radio_airtime_ns, for the longest acknowledgement that the addressee gives the sender.
 *
 * An acknowledgement has its own radio's format, made as robust as the frame that it answers. If
 * either is coded, it takes `conv` at 1/2. Its pilots have no less energy, and come no less often.
 * It takes fewer points, and then fewer antennas, until a symbol carries no more bits. */
int64_t ssk_radio_ack_airtime_between_ns(const ssk_radio_config *sender,
                                         const ssk_radio_config *addressee, size_t bytes);

/* The longest times among radios that are all like this valid one. */
ssk_mac_extremes ssk_radio_extremes(const ssk_radio_config *config, const ssk_mac_config *mac);

/* As it is now, with its MAC completed. It is valid until the next change. */
const ssk_radio_setup *ssk_radio_get_setup(const ssk_radio *radio);

size_t ssk_radio_queue_length(const ssk_radio *radio);

SSK_END_DECLS
#endif
