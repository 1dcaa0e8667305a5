/* A moving matrix as straight segments of equal length. Their corners are worked out a few at a
 * time, and are kept while there is room, as a frame's pilots and its data pass over the same. */
#ifndef SSK_POLYLINE_H
#define SSK_POLYLINE_H

#include "channel/segment.h"

#include <ssk/core/error.h>

/* So many corners are asked for at once, and a reader may write as many whatever it is asked. */
#define SSK_CORNERS_AT_ONCE ((size_t)4)

/* The symbols first, first + step, and so on. */
typedef struct ssk_even_times {
    size_t first;
    size_t step;
    size_t count;
} ssk_even_times;

/* Writes the matrices at the first of these times, and at as many of the next as suits it, one
 * after another. Returns their number. A matrix must not depend on which others are asked for. */
typedef size_t ssk_corner_reader(void *context, ssk_even_times times, float *corners);

/* Zeroed, it is ready to be reserved. */
typedef struct ssk_polyline {
    size_t size; /* The floats of a matrix. */
    size_t room; /* For corners. */
    float *slope;
    float *corners;
    float *memory;
    size_t capacity;

    size_t step; /* The symbols of a segment, */
    size_t last; /* and the one at which the last segment ends, or beyond. 0 if nothing moves. */
    size_t first_kept; /* The index of the first corner that is at hand. */
    size_t kept;
} ssk_polyline;

ssk_status ssk_polyline_reserve(ssk_polyline *line, size_t size, ssk_error *error);
void ssk_polyline_free(ssk_polyline *line);

/* Turns to a signal of so many symbols. One that does not move has one segment, without a slope. */
static inline void ssk_polyline_begin(ssk_polyline *line, size_t step, size_t symbols, bool moves)
{
    line->step = step;
    line->last = moves ? symbols : 0;
    line->first_kept = line->kept = 0;
}

/* Sets the times and the matrices of the segment that holds a symbol. */
void ssk_polyline_seek(ssk_polyline *line, size_t symbol, ssk_corner_reader *read, void *context,
                       ssk_channel_segment *segment);

#endif
