/* Exact errors without visiting the safe words.
 *
 * Given the channel and its estimate, "rival k beats the sent word" is a half-space of the noise,
 * at least `bound` standard deviations away. So a word is made a candidate with the probability
 * rivals * Q(bound). A candidate draws its word and a rival uniformly, and its noise beyond the
 * bound along that half-space's normal. It is wrong if the detector then errs and blames this very
 * rival. Every wrong decision blames exactly one rival, so each gets exactly its true probability.
 */
#include "link/state.h"

#include <ssk/core/gaussian.h>

#include <math.h>

/* A candidate costs about as much as simulating this many words. */
#define CANDIDATE_COST 48
/* Covers rounding in the clearance. */
#define SAFETY 0.999

/* The most that one antenna's channel moves in a symbol. */
static double fastest_drift(const ssk_shape *shape, const float *slope)
{
    float most = 0;
    for (size_t t = 0; t < shape->antennas; t++) {
        float squared = 0;
        for (size_t row = 0; row < shape->rows; row++) {
            squared += slope[row * shape->antennas + t] * slope[row * shape->antennas + t];
        }
        most = SSK_MAX(most, squared);
    }
    return sqrtf(most);
}

double ssk_thinning_clearance(ssk_link *link, const ssk_stretch *stretch)
{
    const ssk_shape *shape = &link->mode->shape;
    const ssk_track *track = &link->mode->track;
    const double reach = (double)(stretch->to - 1 - stretch->from) / 2;
    const float *channel = ssk_track_at(track, (double)stretch->from + reach, link->channel);
    double clearance =
        shape->ops->clearance(shape, channel, stretch->estimate ? stretch->estimate : channel);
    if (track->slope) {
        /* The signal moves, and under perfect knowledge so do the boundaries. */
        clearance -= (stretch->estimate ? 1.0 : 2.0) * shape->peak * reach *
                     fastest_drift(shape, track->slope);
    }
    return SAFETY * clearance;
}

static void judge_candidate(ssk_link *link, const ssk_stretch *stretch, size_t index, double bound)
{
    const ssk_shape *shape = &link->mode->shape;
    const ssk_track *track = &link->mode->track;
    const uint32_t sent = (uint32_t)(ssk_stream_next(&link->stream) >> (64 - shape->bits));
    const size_t k = ssk_stream_below(&link->stream, shape->rivals);
    const uint32_t rival = shape->ops->rival(shape, sent, k);
    if (rival == sent) {
        return;
    }
    const size_t symbol = stretch->from + index * shape->span;
    const float *belief = ssk_link_belief(link, stretch->estimate, symbol);
    float *received = link->outputs;
    float *own = received + shape->outputs;
    float *normal = own + shape->outputs;
    ssk_word_outputs(shape, sent, track->h, track->slope, (float)(symbol - track->start), received);
    ssk_word_outputs(shape, sent, belief, NULL, 0, own);
    ssk_word_outputs(shape, rival, belief, NULL, 0, normal);
    ssk_link_set_deviations(link, symbol, symbol + shape->span);

    double gap = 0;
    double variance = 0;
    for (size_t first = 0; first < shape->outputs; first += shape->rows) {
        for (size_t row = 0, i = first; row < shape->rows; row++, i++) {
            const float line = normal[i] - own[i];
            gap += (double)line * (own[i] + line / 2 - received[i]);
            normal[i] = line * link->deviations[row];
            variance += (double)normal[i] * normal[i];
        }
    }
    const double along = ssk_gaussian_draw_beyond(&link->stream, bound) * sqrt(variance);
    if (along <= gap) {
        return;
    }
    float *noise = link->normals;
    ssk_stream_normals(&link->stream, link->simd, noise, shape->outputs);
    double drawn = 0;
    for (size_t i = 0; i < shape->outputs; i++) {
        drawn += (double)noise[i] * normal[i];
    }
    const double shift = (along - drawn) / variance;
    for (size_t first = 0; first < shape->outputs; first += shape->rows) {
        for (size_t row = 0, i = first; row < shape->rows; row++, i++) {
            received[i] += link->deviations[row] * (float)(noise[i] + shift * normal[i]);
        }
    }
    const uint32_t decided = shape->ops->decide(shape, belief, received);
    if (decided != sent && shape->ops->blame(shape, sent, decided) == k) {
        ssk_tally_word(&link->tally, shape, stretch->word + index, sent, decided);
    }
}

bool ssk_thinning_simulate(ssk_link *link, const ssk_stretch *stretch, double clearance)
{
    const ssk_shape *shape = &link->mode->shape;
    const double steps = SSK_BOUND_STEPS * clearance /
                         sqrt(ssk_noise_peak(&link->noise, stretch->from, stretch->to) / 2);
    const size_t step = steps < SSK_BOUNDS ? (size_t)steps : SSK_BOUNDS - 1;
    const double bound = (double)step / SSK_BOUND_STEPS;
    if (link->tails[step] == 0) {
        link->tails[step] = ssk_gaussian_tail(bound);
    }
    const double chance = (double)shape->rivals * link->tails[step];
    if (chance * CANDIDATE_COST > 1) {
        return false;
    }
    const size_t words = (stretch->to - stretch->from) / shape->span;
    for (size_t index = 0; index < words && !ssk_tally_done(&link->tally); index++) {
        index += ssk_stream_skip(&link->stream, chance, words - index);
        if (index < words) {
            judge_candidate(link, stretch, index, bound);
        }
    }
    return true;
}
