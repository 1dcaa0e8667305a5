/* Exact errors without visiting the safe words.
 *
 * Given the channel and its estimate, "rival k beats the sent word" is a half-space of the noise,
 * at least `bound` standard deviations away. So a word is made a candidate with the probability
 * rivals * Q(bound). A candidate draws its word and a rival uniformly, and its noise beyond the
 * bound along that half-space's normal. It is wrong if the detector then errs and blames this very
 * rival. Every wrong decision blames exactly one rival, so each gets exactly its true probability.
 *
 * Where that makes many candidates, each pair of a word and a rival gets a bound of its own, and is
 * drawn in proportion to Q of it. Then few candidates are in vain. */
#include "link/state.h"

#include <ssk/core/gaussian.h>

#include <math.h>

/* In words that could be simulated instead: a candidate that is dismissed early, one that goes
 * through the detector, and one pair's own bound. */
#define CANDIDATE_COST 48
#define CLOSE_CANDIDATE_COST 96
#define PAIR_COST 20
#define MAX_PAIRS 256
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

/* A word and one of its rivals, which wins if the noise along their line exceeds `gap`. */
typedef struct duel {
    uint32_t sent;
    size_t k;
    const float *belief;
    double gap;
    double variance; /* Of the noise along the line, or 0 if there is no such rival. */
} duel;

/* Leaves the word's noiseless outputs in the link's first, and the line, scaled by the link's
 * deviations, in its third. */
static duel stage(ssk_link *link, const ssk_stretch *stretch, size_t index, size_t pair)
{
    const ssk_shape *shape = &link->mode->shape;
    const ssk_track *track = &link->mode->track;
    duel match = {.sent = (uint32_t)pair & ((1U << shape->bits) - 1), .k = pair >> shape->bits};
    const uint32_t rival = shape->ops->rival(shape, match.sent, match.k);
    if (rival == match.sent) {
        return match;
    }
    const size_t symbol = stretch->from + index * shape->span;
    match.belief = ssk_link_belief(link, stretch->estimate, symbol);
    float *received = link->outputs;
    float *own = received + shape->outputs;
    float *normal = own + shape->outputs;
    ssk_word_outputs(shape, match.sent, track->h, track->slope, (float)(symbol - track->start),
                     received);
    ssk_word_outputs(shape, match.sent, match.belief, NULL, 0, own);
    ssk_word_outputs(shape, rival, match.belief, NULL, 0, normal);
    for (size_t first = 0; first < shape->outputs; first += shape->rows) {
        for (size_t row = 0, i = first; row < shape->rows; row++, i++) {
            const float line = normal[i] - own[i];
            match.gap += (double)line * (own[i] + line / 2 - received[i]);
            normal[i] = line * link->deviations[row];
            match.variance += (double)normal[i] * normal[i];
        }
    }
    return match;
}

static void judge_candidate(ssk_link *link, const ssk_stretch *stretch, size_t index, size_t pair,
                            size_t step)
{
    const ssk_shape *shape = &link->mode->shape;
    const size_t symbol = stretch->from + index * shape->span;
    ssk_link_set_deviations(link, symbol, symbol + shape->span);
    const duel match = stage(link, stretch, index, pair);
    if (match.variance == 0) {
        return;
    }
    const double along = ssk_gaussian_draw_beyond(&link->stream, (double)step / SSK_BOUND_STEPS) *
                         sqrt(match.variance);
    if (along <= match.gap) {
        return;
    }
    float *received = link->outputs;
    const float *normal = received + 2 * shape->outputs;
    float *noise = link->normals;
    ssk_bulk_normals(&link->bulk, noise, ssk_whole_draws(shape->outputs));
    double drawn = 0;
    for (size_t i = 0; i < shape->outputs; i++) {
        drawn += (double)noise[i] * normal[i];
    }
    const double shift = (along - drawn) / match.variance;
    for (size_t first = 0; first < shape->outputs; first += shape->rows) {
        for (size_t row = 0, i = first; row < shape->rows; row++, i++) {
            received[i] += link->deviations[row] * (float)(noise[i] + shift * normal[i]);
        }
    }
    const uint32_t decided = shape->ops->decide(shape, match.belief, received);
    if (decided != match.sent && shape->ops->blame(shape, match.sent, decided) == match.k) {
        ssk_tally_word(&link->tally, shape, stretch->word + index, match.sent, decided);
    }
}

