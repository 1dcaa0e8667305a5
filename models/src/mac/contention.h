/* When may the next frame go? A MAC protocol answers this, and the radio does the rest. */
#ifndef SSK_MAC_CONTENTION_H
#define SSK_MAC_CONTENTION_H

#include "mac/cca.h"

#include <ssk/core/array.h>
#include <ssk/core/stream.h>
#include <ssk/models/radio_queries.h>

/* One attempt's wait for the medium. */
typedef struct ssk_contention {
    const ssk_mac_config *mac;
    /* While a protocol that senses confirms a time: all from `from_ns` until now. */
    ssk_sensed_signals *signals;
    const ssk_seed *seed;
    ssk_key key; /* Of the attempt's own stream. */
    size_t attempt;
    int64_t from_ns; /* When the wait began. A protocol may move it on. */
    int64_t slots;   /* What is left of the backoff, for one that counts it down. */
} ssk_contention;

typedef struct ssk_mac_protocol {
    ssk_mac_properties properties;
    /* The earliest time at which the frame may go. */
    int64_t (*begin)(ssk_contention *contention);
    /* Called at that time, and returns it again or a later one. This radio's own transmitter is
     * free from `free_ns` on, which is not before now. */
    int64_t (*confirm)(ssk_contention *contention, int64_t now_ns, int64_t free_ns);
    /* On an idle medium: the mean time from an attempt's beginning to the next one's, if its frame
     * and what follows it take `exchange_ns`. */
    double (*mean_attempt_ns)(const ssk_mac_config *mac, size_t attempt, double exchange_ns);
} ssk_mac_protocol;

/* A protocol that senses counts idle slots, and starts after a turnaround and two slots, like
 * 802.11's DIFS. That is longer than the gap before an acknowledgement, so none is cut off. This is
 * how long the medium must stay idle for a count of so many. */
static inline int64_t ssk_backoff_ns(const ssk_mac_config *mac, int64_t slots)
{
    return mac->turnaround_ns + (2 + slots) * mac->slot_ns;
}

/* Binary exponential backoff: CW = min(backoff_min 2^doublings, backoff_max) slots. */
static inline uint64_t ssk_contention_window(const ssk_mac_config *mac, size_t doublings)
{
    return SSK_MIN((uint64_t)mac->backoff_min << SSK_MIN(doublings, 32), mac->backoff_max);
}

/* The attempt's one random number, uniform on 0 .. count - 1. */
static inline uint64_t ssk_contention_draw(const ssk_contention *contention, uint64_t count)
{
    if (count == 1) {
        return 0;
    }
    ssk_stream stream;
    ssk_stream_start(&stream, contention->seed, &contention->key);
    return ssk_stream_below(&stream, count);
}

/* The first time, from `from_ns` on, that lies `offset_ns` into a period. */
static inline int64_t ssk_next_slot_start(int64_t from_ns, int64_t period_ns, int64_t offset_ns)
{
    return (from_ns - offset_ns + period_ns - 1) / period_ns * period_ns + offset_ns;
}

#endif
