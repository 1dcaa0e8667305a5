/* A signal on its way to a receiver. Its format belongs to it, and not to the receiver, which keeps
 * what it has worked out for each format that it has met. */
#ifndef SSK_TRANSMISSION_H
#define SSK_TRANSMISSION_H

#include "channel/process.h"
#include "channel/second_moments.h"
#include "frame/frame_key.h"
#include "frame/layout.h"
#include "mapper/codebook.h"

#include <ssk/phy/pulse.h>

#include <math.h>

typedef struct ssk_prepared_format {
    struct ssk_prepared_format *next;
    size_t number; /* Its place in the list. Other stages index their tables by it. */
    ssk_format format;
    ssk_complex *user_codebook; /* A copy of the format's values, which the format points to. */
    ssk_codebook codebook;
    ssk_channel_process channel; /* Follows one signal of this format at a time. */
    ssk_pulses *pulses;          /* NULL until they are needed. */
    ssk_path_groups path_groups; /* Empty until they are needed. */
} ssk_prepared_format;

typedef struct ssk_transmission {
    const ssk_signal *signal;
    ssk_prepared_format *prepared; /* NULL for a foreign signal, */
    ssk_layout layout;             /* which has no layout either. */
} ssk_transmission;

/* Finds the format in a list, or checks it and adds it. */
ssk_status ssk_prepared_format_find(ssk_prepared_format **list, const ssk_link_config *config,
                                    const ssk_format *format, ssk_prepared_format **prepared,
                                    ssk_error *error);
void ssk_prepared_format_free_all(ssk_prepared_format *list);

ssk_status ssk_prepared_format_need_pulses(ssk_prepared_format *prepared, ssk_error *error);

/* Sets the format's channel process to follow this frame. */
static inline ssk_status ssk_transmission_follow(const ssk_transmission *frame,
                                                 const ssk_reception *reception, ssk_error *error)
{
    return ssk_channel_process_follow(&frame->prepared->channel, reception, frame->signal,
                                      &frame->layout, error);
}

/* An interfering frame's complex amplitude, relative to the wanted frame's: its level, and its
 * carrier phase. */
ssk_sample ssk_relative_amplitude(const ssk_transmission *frame, const ssk_frame_key *key,
                                  const ssk_reception *reception);

/* The part of a symbol by which its symbols start after the wanted frame's. */
static inline double ssk_transmission_fraction(const ssk_transmission *transmission)
{
    return transmission->signal->start - floor(transmission->signal->start);
}

/* In symbols from the wanted frame's start. */
static inline double ssk_transmission_end(const ssk_transmission *transmission)
{
    const ssk_signal *signal = transmission->signal;
    return signal->start + (signal->format ? (double)transmission->layout.symbols : signal->length);
}

#endif
