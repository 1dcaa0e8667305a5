#include "detector/thinning.h"

#include <ssk/core/gaussian.h>

#include <math.h>
#include <stdlib.h>

/* In words that could be simulated instead: a candidate that is dismissed early, one that goes
 * through the detector, and one pair's own bound. */
#define CANDIDATE_COST 48
#define CLOSE_CANDIDATE_COST 96
#define PAIR_COST 20
/* Work towards thinning, which may fail, is done only if it adds at most one part in this many. */
#define PAYBACK 6
#define MAX_PAIRS 256
/* Covers rounding in the margin. */
#define SAFETY 0.999

/* A word and one of its competitors, which wins if the noise along their line exceeds `gap`. */
typedef struct pairwise_event {
    uint32_t sent;
    size_t k;
    const float *h_hat;
    double gap;
    double d_squared;
    double variance; /* Of the noise along the line, or 0 if there is no such competitor. */
} pairwise_event;

static const ssk_scheme_params *scheme_of(const ssk_thinning *thinning)
{
    return &thinning->detector->codebook->scheme;
}

ssk_status ssk_thinning_prepare(ssk_thinning *thinning, ssk_error *error)
{
    const ssk_scheme_params *scheme = scheme_of(thinning);
    const size_t matrix = scheme->rows * scheme->antennas + SSK_PADDING;
    SSK_TRY(SSK_RESERVE(thinning->memory, thinning->capacity, matrix + 3 * scheme->outputs, error));
    thinning->h = thinning->memory;
    thinning->received = thinning->h + matrix;
    thinning->expected = thinning->received + scheme->outputs;
    thinning->normal = thinning->expected + scheme->outputs;
    return SSK_OK;
}

void ssk_thinning_free(ssk_thinning *thinning)
{
    free(thinning->memory);
}

/* Unless the scheme knows better, every other word competes, */
static uint32_t competitor_of(const ssk_scheme_params *scheme, uint32_t sent, size_t k)
{
    if (scheme->ops->competitor) {
        return scheme->ops->competitor(scheme, sent, k);
    }
    return sent ^ (uint32_t)(k + 1);
}

/* and its error region is where the detector decides for it. */
static size_t error_region_of(const ssk_scheme_params *scheme, uint32_t sent, uint32_t decided)
{
    if (scheme->ops->error_region) {
        return scheme->ops->error_region(scheme, sent, decided);
    }
    return (sent ^ decided) - 1;
}

/* The most that any column of a channel changes in one symbol. */
static double speed_of(const ssk_channel_segment *channel)
{
    return channel->slope ? sqrtf(ssk_longest_column_squared(channel, channel->slope)) : 0;
}

/* The margin at one time, under an estimate that moves. It is half the least distance between two
 * words as the receiver expects them, less how far the estimate's error can move a word. */
static double margin_under_moving_estimate(ssk_thinning *thinning, const ssk_segment *segment,
                                           const float *h, double symbol)
{
    const ssk_scheme_params *scheme = scheme_of(thinning);
    const float *h_hat =
        ssk_channel_at(segment->moving_h_hat, symbol, thinning->detector->known_channel);
    for (size_t i = 0; i < scheme->rows * scheme->antennas; i++) {
        thinning->h[i] = h[i] - h_hat[i];
    }
    const double error = sqrtf(ssk_longest_column_squared(segment->channel, thinning->h));
    return ssk_detector_min_margin(thinning->detector, h_hat, h_hat) - scheme->peak * error;
}

/* The margin is taken at the segment's middle. From there to either end, a word's signal drifts by
 * at most its peak times the fastest column of H. Where the CSI moves, so do the boundaries, and so
 * does the error of an estimate. */
double ssk_thinning_margin(ssk_thinning *thinning, const ssk_segment *segment)
{
    const ssk_scheme_params *scheme = scheme_of(thinning);
    const ssk_channel_segment *channel = segment->channel;
    if (segment->to - segment->from < PAYBACK * scheme->margin_cost * scheme->span) {
        return 0;
    }
    const double half_length = (double)(segment->to - 1 - segment->from) / 2;
    const double middle = (double)segment->from + half_length;
    const float *h = ssk_channel_at(channel, middle, thinning->h);
    double speed = speed_of(channel);
    double margin = 0;
    if (segment->h_hat) {
        margin = ssk_detector_min_margin(thinning->detector, h, segment->h_hat);
    } else if (segment->moving_h_hat == channel) {
        margin = ssk_detector_min_margin(thinning->detector, h, h);
        speed *= 2;
    } else {
        margin = margin_under_moving_estimate(thinning, segment, h, middle);
        speed += 2 * speed_of(segment->moving_h_hat);
    }
    return SAFETY * (margin - scheme->peak * half_length * speed);
}

