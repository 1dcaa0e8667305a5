/* Adaptation from acknowledgements alone, after the Linux kernel's Minstrel.
 *
 * For each neighbour and mode it keeps the share of attempts that were acknowledged, as an average
 * that forgets by time. It sends in the mode with the most goodput, and probes others now and then.
 * Retries go down a chain: the best mode, the best slower one, and the most reliable.
 * docs/network.md lists where it differs from ns-3's MinstrelWifiManager. */
#ifndef SSK_RADIO_MINSTREL_H
#define SSK_RADIO_MINSTREL_H

#include <ssk/core/map.h>
#include <ssk/models/radio.h>

/* Of one mode to one neighbour. Both counts fade with time. */
typedef struct ssk_mode_history {
    float attempts;
    float successes;
    float frames_since_tried;
    int64_t faded_ns; /* When the counts last faded. */
} ssk_mode_history;

/* Zeroed but for the setup, it knows no neighbour. */
typedef struct ssk_minstrel {
    const ssk_radio_setup *setup;
    ssk_map neighbours;          /* From an address to the place of its first history, plus 1. */
    ssk_mode_history *histories; /* For each neighbour, of each mode. */
    size_t history_count;
    size_t history_capacity;
    size_t frames_since_probe;
    int64_t last_call_ns;
    double spare_ns; /* The time that retries in slower modes may still cost. */

    /* The packet at hand. */
    ssk_mode_history *neighbour;
    size_t bytes;
    double exchanges_ns[SSK_MAX_MODES]; /* Of each mode. */
    size_t best;                        /* The mode with the most goodput when the packet began. */
    size_t attempt;                     /* The one under way, from 0. */
    size_t mode;                        /* Of that attempt. */
} ssk_minstrel;

void ssk_minstrel_free(ssk_minstrel *minstrel);

/* Turns to a packet, whose frame has so many bytes, and sets `mode` for its first attempt. */
ssk_status ssk_minstrel_begin(ssk_minstrel *minstrel, int64_t now_ns, uint64_t to, size_t bytes,
                              ssk_error *error);

/* Takes note of an attempt's end. After a failure, it sets `mode` for the next. */
void ssk_minstrel_record(ssk_minstrel *minstrel, int64_t now_ns, bool acknowledged);

#endif
