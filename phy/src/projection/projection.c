#include "projection/projection.h"

#include <stdlib.h>
#include <string.h>

ssk_status ssk_projection_begin(ssk_projection *projection, const ssk_codebook *codebook,
                                const ssk_subspace_shape *shape,
                                const ssk_exact_interference *interference, ssk_simd simd,
                                ssk_error *error)
{
    size_t most_antennas = shape->nt;
    for (size_t i = 0; i < interference->count; i++) {
        const size_t antennas = interference->frames[i].transmission->layout.antennas;
        most_antennas = SSK_MAX(most_antennas, antennas);
    }
    SSK_TRY(ssk_subspace_prepare(&projection->subspace, shape, most_antennas, simd, error));
    const size_t rows = projection->subspace.rows;
    SSK_TRY(SSK_RESERVE(projection->matrices, projection->capacity,
                        4 * rows * shape->nt + SSK_PADDING, error));
    ssk_scheme_params *scheme = &projection->codebook.scheme;
    if (projection->codebook.terms != codebook->terms || scheme->rows != rows) {
        projection->codebook = *codebook;
        scheme->rows = rows;
        scheme->outputs = scheme->span * scheme->pulses * rows;
    }
    projection->full_interference = interference;
    projection->projected_until = 0;
    return ssk_exact_begin_image(&projection->interference, interference, scheme, error);
}

void ssk_projection_free(ssk_projection *projection)
{
    ssk_subspace_free(&projection->subspace);
    ssk_exact_free(&projection->interference);
    free(projection->matrices);
}

/* A channel segment with the times of another, and its matrices from `h` on. */
static ssk_channel_segment shaped_like(const ssk_projection *projection,
                                       const ssk_channel_segment *full, float *h)
{
    ssk_channel_segment small = *full;
    small.rows = projection->subspace.rows;
    small.h = h;
    small.slope = full->slope ? h + small.rows * small.antennas : NULL;
    return small;
}

static void project_channel(void *subspace, const ssk_channel_segment *full,
                            const ssk_channel_segment *small)
{
    ssk_subspace_project(subspace, full->h, full->antennas, small->h);
    if (full->slope) {
        ssk_subspace_project(subspace, full->slope, full->antennas, small->slope);
    }
}

/* Segments that follow each other without a gap lie in one block, and share its estimate. A steady
 * estimate where a moving one was allowed for spans its part twice. */
static void span_estimate(ssk_projection *projection, const ssk_segment *segment, float *h_hat)
{
    ssk_subspace *subspace = &projection->subspace;
    const ssk_channel_segment *moving = segment->moving_h_hat;
    float *const coordinates[] = {h_hat, h_hat + subspace->rows * subspace->shape.nt};
    const float *h = moving ? moving->h : segment->h_hat;
    if (moving || segment->from != projection->projected_until) {
        const float *const matrices[] = {h, moving && moving->slope ? moving->slope : h};
        ssk_subspace_span(subspace, matrices, coordinates);
    }
    if (moving) {
        projection->estimate = shaped_like(projection, moving, h_hat);
    }
    projection->projected_until = segment->to;
}

ssk_segment ssk_projection_of(ssk_projection *projection, const ssk_segment *segment)
{
    ssk_subspace *subspace = &projection->subspace;
    float *h_hat = projection->matrices;
    span_estimate(projection, segment, h_hat);
    ssk_segment small = *segment;
    small.h_hat = segment->h_hat ? h_hat : NULL;
    small.moving_h_hat = segment->moving_h_hat ? &projection->estimate : NULL;
    small.channel = &projection->estimate;
    if (segment->channel != segment->moving_h_hat) {
        projection->channel = shaped_like(projection, segment->channel,
                                          h_hat + 2 * subspace->rows * subspace->shape.nt);
        project_channel(subspace, segment->channel, &projection->channel);
        small.channel = &projection->channel;
    }
    ssk_exact_set_image(&projection->interference, projection->full_interference, segment->from,
                        segment->to, project_channel, subspace);
    return small;
}