/* With d = h_hat (x' - x), the competitor x' beats the word x when
 *
 *     Re d* n > gap = Re d* (h_hat x + d/2 - H x).
 *
 * `pair` holds the competitor's k above the word's bits. Sets `received` to H x, and `normal`. */
static pairwise_event pairwise_event_of(ssk_thinning *thinning, const ssk_segment *segment,
                                        size_t symbol, size_t pair)
{
    const ssk_codebook *codebook = thinning->detector->codebook;
    const ssk_scheme_params *scheme = &codebook->scheme;
    const ssk_channel_segment *channel = segment->channel;
    pairwise_event event = {.sent = (uint32_t)pair & (ssk_word_count(scheme) - 1),
                            .k = pair >> scheme->bits};
    const uint32_t competitor = competitor_of(scheme, event.sent, event.k);
    if (competitor == event.sent) {
        return event;
    }
    event.h_hat = ssk_detector_csi(thinning->detector, segment, symbol);
    float *received = thinning->received;
    float *expected = thinning->expected;
    float *normal = thinning->normal;
    ssk_codebook_receive(codebook, event.sent, channel->h, channel->slope,
                         (float)(symbol - channel->start), received);
    ssk_codebook_receive(codebook, event.sent, event.h_hat, NULL, 0, expected);
    ssk_codebook_receive(codebook, competitor, event.h_hat, NULL, 0, normal);
    for (size_t first = 0; first < scheme->outputs; first += scheme->rows) {
        for (size_t row = 0, i = first; row < scheme->rows; row++, i++) {
            const float d = normal[i] - expected[i];
            event.gap += (double)d * (expected[i] + d / 2 - received[i]);
            event.d_squared += (double)d * d;
            normal[i] = d * thinning->noise->deviations[row];
            event.variance += (double)normal[i] * normal[i];
        }
    }
    return event;
}

/* The gap, if the interferers do their worst. */
static double least_gap(const ssk_thinning *thinning, const pairwise_event *event)
{
    return event->gap - thinning->shift * sqrt(event->d_squared);
}

/* Adds noise to `received` whose part along the event's normal is given. The rest is drawn freely.
 */
static void add_conditioned_noise(ssk_thinning *thinning, const pairwise_event *event, double along)
{
    const ssk_scheme_params *scheme = scheme_of(thinning);
    const float *normal = thinning->normal;
    float *noise = thinning->detector->noise;
    ssk_bulk_normals(&thinning->noise->bulk, noise, ssk_whole_draws(scheme->outputs));
    double drawn = 0;
    for (size_t i = 0; i < scheme->outputs; i++) {
        drawn += (double)noise[i] * normal[i];
    }
    const double shift = (along - drawn) / event->variance;
    for (size_t first = 0; first < scheme->outputs; first += scheme->rows) {
        for (size_t row = 0, i = first; row < scheme->rows; row++, i++) {
            thinning->received[i] +=
                thinning->noise->deviations[row] * (float)(noise[i] + shift * normal[i]);
        }
    }
}

/* Steps 2 and 3, for word `index` of the segment, and the bound of this step. */
static void test_candidate(ssk_thinning *thinning, const ssk_segment *segment, size_t index,
                           size_t pair, size_t step)
{
    const ssk_scheme_params *scheme = scheme_of(thinning);
    const size_t symbol = segment->from + index * scheme->span;
    ssk_noise_set_deviations(thinning->noise, symbol, symbol + scheme->span);
    const pairwise_event event = pairwise_event_of(thinning, segment, symbol, pair);
    if (event.variance == 0) {
        return;
    }
    const double bound = (double)step / SSK_BOUND_STEPS;
    const double along =
        ssk_gaussian_draw_beyond(&thinning->noise->stream, bound) * sqrt(event.variance);
    if (along <= least_gap(thinning, &event)) {
        return;
    }
    ssk_exact_add_to_word(thinning->interference, symbol, thinning->received);
    add_conditioned_noise(thinning, &event, along);
    const uint32_t decided =
        ssk_detector_decide(thinning->detector, event.h_hat, thinning->received);
    if (decided != event.sent && error_region_of(scheme, event.sent, decided) == event.k) {
        ssk_error_counter_add_word(thinning->errors, scheme, segment->first_word + index,
                                   event.sent, decided);
        ssk_error_counter_keep_word(thinning->errors, scheme, segment->first_word + index,
                                    event.sent, thinning->received);
    }
}

