/* Interfering frames as the matched filters meet them.
 *
 * After the filters an interferer is not noise. If its symbols u start d + f symbols after ours,
 * with d whole and 0 <= f < 1, then it adds to the outputs of our symbol k
 *
 *     i[k] = head(f) G u[k - d] + tail(f) G u[k - d - 1].
 *
 * G is its channel, with its level and carrier phase. head and tail are the correlations of our
 * pulses with the two parts of its own (Pursley, IEEE Trans. Commun., 1977, has the same two
 * partial correlations for asynchronous CDMA). The symbols u include its pilots, so pilot
 * contamination follows from the same sum. */
#ifndef SSK_INTERFERENCE_EXACT_H
#define SSK_INTERFERENCE_EXACT_H

#include "channel/transmission.h"
#include "frame/symbols.h"
#include "interference/interferers.h"

/* A segment of G. */
typedef struct ssk_interfering_segment {
    ssk_channel_segment channel;
    size_t place;  /* Of its matrices among the stage's values. */
    float longest; /* No column of G is longer during it. Negative until a bound needs it. */
} ssk_interfering_segment;

typedef struct ssk_interfering_frame {
    const ssk_transmission *transmission;
    ssk_frame_content content;
    int64_t delay; /* d */
    bool has_tail; /* f > 0 */
    size_t from;   /* Our symbols that it reaches. */
    size_t to;
    size_t correlations; /* The place of head and tail among the stage's values. */
    float gain;          /* |i[k]| is at most this, times the longest column of G. */
    size_t first_segment;
    size_t segment_count;
} ssk_interfering_frame;

/* Zeroed, it is ready. */
typedef struct ssk_exact_interference {
    const ssk_transmission *wanted;
    const ssk_scheme_params *scheme; /* The wanted frame's, with the rows that G has here. */
    ssk_interfering_frame *frames;
    size_t count;
    size_t capacity;
    ssk_interfering_segment *segments;
    size_t segment_count;
    size_t segment_capacity;
    float *values;
    size_t value_count;
    size_t value_capacity;
} ssk_exact_interference;

/* For each reception: begin, add the frames that overlap the wanted one, and finish. */
void ssk_exact_begin(ssk_exact_interference *exact, const ssk_transmission *wanted);
ssk_status ssk_exact_add(ssk_exact_interference *exact, const ssk_interferer *interferer,
                         const ssk_reception *reception, ssk_error *error);
void ssk_exact_finish(ssk_exact_interference *exact);
void ssk_exact_free(ssk_exact_interference *exact);

/* Sets the matrices of `image` to a linear map of those of `channel`. */
typedef void ssk_channel_map(void *context, const ssk_channel_segment *channel,
                             const ssk_channel_segment *image);

/* An image is the same interference with every G mapped to a channel of the scheme's rows, which
 * are no more. Begin it once the original is finished. It then serves our symbols between the two
 * that it was last set for. */
ssk_status ssk_exact_begin_image(ssk_exact_interference *image, const ssk_exact_interference *exact,
                                 const ssk_scheme_params *scheme, ssk_error *error);
void ssk_exact_set_image(ssk_exact_interference *image, const ssk_exact_interference *exact,
                         size_t from, size_t to, ssk_channel_map *map, void *context);

/* The first of a frame's own symbols that reaches ours from `from` on. */
static inline size_t ssk_first_reaching(const ssk_interfering_frame *frame, size_t from)
{
    return (size_t)SSK_MAX((int64_t)from - frame->delay - frame->has_tail, 0);
}

/* The last one that reaches ours before `to`. */
static inline size_t ssk_last_reaching(const ssk_interfering_frame *frame, size_t to)
{
    return SSK_MIN((size_t)((int64_t)to - frame->delay), frame->transmission->layout.symbols) - 1;
}

/* The segment of a frame's channel that holds one of its own symbols. */
ssk_interfering_segment *ssk_exact_segment_at(const ssk_exact_interference *exact,
                                              const ssk_interfering_frame *frame, size_t symbol);

/* Whether any frame reaches our symbols between these two. */
bool ssk_exact_reaches(const ssk_exact_interference *exact, size_t from, size_t to);

/* The first symbol after `from` at which a frame starts or has ended, or else `to`. */
size_t ssk_exact_next_edge(const ssk_exact_interference *exact, size_t from, size_t to);

/* The interference on any of our words between these two symbols is no longer than this, whatever
 * the interferers' words. */
double ssk_exact_bound(const ssk_exact_interference *exact, size_t from, size_t to);

/* Adds the interference to the outputs of the word that starts at a symbol. */
void ssk_exact_add_to_word(const ssk_exact_interference *exact, size_t symbol, float *y);

#endif
