/* A link's work space, and the parts that the fidelities are made of. */
#ifndef SSK_LINK_STATE_H
#define SSK_LINK_STATE_H

#include "link/mode.h"
#include "link/noise.h"
#include "link/sampled.h"
#include "link/tally.h"
#include "schemes/kernel.h"

#include <ssk/core/normal.h>

#define SSK_BATCH_WORDS (32 * SSK_GROUP)

/* The thinning rounds its bound down to a multiple of 1/64, of at most 16 deviations. */
#define SSK_BOUND_STEPS 64
#define SSK_BOUNDS (16 * SSK_BOUND_STEPS + 1)
/* Work towards thinning, which may fail, is done only if it adds at most one part in this many. */
#define SSK_PAYBACK 6

struct ssk_link {
    _Alignas(64) uint32_t sent[SSK_BATCH_WORDS];
    uint32_t decided[SSK_BATCH_WORDS];
    _Alignas(64) ssk_bulk bulk;

    ssk_link_config config;
    ssk_simd simd;
    ssk_mode *modes;

    /* The frame being received. */
    const ssk_reception *reception;
    ssk_mode *mode;
    size_t bytes; /* That the layout and the room are ready for, or 0. */
    ssk_layout layout;
    ssk_noise noise;
    ssk_tally tally;
    ssk_stream stream;

    /* The pointers divide `room`. */
    float *room;
    size_t room_capacity;
    float *estimate;
    float *channel;
    float *outputs; /* Of four words. */
    float *normals;
    size_t normal_count;
    size_t batch_words; /* The most that are simulated at once. */
    float deviations[2 * SSK_MAX_NR];

    double tails[SSK_BOUNDS]; /* Q at each of the thinning's bounds, or 0 until it is needed. */
    ssk_sampled sampled;
};

/* Whole words of one block, in symbols from the frame's start, that begin within the track's piece.
 */
typedef struct ssk_stretch {
    size_t from;
    size_t to;
    size_t word;           /* The first one's place in the frame. */
    const float *estimate; /* NULL if the receiver follows a moving channel perfectly. */
} ssk_stretch;

/* The start of a cache line, at most SSK_GROUP floats on. */
static inline float *ssk_align_floats(float *room)
{
    return room + (SSK_GROUP - (uintptr_t)room / sizeof(float) % SSK_GROUP);
}

/* Rounds up to a count that ssk_bulk_normals takes. */
static inline size_t ssk_whole_draws(size_t normals)
{
    return ssk_divide_up(normals, 2 * SSK_BULK_LANES) * 2 * SSK_BULK_LANES;
}

/* What the receiver takes for the channel of the word that starts at a symbol. */
static inline const float *ssk_link_belief(ssk_link *link, const float *estimate, size_t symbol)
{
    const double middle = (double)symbol + (double)(link->mode->shape.span - 1) / 2;
    return estimate ? estimate : ssk_track_at(&link->mode->track, middle, link->estimate);
}

/* The fidelities. */
ssk_status ssk_receive_abep(ssk_link *link, ssk_error *error);
ssk_status ssk_receive_blockwise(ssk_link *link, ssk_error *error);
ssk_status ssk_receive_sampled(ssk_link *link, ssk_error *error);

/* Add to the noise a power that every antenna gets alike, or an interfering frame of that mean
 * power. */
ssk_status ssk_bursts_add_even(ssk_link *link, double from, double to, double power,
                               ssk_error *error);
ssk_status ssk_bursts_add_frame(ssk_link *link, ssk_mode *mode, const ssk_signal *signal,
                                const ssk_layout *layout, double power, ssk_error *error);

/* Samples the present mode's pulses, at `length` unless the link has its own, and checks the
 * frame's size. */
ssk_status ssk_sampled_prepare(ssk_link *link, size_t length, ssk_error *error);
void ssk_sampled_demodulate(ssk_link *link);

/* Goes through the frame along the mode's track. `estimate` sets the link's for each block, if the
 * format takes it from the pilots; `receive` gets each piece of the block's data. */
void ssk_link_walk(ssk_link *link, void (*estimate)(ssk_link *link, const ssk_block *block),
                   void (*receive)(ssk_link *link, const ssk_stretch *piece));

/* Decides and tallies the words of a stretch from `done` on, which lie in the link's `sent` and
 * `normals`. */
void ssk_direct_detect(ssk_link *link, ssk_batch *batch, const ssk_stretch *stretch, size_t done,
                       size_t words);

/* Sets `deviations` to the mean noise over a time. */
void ssk_link_set_deviations(ssk_link *link, size_t from, size_t to);

/* Simulates every word of a stretch that has one noise level. */
void ssk_direct_simulate(ssk_link *link, const ssk_stretch *stretch);

/* How far every word of the stretch stays, without noise, from being decided wrongly. */
double ssk_thinning_clearance(ssk_link *link, const ssk_stretch *stretch);

/* Visits only the words that may be wrong. Does nothing, and returns false, if they are too many.
 */
bool ssk_thinning_simulate(ssk_link *link, const ssk_stretch *stretch, double clearance);

#endif