/* Rounds a bound of so many deviations down to a step, whose Q is then in `tails`. */
static size_t step_below(ssk_thinning *thinning, double deviations)
{
    const double steps = SSK_BOUND_STEPS * deviations;
    const size_t step = steps < SSK_BOUNDS ? (size_t)steps : SSK_BOUNDS - 1;
    if (thinning->tails[step] == 0) {
        thinning->tails[step] = ssk_gaussian_tail((double)step / SSK_BOUND_STEPS);
    }
    return step;
}

/* Step 1: moves on to the next candidate from `index` on. Returns false if there is none. */
static bool seek_candidate(ssk_thinning *thinning, double chance, size_t words, size_t *index)
{
    if (*index >= words || ssk_error_counter_done(thinning->errors)) {
        return false;
    }
    *index += ssk_stream_skip(&thinning->noise->stream, chance, words - *index);
    return *index < words;
}

/* For a segment with one channel and one level of noise. */
static bool thin_by_pairs(ssk_thinning *thinning, const ssk_segment *segment, size_t words,
                          size_t pairs)
{
    uint16_t steps[MAX_PAIRS] = {0};
    double sums[MAX_PAIRS];
    double sum = 0;
    ssk_noise_set_deviations(thinning->noise, segment->from, segment->to);
    for (size_t pair = 0; pair < pairs; pair++) {
        const pairwise_event event = pairwise_event_of(thinning, segment, segment->from, pair);
        if (event.variance > 0) {
            const double bound =
                SAFETY * fmax(least_gap(thinning, &event), 0) / sqrt(event.variance);
            steps[pair] = (uint16_t)step_below(thinning, bound);
            sum += thinning->tails[steps[pair]];
        }
        sums[pair] = sum;
    }
    const double chance = sum / ssk_word_count(scheme_of(thinning));
    if (chance * CLOSE_CANDIDATE_COST > 1) {
        return false;
    }
    for (size_t index = 0; seek_candidate(thinning, chance, words, &index); index++) {
        const double share = ssk_stream_uniform(&thinning->noise->stream) * sum;
        size_t pair = 0;
        while (pair + 1 < pairs && sums[pair] < share) {
            pair++;
        }
        test_candidate(thinning, segment, index, pair, steps[pair]);
    }
    return true;
}

bool ssk_thinning_simulate(ssk_thinning *thinning, const ssk_segment *segment, double margin)
{
    const ssk_scheme_params *scheme = scheme_of(thinning);
    ssk_noise *noise = thinning->noise;
    thinning->shift = ssk_exact_bound(thinning->interference, segment->from, segment->to) / SAFETY;
    if (thinning->shift >= margin) {
        return false;
    }
    const double deviation = sqrt(ssk_noise_peak(noise, segment->from, segment->to) / 2);
    const size_t step = step_below(thinning, (margin - thinning->shift) / deviation);
    const double chance = (double)scheme->competitors * thinning->tails[step];
    const size_t words = ssk_words_in(scheme, segment->to - segment->from);
    const size_t pairs = scheme->competitors << scheme->bits;
    const bool pays = chance * CANDIDATE_COST <= 1;

    /* The pairs' own bounds save most of the candidates, but may well fail where those are too
     * many. */
    const double saving = (double)words * (pays ? chance * CANDIDATE_COST / 2 : 1.0 / PAYBACK);
    if (saving >= (double)(pairs * PAIR_COST) && pairs <= MAX_PAIRS && !segment->channel->slope &&
        segment->h_hat &&
        ssk_noise_steady_until(noise, segment->from, segment->to, scheme->span) == segment->to &&
        thin_by_pairs(thinning, segment, words, pairs)) {
        return true;
    }
    for (size_t index = 0; pays && seek_candidate(thinning, chance, words, &index); index++) {
        test_candidate(thinning, segment, index, ssk_stream_below(&noise->stream, pairs), step);
    }
    return pays;
}
