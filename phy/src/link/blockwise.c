/* The block and symbol fidelities. Both estimate each block's channel, and cut its data into
 * stretches of one channel and noise. `symbol` then simulates every word; `block` thins them where
 * that pays. */
#include "four.h"
#include "link/state.h"

#include <math.h>
#include <string.h>

void ssk_link_set_deviations(ssk_link *link, size_t from, size_t to)
{
    double levels[SSK_MAX_NR];
    ssk_noise_mean(&link->noise, from, to, levels);
    for (size_t r = 0; r < link->noise.nr; r++) {
        link->deviations[2 * r] = link->deviations[2 * r + 1] = sqrtf((float)levels[r] / 2);
    }
}

/* Each antenna's mean channel while its pilots last. */
static void estimate_without_noise(ssk_link *link, const ssk_block *block)
{
    ssk_track *track = &link->mode->track;
    const size_t nt = link->mode->shape.antennas;
    const size_t size = link->mode->shape.rows * nt;
    const size_t pilots = link->mode->format.pilots;
    ssk_track_seek(track, block->pilots);
    if (!track->slope) {
        for (size_t at = 0; at < size; at += 4) {
            ssk_store_four(link->estimate + at, ssk_load_four(track->h + at));
        }
        return;
    }
    memset(link->estimate, 0, size * sizeof *link->estimate);
    for (size_t from = block->pilots, to = 0; from < block->data; from = to) {
        const size_t t = (from - block->pilots) / pilots;
        ssk_track_seek(track, from);
        to = SSK_MIN(block->pilots + (t + 1) * pilots, track->end);
        const float offset = (float)(from - track->start) + (float)(to - from - 1) / 2;
        const float share = (float)(to - from) / (float)pilots;
        for (size_t i = t; i < size; i += nt) {
            link->estimate[i] += share * (track->h[i] + offset * track->slope[i]);
        }
    }
}

static void add_scaled(float *sums, float scale, const float *values, size_t count)
{
    size_t at = 0;
    for (; at + 4 <= count; at += 4) {
        ssk_store_four(sums + at, ssk_load_four(sums + at) + scale * ssk_load_four(values + at));
    }
    for (; at < count; at++) {
        sums[at] += scale * values[at];
    }
}

/* Adds the noise that each antenna meets on `count` of its pilots, from pilot `first` on. */
static void add_pilot_noise(ssk_link *link, const ssk_block *block, size_t first, size_t count)
{
    const ssk_format *format = &link->mode->format;
    const size_t nt = link->mode->shape.antennas;
    const float scale = (float)(sqrt((double)count / format->pilot_ratio) / (double)format->pilots);
    const bool steady =
        link->noise.edges[ssk_noise_step(&link->noise, (double)block->pilots) + 1] >=
        (double)block->data;
    /* The antennas that meet one level of noise. */
    const size_t alike = steady ? nt : 1;
    for (size_t t = 0; t < nt; t += alike) {
        const size_t from = block->pilots + t * format->pilots + first;
        ssk_link_set_deviations(link, from, from + count);
        for (size_t row = 0; row < link->mode->shape.rows; row++) {
            add_scaled(link->estimate + row * nt + t, scale * link->deviations[row],
                       link->normals + row * nt + t, alike);
        }
    }
}

static void estimate_channel(ssk_link *link, const ssk_block *block)
{
    const ssk_shape *shape = &link->mode->shape;
    const size_t pilots = link->mode->format.pilots;
    const size_t together = link->config.fidelity == SSK_FIDELITY_BLOCK ? pilots : 1;
    for (size_t first = 0; first < pilots; first += together) {
        ssk_bulk_normals(&link->bulk, link->normals,
                         ssk_whole_draws(shape->rows * shape->antennas));
        /* In this order the processor draws the noise and the channel at the same time. */
        if (first == 0) {
            estimate_without_noise(link, block);
        }
        add_pilot_noise(link, block, first, together);
    }
}

static void receive_piece(ssk_link *link, const ssk_stretch *piece)
{
    const ssk_shape *shape = &link->mode->shape;
    const bool thin = link->config.fidelity == SSK_FIDELITY_BLOCK &&
                      piece->to - piece->from >= SSK_PAYBACK * shape->clearance_cost * shape->span;
    const double clearance = thin ? ssk_thinning_clearance(link, piece) : 0;
    if (clearance > 0 && ssk_thinning_simulate(link, piece, clearance)) {
        return;
    }
    for (ssk_stretch part = *piece; part.from < piece->to && !ssk_tally_done(&link->tally);
         part.from = part.to) {
        part.to = ssk_noise_steady_until(&link->noise, part.from, piece->to, shape->span);
        part.word = piece->word + ssk_words_in(shape, part.from - piece->from);
        const bool whole = part.from == piece->from && part.to == piece->to;
        if (whole || clearance <= 0 || !ssk_thinning_simulate(link, &part, clearance)) {
            ssk_direct_simulate(link, &part);
        }
    }
}

void ssk_link_walk(ssk_link *link, void (*estimate)(ssk_link *link, const ssk_block *block),
                   void (*receive)(ssk_link *link, const ssk_stretch *piece))
{
    const bool estimates = ssk_format_estimates(&link->mode->format);
    ssk_track *track = &link->mode->track;
    const ssk_shape *shape = &link->mode->shape;

    for (size_t index = 0; index < link->layout.blocks && !ssk_tally_done(&link->tally); index++) {
        const ssk_block block = ssk_block_at(&link->layout, index);
        if (estimates) {
            estimate(link, &block);
        }
        ssk_stretch piece = {.from = block.data, .word = ssk_words_in(shape, block.earlier)};
        while (piece.from < block.end && !ssk_tally_done(&link->tally)) {
            ssk_track_seek(track, piece.from);
            const size_t words =
                ssk_words_in(shape, SSK_MIN(track->end, block.end) - piece.from + shape->span - 1);
            piece.to = piece.from + words * shape->span;
            piece.estimate = estimates ? link->estimate : track->slope ? NULL : track->h;
            receive(link, &piece);
            piece.from = piece.to;
            piece.word += words;
        }
    }
}

ssk_status ssk_receive_blockwise(ssk_link *link, ssk_error *error)
{
    SSK_TRY(ssk_track_follow(&link->mode->track, link->reception, &link->reception->frame,
                             &link->layout, error));
    ssk_link_walk(link, estimate_channel, receive_piece);
    return SSK_OK;
}
