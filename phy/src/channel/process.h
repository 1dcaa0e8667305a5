/* The channel stage: one signal's channel over time, segment by segment.
 *
 * In block fading a segment is a block, with a channel of its own. Under Doppler it is a straight
 * line between two points of the Clarke process that lie at most 0.1 radians of Doppler phase
 * apart, which loses under 0.005 dB of power. They are shorter where a Wiener filter would notice
 * them. A frequency offset turns the wanted frame's channel, and so cuts even a block into such
 * lines. Segments may be visited in any order. */
#ifndef SSK_CHANNEL_PROCESS_H
#define SSK_CHANNEL_PROCESS_H

#include "channel/clarke.h"
#include "channel/fading_law.h"
#include "channel/polyline.h"

#include <ssk/phy/link.h>

#define SSK_SEGMENT_RADIANS 0.1
/* Single precision, and the basis of the Wiener filter, resolve a moving channel down to this. */
#define SSK_LEAST_NOISE_IN_MOTION 1e-10

/* For importance sampling: in one block, scales h_q - h_t by a factor, or else both h_q and h_t. */
typedef struct ssk_forced_fade {
    ssk_moment moment;
    size_t block;
    size_t q;
    size_t t;
    double factor;
} ssk_forced_fade;

typedef struct ssk_channel_process {
    ssk_fading_law law;
    ssk_clarke clarke;
    ssk_polyline line; /* Of the Clarke process. */
    float *memory;
    double receiver_offset;             /* The link's frequency offset. */
    const ssk_forced_fade *forced_fade; /* Usually NULL. */
    bool offers_spare_normals;          /* For a wanted frame, where they come nearly free. */
    double tracked_pilot_energy; /* Of an antenna in a burst, if a Wiener filter gets it; or 0. */
    size_t blocks_per_stream;    /* A power of two. */

    /* The signal that it follows. */
    const ssk_reception *reception;
    const ssk_signal *signal;
    const ssk_layout *layout;
    double frequency_offset;  /* By which this signal turns, in cycles per symbol. */
    size_t segment_symbols;   /* Of a block that turns. */
    size_t unturned_block;    /* The block whose channel is kept while it turns. */
    size_t first_drawn_block; /* Of those whose normals are at hand. */
    bool has_spare_normals;

    ssk_channel_segment segment; /* The present one. */
    /* NULL, or a matrix of standard normals that is independent of the present block's channel. */
    const float *spare_normals;
} ssk_channel_process;

/* For a zeroed process, which must be freed even if this fails. */
ssk_status ssk_channel_process_init(ssk_channel_process *process, const ssk_fading *fading,
                                    size_t nr, size_t nt, ssk_error *error);
void ssk_channel_process_free(ssk_channel_process *process);

/* The length of the straight segments of a wanted frame's channel, with this largest Doppler shift.
 */
size_t ssk_wanted_segment_symbols(const ssk_channel_process *process, const ssk_signal *signal,
                                  const ssk_layout *layout, double doppler);

/* Whether the fading can move in this way. */
ssk_status ssk_motion_check(const ssk_motion *motion, const ssk_fading *fading, ssk_error *error);

/* Turns to a signal of a reception. The three must last while it is followed. */
ssk_status ssk_channel_process_follow(ssk_channel_process *process, const ssk_reception *reception,
                                      const ssk_signal *signal, const ssk_layout *layout,
                                      ssk_error *error);

void ssk_channel_process_draw(ssk_channel_process *process, size_t symbol);

/* The segment that holds a symbol of the signal. It lasts until the process moves on. */
static inline const ssk_channel_segment *ssk_channel_process_seek(ssk_channel_process *process,
                                                                  size_t symbol)
{
    if (symbol < process->segment.start || symbol >= process->segment.end) {
        ssk_channel_process_draw(process, symbol);
    }
    return &process->segment;
}

#endif
