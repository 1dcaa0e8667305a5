#include "channel/polyline.h"

#include "kernels.h"

#include <stdlib.h>

/* The corners that are kept stay in the processor's nearest cache. */
#define KEPT_FLOATS ((size_t)4096)

ssk_status ssk_polyline_reserve(ssk_polyline *line, size_t size, ssk_error *error)
{
    line->size = size;
    line->room = SSK_MAX(KEPT_FLOATS / size, SSK_CORNERS_AT_ONCE + 1);
    const size_t corners = line->room + SSK_CORNERS_AT_ONCE;
    SSK_TRY(SSK_RESERVE(line->memory, line->capacity,
                        SSK_GROUP + (1 + corners) * size + SSK_PADDING, error));
    line->slope = ssk_align_floats(line->memory);
    line->corners = line->slope + size;
    return SSK_OK;
}

void ssk_polyline_free(ssk_polyline *line)
{
    free(line->memory);
}

/* Starts anew at a corner, unless that is kept or soon follows, and there is room for the next. */
static void make_room(ssk_polyline *line, size_t index)
{
    const size_t place = index - line->first_kept;
    if (index >= line->first_kept && place < line->kept + SSK_CORNERS_AT_ONCE &&
        place + 1 < line->room) {
        return;
    }
    const bool is_kept = index >= line->first_kept && place < line->kept;
    if (is_kept) {
        memcpy(line->corners, line->corners + place * line->size,
               line->size * sizeof *line->corners);
    }
    line->first_kept = index;
    line->kept = is_kept;
}

void ssk_polyline_seek(ssk_polyline *line, size_t symbol, ssk_corner_reader *read, void *context,
                       ssk_channel_segment *segment)
{
    const size_t step = line->step;
    const size_t index = symbol < step ? 0 : symbol / step;
    const bool moves = line->last > 0;
    make_room(line, index);
    const size_t place = index - line->first_kept;
    while (line->kept <= place + moves) {
        ssk_even_times times = {(line->first_kept + line->kept) * step, step, 1};
        while (times.count < SSK_MIN(SSK_CORNERS_AT_ONCE, line->room - line->kept) &&
               times.first + (times.count - 1) * step < line->last) {
            times.count++;
        }
        line->kept += read(context, times, line->corners + line->kept * line->size);
    }
    segment->start = index * step;
    segment->end = segment->start + step;
    segment->h = line->corners + place * line->size;
    segment->slope = NULL;
    if (moves) {
        ssk_channel_set_slope(segment, segment->h + line->size, line->slope);
    }
}
