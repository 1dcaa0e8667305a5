/* The block and symbol fidelities. Both estimate each block's channel, and cut its data into
 * stretches of one channel and noise. `symbol` then simulates every word; `block` thins them where
 * that pays. */
#include "link/state.h"

#include <math.h>
#include <string.h>

/* Normals for a batch fit the first-level cache. */
#define BATCH_NORMALS 4096
/* Where thinning then fails, finding the clearance has added at most this fraction's inverse. */
#define CLEARANCE_PAYBACK 6

static size_t round_up(size_t count, size_t unit)
{
    return ssk_divide_up(count, unit) * unit;
}

ssk_status ssk_link_divide_room(ssk_link *link, ssk_error *error)
{
    const ssk_shape *shape = &link->mode->shape;
    const size_t matrix = round_up(shape->rows * shape->antennas + SSK_CHANNEL_PADDING, 32);
    link->normal_count = SSK_MAX(SSK_MAX(BATCH_NORMALS, SSK_GROUP * shape->outputs), matrix);

    SSK_TRY(SSK_RESERVE(link->room, link->room_capacity,
                        SSK_GROUP + link->normal_count + 2 * matrix + 4 * shape->outputs, error));
    link->normals = ssk_align_floats(link->room);
    link->estimate = link->normals + link->normal_count;
    link->channel = link->estimate + matrix;
    link->outputs = link->channel + matrix;
    return SSK_OK;
}

void ssk_link_set_deviations(ssk_link *link, size_t from, size_t to)
{
    double levels[SSK_MAX_NR];
    ssk_noise_mean(&link->noise, from, to, levels);
    for (size_t r = 0; r < link->noise.nr; r++) {
        link->deviations[2 * r] = link->deviations[2 * r + 1] = sqrtf((float)levels[r] / 2);
    }
}

/* Each antenna's mean channel while its pilots last. */
static void estimate_without_noise(ssk_link *link, ssk_block block)
{
    ssk_track *track = &link->mode->track;
    const size_t nt = link->mode->shape.antennas;
    const size_t size = link->mode->shape.rows * nt;
    const size_t pilots = link->mode->format.pilots;
    ssk_track_seek(track, block.pilots);
    if (!track->slope) {
        memcpy(link->estimate, track->h, size * sizeof *link->estimate);
        return;
    }
    memset(link->estimate, 0, size * sizeof *link->estimate);
    for (size_t from = block.pilots, to = 0; from < block.data; from = to) {
        const size_t t = (from - block.pilots) / pilots;
        ssk_track_seek(track, from);
        to = SSK_MIN(block.pilots + (t + 1) * pilots, track->end);
        const float offset = (float)(from - track->start) + (float)(to - from - 1) / 2;
        const float share = (float)(to - from) / (float)pilots;
        for (size_t i = t; i < size; i += nt) {
            link->estimate[i] += share * (track->h[i] + offset * track->slope[i]);
        }
    }
}

/* Adds the noise that each antenna meets on `count` of its pilots, from pilot `first` on. */
static void add_pilot_noise(ssk_link *link, ssk_block block, size_t first, size_t count)
{
    const ssk_format *format = &link->mode->format;
    const size_t nt = link->mode->shape.antennas;
    const size_t rows = link->mode->shape.rows;
    if (rows * nt <= 2 * SSK_BULK_LANES && !link->bulk_seeded &&
        link->config.fidelity == SSK_FIDELITY_BLOCK) {
        ssk_stream_normals(&link->stream, link->simd, link->normals, rows * nt);
    } else {
        ssk_bulk_normals(ssk_link_bulk(link), link->normals, round_up(rows * nt, 32));
    }
    const float scale = (float)(sqrt((double)count / format->pilot_ratio) / (double)format->pilots);
    const bool steady = link->noise.edges[ssk_noise_step(&link->noise, (double)block.pilots) + 1] >=
                        (double)block.data;
    for (size_t t = 0; t < nt; t++) {
        const size_t from = block.pilots + t * format->pilots + first;
        if (t == 0 || !steady) {
            ssk_link_set_deviations(link, from, from + count);
        }
        for (size_t row = 0; row < rows; row++) {
            link->estimate[row * nt + t] +=
                scale * link->deviations[row] * link->normals[row * nt + t];
        }
    }
}

static void estimate_channel(ssk_link *link, ssk_block block)
{
    const size_t pilots = link->mode->format.pilots;
    const size_t together = link->config.fidelity == SSK_FIDELITY_BLOCK ? pilots : 1;
    estimate_without_noise(link, block);
    for (size_t first = 0; first < pilots; first += together) {
        add_pilot_noise(link, block, first, together);
    }
}

static void receive_piece(ssk_link *link, const ssk_stretch *piece)
{
    const ssk_shape *shape = &link->mode->shape;
    const bool thin =
        link->config.fidelity == SSK_FIDELITY_BLOCK &&
        piece->to - piece->from >= CLEARANCE_PAYBACK * shape->clearance_cost * shape->span;
    const double clearance = thin ? ssk_thinning_clearance(link, piece) : 0;
    if (clearance > 0 && ssk_thinning_simulate(link, piece, clearance)) {
        return;
    }
    for (ssk_stretch part = *piece; part.from < piece->to && !ssk_tally_done(&link->tally);
         part.from = part.to) {
        part.to = ssk_noise_steady_until(&link->noise, part.from, piece->to, shape->span);
        part.word = piece->word + (part.from - piece->from) / shape->span;
        const bool whole = part.from == piece->from && part.to == piece->to;
        if (whole || clearance <= 0 || !ssk_thinning_simulate(link, &part, clearance)) {
            ssk_direct_simulate(link, &part);
        }
    }
}

void ssk_link_walk(ssk_link *link, void (*estimate)(ssk_link *link, ssk_block block),
                   void (*receive)(ssk_link *link, const ssk_stretch *piece))
{
    const bool estimates = ssk_format_estimates(&link->mode->format);
    ssk_track *track = &link->mode->track;
    const size_t span = link->mode->shape.span;

    for (size_t index = 0; index < link->layout.blocks && !ssk_tally_done(&link->tally); index++) {
        const ssk_block block = ssk_block_at(&link->layout, index);
        if (estimates) {
            estimate(link, block);
        }
        ssk_stretch piece = {.from = block.data, .word = block.earlier / span};
        while (piece.from < block.end && !ssk_tally_done(&link->tally)) {
            ssk_track_seek(track, piece.from);
            const size_t words = ssk_divide_up(SSK_MIN(track->end, block.end) - piece.from, span);
            piece.to = piece.from + words * span;
            piece.estimate = estimates ? link->estimate : track->slope ? NULL : track->h;
            receive(link, &piece);
            piece.from = piece.to;
            piece.word += words;
        }
    }
}

ssk_status ssk_receive_blockwise(ssk_link *link, ssk_error *error)
{
    SSK_TRY(ssk_link_divide_room(link, error));
    SSK_TRY(ssk_track_follow(&link->mode->track, link->reception, &link->reception->frame,
                             &link->layout, error));
    ssk_link_walk(link, estimate_channel, receive_piece);
    return SSK_OK;
}
