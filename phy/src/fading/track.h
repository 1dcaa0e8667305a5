/* The course of one signal's channel, in pieces. Without Doppler a piece is a block, with a channel
 * of its own. With it, a piece is a straight line between two points of the Clarke process that lie
 * at most 0.1 radians of Doppler phase apart, which loses under 0.005 dB of power. */
#ifndef SSK_TRACK_H
#define SSK_TRACK_H

#include "fading/channel.h"
#include "fading/clarke.h"

#include <ssk/phy/link.h>

/* Shrinks one block's channel: the difference of antennas q and t, or else both of them. */
typedef struct ssk_tilt {
    ssk_moment moment;
    size_t block;
    size_t q;
    size_t t;
    double factor;
} ssk_tilt;

typedef struct ssk_track {
    ssk_channel channel;
    ssk_clarke clarke;
    float *storage;
    const ssk_tilt *tilt; /* NULL but for importance sampling. */

    ssk_seed seed;
    uint64_t receiver;
    const ssk_signal *signal;
    ssk_layout layout;
    size_t step; /* The symbols of a piece under Doppler. */

    /* The present piece covers the symbols from `start` to `end`, and holds at `end` too if it
     * slopes. */
    size_t start;
    size_t end;
    float *h;     /* At `start`. */
    float *slope; /* Per symbol, or NULL. */
} ssk_track;

/* For a zeroed track, which must be freed even if this fails. */
ssk_status ssk_track_init(ssk_track *track, const ssk_fading *fading, size_t nr, size_t nt,
                          ssk_error *error);
void ssk_track_free(ssk_track *track);

/* Turns to a signal of the reception. */
ssk_status ssk_track_follow(ssk_track *track, const ssk_reception *reception,
                            const ssk_signal *signal, const ssk_layout *layout, ssk_error *error);

/* Moves to the piece that holds a symbol of the signal. */
void ssk_track_move(ssk_track *track, size_t symbol);

static inline void ssk_track_seek(ssk_track *track, size_t symbol)
{
    if (symbol < track->start || symbol >= track->end) {
        ssk_track_move(track, symbol);
    }
}

/* The channel at a time within the present piece. Uses `room` if the piece slopes. */
const float *ssk_track_at(const ssk_track *track, double symbol, float *room);

#endif
