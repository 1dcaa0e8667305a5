/* Medium access. Every protocol sends one packet at a time, and waits for its acknowledgement. */
#ifndef SSK_MODELS_MAC_H
#define SSK_MODELS_MAC_H

#include <ssk/core/error.h>
#include <ssk/core/settings.h>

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

/* The members of ssk_mac_config; <ssk/core/settings.h> says how to read a row. A slot or a timeout
 * of 0 is worked out from the radios. */
/* clang-format off */
#define SSK_MAC_SETTINGS(ROW) \
    ROW(ssk_mac_type, type, "type", "csma", "Protocol", .choices = ssk_mac_names, \
        .attribute = "Mac") \
    ROW(size_t, retries, "retries", "3", "Further attempts; 0 means no acknowledgements", \
        RANGE(NONE, 0, SSK_MAX_RETRIES), .needs = SSK_NEEDS_UNICAST) \
    ROW(size_t, header_bytes, "header", "8B", "Added to every data frame", RANGE(BYTE, 0, 65536), \
        .attribute = "HeaderBytes", .phrase = "headers of") \
    ROW(size_t, ack_bytes, "ack", "4B", "Size of an acknowledgement", RANGE(BYTE, 1, 65536), \
        .needs = SSK_NEEDS_ACKS, .attribute = "AckBytes", .phrase = "acknowledgements of") \
    ROW(int64_t, turnaround_ns, "turnaround", "10us", "From receiving to sending", \
        RANGE(SECOND, 0, 100), .phrase = "a turnaround of") \
    ROW(int64_t, slot_ns, "slot", "auto", \
        "Auto is two turnarounds for csma, and else the longest exchange", \
        RANGE(SECOND, 1e-9, 1000), .words = {{"auto", 0}}, .phrase = "slots of")

#define SSK_BACKOFF_SETTINGS(ROW) \
    ROW(size_t, backoff_min, "min", "16", "First window, in slots", \
        RANGE(NONE, 1, SSK_MAX_BACKOFF), .attribute = "BackoffMin", \
        .phrase = "a first backoff window of") \
    ROW(size_t, backoff_max, "max", "1024", "The window doubles on each retry, up to this", \
        RANGE(NONE, 1, SSK_MAX_BACKOFF), .attribute = "BackoffMax", \
        .phrase = "a largest backoff window of")

#define SSK_QUEUE_SETTINGS(ROW) \
    ROW(size_t, queue, "queue", "64", "Packets that a node holds, the one being sent included", \
        RANGE(NONE, 1, SSK_MAX_QUEUE), .attribute = "QueueSize", .phrase = "a queue size of")

/* A scenario has no keys for these, as its plan works them out. */
#define SSK_PLANNED_MAC_SETTINGS(ROW) \
    ROW(int64_t, ack_timeout_ns, "ack_timeout", "auto", \
        "From the end of the data frame; auto follows from the radios on the medium", \
        RANGE(SECOND, 1e-9, 1000), .words = {{"auto", 0}}) \
    ROW(size_t, max_payload_bytes, "max_payload", "1500B", "Largest packet", \
        RANGE(BYTE, 1, SSK_MAX_BYTES), .attribute = "Mtu") \
    ROW(int64_t, max_delay_ns, "max_delay", "3336ns", \
        "Longest propagation delay between two radios, which a slot allows for", \
        RANGE(SECOND, 0, 1000)) \
    ROW(size_t, tdma_slots, "tdma_slots", "1", \
        "In a round; in ns-3, 0 is one for each radio, in order", RANGE(NONE, 1, SSK_MAX_BACKOFF)) \
    ROW(size_t, tdma_slot, "tdma_slot", "0", "This radio's slot of the round, from 0", \
        RANGE(NONE, 0, SSK_MAX_BACKOFF - 1))
/* clang-format on */

typedef struct ssk_mac_config {
    SSK_MAC_SETTINGS(SSK_MEMBER)
    SSK_BACKOFF_SETTINGS(SSK_MEMBER)
    SSK_QUEUE_SETTINGS(SSK_MEMBER)
    SSK_PLANNED_MAC_SETTINGS(SSK_MEMBER)
} ssk_mac_config;

/* CSMA with 3 retries, for payloads of up to 1500 bytes over up to 1 km. */
ssk_mac_config ssk_mac_defaults(void);

/* Fails, with the key at fault, unless the settings are in range and agree with each other. */
ssk_status ssk_mac_check(const ssk_mac_config *mac, ssk_error *error);

SSK_END_DECLS
#endif
