/* Medium access. Every protocol sends one packet at a time, and waits for its acknowledgement. */
#ifndef SSK_MODELS_MAC_H
#define SSK_MODELS_MAC_H

#include <ssk/core/error.h>

SSK_BEGIN_DECLS

#define SSK_MAX_RETRIES 1000
#define SSK_MAX_BACKOFF 1048576
#define SSK_MAX_QUEUE 10000000

/* Each protocol's enumerator, its name, and its definition in models/src/mac/. */
#define SSK_MAC_LIST(LINE)                                                                         \
    LINE(SSK_MAC_ALOHA, "aloha", ssk_mac_aloha)                                                    \
    LINE(SSK_MAC_SLOTTED_ALOHA, "slotted-aloha", ssk_mac_slotted_aloha)                            \
    LINE(SSK_MAC_CSMA, "csma", ssk_mac_csma)                                                       \
    LINE(SSK_MAC_TDMA, "tdma", ssk_mac_tdma)

#define SSK_MAC_ENUMERATOR(type, name, protocol) type,
typedef enum ssk_mac_type {
    SSK_MAC_LIST(SSK_MAC_ENUMERATOR) SSK_MAC_TYPE_COUNT
} ssk_mac_type;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_mac_names[];

typedef struct ssk_mac_config {
    ssk_mac_type type;
    size_t retries; /* 0: no acknowledgements. */
    size_t header_bytes;
    size_t ack_bytes;
    int64_t turnaround_ns;
    size_t backoff_min; /* The first window, in slots. It doubles on each retry, */
    size_t backoff_max; /* up to this. */
    size_t queue;       /* Packets held, the one being sent included. */

    /* 0 leaves these two to ssk_mac_complete. */
    int64_t slot_ns;
    int64_t ack_timeout_ns; /* From the end of the data frame. */

    size_t max_payload_bytes;
    int64_t max_delay_ns; /* Of a signal between any two radios. */
    size_t tdma_slots;
    size_t tdma_slot; /* This radio's, from 0. */
} ssk_mac_config;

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

/* CSMA with 3 retries, for payloads of up to 1500 bytes over up to 1 km. */
ssk_mac_config ssk_mac_defaults(void);

ssk_status ssk_mac_check(const ssk_mac_config *mac, ssk_error *error);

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

SSK_END_DECLS
#endif