/* Rounds a bound of so many deviations down to a step, whose Q is then in the link's `tails`. */
static size_t step_below(ssk_link *link, double deviations)
{
    const double steps = SSK_BOUND_STEPS * deviations;
    const size_t step = steps < SSK_BOUNDS ? (size_t)steps : SSK_BOUNDS - 1;
    if (link->tails[step] == 0) {
        link->tails[step] = ssk_gaussian_tail((double)step / SSK_BOUND_STEPS);
    }
    return step;
}

/* Moves on to the next candidate from `index` on. Returns false if there is none to be judged. */
static bool seek_candidate(ssk_link *link, double chance, size_t words, size_t *index)
{
    if (*index >= words || ssk_tally_done(&link->tally)) {
        return false;
    }
    *index += ssk_stream_skip(&link->stream, chance, words - *index);
    return *index < words;
}

/* For a stretch with one channel and one level of noise. */
static bool thin_by_pairs(ssk_link *link, const ssk_stretch *stretch, size_t words, size_t pairs)
{
    uint16_t steps[MAX_PAIRS] = {0};
    double sums[MAX_PAIRS];
    double sum = 0;
    ssk_link_set_deviations(link, stretch->from, stretch->to);
    for (size_t pair = 0; pair < pairs; pair++) {
        const duel match = stage(link, stretch, 0, pair);
        if (match.variance > 0) {
            steps[pair] =
                (uint16_t)step_below(link, SAFETY * SSK_MAX(match.gap, 0) / sqrt(match.variance));
            sum += link->tails[steps[pair]];
        }
        sums[pair] = sum;
    }
    const double chance = sum / (double)(1U << link->mode->shape.bits);
    if (chance * CLOSE_CANDIDATE_COST > 1) {
        return false;
    }
    for (size_t index = 0; seek_candidate(link, chance, words, &index); index++) {
        const double share = ssk_stream_uniform(&link->stream) * sum;
        size_t pair = 0;
        while (pair + 1 < pairs && sums[pair] < share) {
            pair++;
        }
        judge_candidate(link, stretch, index, pair, steps[pair]);
    }
    return true;
}

bool ssk_thinning_simulate(ssk_link *link, const ssk_stretch *stretch, double clearance)
{
    const ssk_shape *shape = &link->mode->shape;
    const size_t step = step_below(
        link, clearance / sqrt(ssk_noise_peak(&link->noise, stretch->from, stretch->to) / 2));
    const double chance = (double)shape->rivals * link->tails[step];
    const size_t words = ssk_words_in(shape, stretch->to - stretch->from);
    const size_t pairs = shape->rivals << shape->bits;
    const bool pays = chance * CANDIDATE_COST <= 1;
    /* The pairs' own bounds save most of the candidates, but may well fail where those are too
     * many. */
    const double saving = (double)words * (pays ? chance * CANDIDATE_COST / 2 : 1.0 / SSK_PAYBACK);
    if (saving >= (double)(pairs * PAIR_COST) && pairs <= MAX_PAIRS && !link->mode->track.slope &&
        ssk_noise_steady_until(&link->noise, stretch->from, stretch->to, shape->span) ==
            stretch->to &&
        thin_by_pairs(link, stretch, words, pairs)) {
        return true;
    }
    for (size_t index = 0; pays && seek_candidate(link, chance, words, &index); index++) {
        judge_candidate(link, stretch, index, ssk_stream_below(&link->stream, pairs), step);
    }
    return pays;
}
