/* When may the next frame go? A MAC protocol answers this, and the radio does the rest. */
#ifndef SSK_RADIO_ACCESS_H
#define SSK_RADIO_ACCESS_H

#include "radio/receiver.h"

#include <ssk/core/array.h>

/* One attempt's wait for the medium. */
typedef struct ssk_contention {
    const ssk_mac_config *mac;
    const ssk_listener *listener;
    ssk_stream stream; /* The attempt's own. */
    size_t attempt;
    int64_t from_ns; /* When the wait began. A protocol may move it on. */
    int64_t slots;   /* The protocol's own. */
} ssk_contention;

typedef struct ssk_access {
    /* It reads the listener, which then knows all signals from `from_ns` until now. Its frames
     * start a turnaround after their time. */
    bool senses;
    /* The earliest time at which the frame may go. */
    int64_t (*begin)(ssk_contention *wait);
    /* Called at that time, and returns it again or a later one. This radio's own transmitter is
     * free from `free_ns` on, which is not before now. */
    int64_t (*confirm)(ssk_contention *wait, int64_t now_ns, int64_t free_ns);
} ssk_access;

extern const ssk_access ssk_access_aloha;
extern const ssk_access ssk_access_slotted_aloha;
extern const ssk_access ssk_access_csma;
extern const ssk_access ssk_access_tdma;

/* The backoff window, after it has doubled so many times. */
static inline uint64_t ssk_access_window(const ssk_mac_config *mac, size_t doublings)
{
    return SSK_MIN((uint64_t)mac->backoff_min << SSK_MIN(doublings, 32), mac->backoff_max);
}

/* The first time, from `from_ns` on, that lies `offset_ns` into a period. */
static inline int64_t ssk_access_boundary(int64_t from_ns, int64_t period_ns, int64_t offset_ns)
{
    return (from_ns - offset_ns + period_ns - 1) / period_ns * period_ns + offset_ns;
}

#endif
