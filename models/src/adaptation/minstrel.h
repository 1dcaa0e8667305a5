/* Adaptation from acknowledgements alone, after the Linux kernel's Minstrel.
 *
 * For each neighbour and mode it keeps a moving average of the attempts that were acknowledged. It
 * sends in the mode with the most goodput, probes the others now and then, and falls back on a
 * retry once the failures are more than that average explains. */
#ifndef SSK_ADAPTATION_MINSTREL_H
#define SSK_ADAPTATION_MINSTREL_H

#include <ssk/core/map.h>
#include <ssk/models/radio.h>

/* Of one mode to one neighbour. Both counts fade with every frame to that neighbour. */
typedef struct ssk_mode_history {
    float attempts;
    float successes;
    float frames_since_tried;
} ssk_mode_history;

/* Zeroed but for the setup, it knows no neighbour. */
typedef struct ssk_minstrel {
    const ssk_radio_setup *setup;
    ssk_map neighbours;          /* From an address to the place of its first history, plus 1. */
    ssk_mode_history *histories; /* For each neighbour, of each mode. */
    size_t history_count;
    size_t history_capacity;
    size_t frames_since_probe;

    /* The packet at hand. */
    ssk_mode_history *neighbour;
    size_t bytes;
    double *exchanges_ns; /* Of each mode. */
    size_t mode;          /* Of its last attempt. */
    bool probes;
    double surprise; /* The chance of the failures in that mode, by its average. */
} ssk_minstrel;

void ssk_minstrel_free(ssk_minstrel *minstrel);

/* Turns to a packet, whose frame has so many bytes, and sets `mode` for its first attempt. */
ssk_status ssk_minstrel_begin(ssk_minstrel *minstrel, uint64_t to, size_t bytes, ssk_error *error);

/* Takes note of an attempt's end. After a failure, it sets `mode` for the next. */
void ssk_minstrel_record(ssk_minstrel *minstrel, bool acknowledged);

#endif
