#include "fading/track.h"

#include "blocks.h"
#include "purpose.h"
#include "schemes/scheme.h"

#include <ssk/core/units.h>

#include <stdlib.h>
#include <string.h>

#define PIECE_RADIANS 0.1

static size_t size_of(const ssk_track *track)
{
    return 2 * track->channel.nr * track->channel.nt;
}

ssk_status ssk_track_init(ssk_track *track, const ssk_fading *fading, size_t nr, size_t nt,
                          ssk_error *error)
{
    SSK_TRY(ssk_channel_init(&track->channel, fading, nr, nt, error));
    track->clarke = (ssk_clarke){.nr = nr, .nt = nt, .simd = track->channel.simd};
    /* The channel at both ends of a piece, and its slope. */
    track->storage = calloc(3 * size_of(track) + SSK_CHANNEL_PADDING, sizeof *track->storage);
    track->h = track->storage;
    return track->storage ? SSK_OK : SSK_FAIL_MEMORY(error);
}

void ssk_track_free(ssk_track *track)
{
    ssk_channel_free(&track->channel);
    ssk_clarke_free(&track->clarke);
    free(track->storage);
}

ssk_status ssk_track_follow(ssk_track *track, const ssk_reception *reception,
                            const ssk_signal *signal, const ssk_layout *layout, ssk_error *error)
{
    track->seed = reception->seed;
    track->receiver = reception->receiver;
    track->signal = signal;
    track->layout = *layout;
    track->start = track->end = 0;
    track->slope = NULL;
    const ssk_motion *motion = &signal->motion;
    if (!motion->continuous) {
        return SSK_OK;
    }
    SSK_TRY(ssk_fading_check_doppler(&track->channel.fading, error));
    if (!(motion->doppler >= 0 && motion->doppler <= SSK_MAX_DOPPLER) ||
        !(fabs(motion->cycles) < 1e15)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "doppler must be from 0 to %g of the symbol rate, not %g", SSK_MAX_DOPPLER,
                        motion->doppler);
    }
    const double step = PIECE_RADIANS / (2 * SSK_PI * motion->doppler + 1e-300);
    track->step = (size_t)fmax(1, fmin(step, (double)layout->symbols));
    return ssk_clarke_reserve(&track->clarke, error);
}

static void read_process(ssk_track *track, size_t symbol, float *h)
{
    const ssk_signal *signal = track->signal;
    ssk_clarke_read(&track->clarke, track->seed, signal->sender, track->receiver,
                    signal->motion.cycles + signal->motion.doppler * (double)symbol, h);
    track->channel.family->colour(&track->channel, h);
}

static void move_along_process(ssk_track *track, size_t symbol)
{
    const size_t size = size_of(track);
    const size_t start = symbol - symbol % track->step;
    float *next = track->storage + size;
    if (track->slope && start == track->end) {
        memcpy(track->h, next, size * sizeof *next);
    } else {
        read_process(track, start, track->h);
    }
    track->start = start;
    track->end = start + track->step;
    if (track->signal->motion.doppler > 0) {
        read_process(track, track->end, next);
        track->slope = next + size;
        for (size_t i = 0; i < size; i++) {
            track->slope[i] = (next[i] - track->h[i]) / (float)track->step;
        }
    }
}

static void shrink(const ssk_track *track, const ssk_tilt *tilt)
{
    for (float *row = track->h; row < track->h + size_of(track); row += track->channel.nt) {
        /* Where only differences count, the pair moves to the origin, so that rounding cannot hide
         * its gap. */
        const float middle =
            tilt->moment == SSK_MOMENT_DIFFERENCE ? (row[tilt->q] + row[tilt->t]) / 2 : 0;
        for (size_t i = 0; i < track->channel.nt; i++) {
            row[i] = (row[i] - middle) * (i == tilt->q || i == tilt->t ? (float)tilt->factor : 1);
        }
    }
}

void ssk_track_move(ssk_track *track, size_t symbol)
{
    if (track->signal->motion.continuous) {
        move_along_process(track, symbol);
        return;
    }
    const size_t index = ssk_block_of(&track->layout, symbol);
    const ssk_block block = ssk_block_at(&track->layout, index);
    track->start = index ? block.pilots : 0;
    track->end = block.end;
    const ssk_key key = {SSK_PURPOSE_CHANNEL, track->signal->sender, track->receiver,
                         track->signal->id, index};
    ssk_stream stream;
    ssk_stream_start(&stream, &track->seed, &key);
    track->channel.family->draw(&track->channel, &stream, track->h);
    if (track->tilt && track->tilt->block == index) {
        shrink(track, track->tilt);
    }
}

const float *ssk_track_at(const ssk_track *track, double symbol, float *room)
{
    if (!track->slope) {
        return track->h;
    }
    const float offset = (float)(symbol - (double)track->start);
    for (size_t i = 0; i < size_of(track); i++) {
        room[i] = track->h[i] + offset * track->slope[i];
    }
    return room;
}
