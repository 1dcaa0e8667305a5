#include "detector/thinning.h"

#include "detector/search.h"

#include <ssk/core/gaussian.h>

#include <math.h>
#include <stdlib.h>

/* In words that could be simulated instead: a candidate, one pair's margin without a kernel, and
 * what any batch costs beside its words. */
#define CANDIDATE_COST 48
#define PAIR_COST 20
#define BATCH_COST 32
/* A word under interference takes so many times as long to simulate. */
#define INTERFERENCE_COST 3
/* Work towards thinning, which may fail, is done only if it adds at most one part in this many. */
#define PAYBACK 5
/* The search for a margin must be repaid once, and this many times the risk more. */
#define PAYBACK_PER_RISK 200
/* Pairs that are at least so many deviations from their boundary share one bound. */
#define FAR_BOUND 4.5
#define MAX_NEAR_PAIRS 64
/* Covers rounding in the margin. */
#define SAFETY 0.999

static size_t pair_count(const ssk_scheme_params *scheme)
{
    return scheme->competitors << scheme->bits;
}

static bool has_pair_table(const ssk_scheme_params *scheme)
{
    return pair_count(scheme) < (size_t)SSK_MAX_PAIRED_WORDS * SSK_MAX_PAIRED_WORDS;
}

static double margin_cost_of(const ssk_codebook *codebook)
{
    return (double)codebook->scheme.margin_cost * ssk_search_gain(codebook);
}

ssk_status ssk_thinning_prepare(ssk_thinning *thinning, ssk_detector *detector,
                                const ssk_exact_interference *interference, ssk_noise *noise,
                                ssk_error *error)
{
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    const size_t matrix = scheme->rows * scheme->antennas + SSK_PADDING;
    const size_t pairs = has_pair_table(scheme) ? ssk_whole_groups(pair_count(scheme)) : 0;
    SSK_TRY(SSK_RESERVE(thinning->memory, thinning->capacity, matrix + 3 * scheme->outputs + pairs,
                        error));
    thinning->margin_cost = margin_cost_of(detector->codebook);
    thinning->h = thinning->memory;
    float *outputs = thinning->h + matrix;
    thinning->candidates = (ssk_candidates){.detector = detector,
                                            .interference = interference,
                                            .noise = noise,
                                            .received = outputs,
                                            .expected = outputs + scheme->outputs,
                                            .normal = outputs + 2 * scheme->outputs};
    thinning->margins = outputs + 3 * scheme->outputs;
    return SSK_OK;
}

void ssk_thinning_free(ssk_thinning *thinning)
{
    free(thinning->memory);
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
    const ssk_scheme_params *scheme = ssk_thinning_scheme(thinning);
    const float *h_hat =
        ssk_channel_at(segment->moving_h_hat, symbol, thinning->candidates.detector->known_channel);
    for (size_t i = 0; i < scheme->rows * scheme->antennas; i++) {
        thinning->h[i] = h[i] - h_hat[i];
    }
    const double error = sqrtf(ssk_longest_column_squared(segment->channel, thinning->h));
    return ssk_detector_min_margin(thinning->candidates.detector, h_hat, h_hat) -
           scheme->peak * error;
}

static bool repays(const ssk_scheme_params *scheme, size_t symbols, double margin_cost, double risk)
{
    return (double)(ssk_words_in(scheme, symbols) + BATCH_COST) >=
           (1 + PAYBACK_PER_RISK * risk) * margin_cost;
}

bool ssk_thinning_may_pay(const ssk_thinning *thinning, const ssk_segment *segment)
{
    return repays(ssk_thinning_scheme(thinning), segment->to - segment->from, thinning->margin_cost,
                  thinning->risk);
}

bool ssk_thinning_suits(const ssk_codebook *codebook, size_t symbols, double risk)
{
    return repays(&codebook->scheme, symbols, margin_cost_of(codebook), risk);
}

/* With a kernel for it, this keeps every pair's margin too. */
static double least_margin(ssk_thinning *thinning, const float *h, const float *h_hat)
{
    const ssk_scheme_params *scheme = ssk_thinning_scheme(thinning);
    ssk_pair_kernel *kernel = scheme->ops->pair_margins[thinning->candidates.detector->simd];
    thinning->has_margins = kernel && has_pair_table(scheme);
    if (thinning->has_margins) {
        return kernel(scheme, h, h_hat, thinning->margins);
    }
    return ssk_detector_min_margin(thinning->candidates.detector, h, h_hat);
}

/* The margin is taken at the segment's middle. From there to either end, a word's signal drifts by
 * at most its peak times the fastest column of H. Where the CSI moves, so do the boundaries, and so
 * does the error of an estimate. */
double ssk_thinning_margin(ssk_thinning *thinning, const ssk_segment *segment)
{
    const ssk_scheme_params *scheme = ssk_thinning_scheme(thinning);
    const ssk_channel_segment *channel = segment->channel;
    const double half_length = (double)(segment->to - 1 - segment->from) / 2;
    const double middle = (double)segment->from + half_length;
    const float *h = ssk_channel_at(channel, middle, thinning->h);
    double speed = speed_of(channel);
    double margin = 0;
    thinning->has_margins = false;
    if (segment->h_hat) {
        margin = least_margin(thinning, h, segment->h_hat);
    } else if (segment->moving_h_hat == channel) {
        margin = least_margin(thinning, h, h);
        speed *= 2;
    } else {
        margin = margin_under_moving_estimate(thinning, segment, h, middle);
        speed += 2 * speed_of(segment->moving_h_hat);
    }
    thinning->drift = scheme->peak * half_length * speed;
    return SAFETY * (margin - thinning->drift);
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
    if (*index >= words || ssk_error_counter_done(thinning->candidates.errors)) {
        return false;
    }
    *index += ssk_stream_skip(&thinning->candidates.noise->stream, chance, words - *index);
    return *index < words;
}

/* What decides how one segment is thinned. */
typedef struct segment_risk {
    size_t words;
    double per_deviation; /* 1 over the noise's greatest standard deviation. */
    /* Thinning pays while a word becomes a candidate with at most this probability. */
    double affordable_chance;
} segment_risk;

/* The pairs with bounds of their own, and the running sum of their Q. */
typedef struct near_pairs {
    size_t count;
    uint16_t pairs[MAX_NEAR_PAIRS + 1];
    uint16_t steps[MAX_NEAR_PAIRS];
    double sums[MAX_NEAR_PAIRS];
    float limit; /* Those whose margin is below this. */
} near_pairs;

/* Returns false if they are too many, or make too many candidates. Which pairs are near cannot be
 * foreseen, so they are picked without a branch. */
static bool list_near_pairs(ssk_thinning *thinning, const segment_risk *risk, near_pairs *near)
{
    const ssk_scheme_params *scheme = ssk_thinning_scheme(thinning);
    const double slack = thinning->drift + thinning->candidates.shift / SAFETY;
    const float limit = (float)(FAR_BOUND / risk->per_deviation / SAFETY + slack);
    size_t count = 0;
    for (size_t pair = 0; pair < pair_count(scheme) && count <= MAX_NEAR_PAIRS; pair++) {
        near->pairs[count] = (uint16_t)pair;
        count += thinning->margins[pair] < limit;
    }
    near->limit = limit;
    near->count = count;
    const double most = risk->affordable_chance * ssk_word_count(scheme);
    double sum = 0;
    for (size_t i = 0; i < count && count <= MAX_NEAR_PAIRS && sum <= most; i++) {
        const double margin = SAFETY * (thinning->margins[near->pairs[i]] - slack);
        const size_t step = step_below(thinning, SSK_MAX(margin, 0) * risk->per_deviation);
        sum += thinning->tails[step];
        near->steps[i] = (uint16_t)step;
        near->sums[i] = sum;
    }
    return count <= MAX_NEAR_PAIRS && sum <= most;
}

static double bound_of(size_t step)
{
    return (double)step / SSK_BOUND_STEPS;
}

/* Each pair is drawn in proportion to Q of its bound. The far ones are drawn from among all pairs,
 * and a draw that meets a near one is void. */
static bool thin_by_pairs(ssk_thinning *thinning, const ssk_segment *segment,
                          const segment_risk *risk)
{
    const ssk_scheme_params *scheme = ssk_thinning_scheme(thinning);
    ssk_stream *stream = &thinning->candidates.noise->stream;
    near_pairs near = {0};
    if (!list_near_pairs(thinning, risk, &near)) {
        return false;
    }
    const size_t far_step = step_below(thinning, FAR_BOUND);
    const double near_sum = near.count > 0 ? near.sums[near.count - 1] : 0;
    const double sum = near_sum + (double)pair_count(scheme) * thinning->tails[far_step];
    const double chance = sum / ssk_word_count(scheme);
    if (chance > risk->affordable_chance) {
        return false;
    }
    for (size_t index = 0; seek_candidate(thinning, chance, risk->words, &index); index++) {
        const double share = ssk_stream_uniform(stream) * sum;
        size_t i = 0;
        while (i < near.count && near.sums[i] < share) {
            i++;
        }
        if (i < near.count) {
            ssk_candidate_test(&thinning->candidates, segment, index, near.pairs[i],
                               bound_of(near.steps[i]));
            continue;
        }
        const size_t pair = ssk_stream_below(stream, pair_count(scheme));
        if (thinning->margins[pair] >= near.limit) {
            ssk_candidate_test(&thinning->candidates, segment, index, pair, bound_of(far_step));
        }
    }
    return true;
}

/* Without a kernel, the pairs' margins are worked out one by one, if they may save so many words.
 */
static void try_plain_margins(ssk_thinning *thinning, const ssk_segment *segment, double saving)
{
    const ssk_scheme_params *scheme = ssk_thinning_scheme(thinning);
    const size_t pairs = pair_count(scheme);
    if (saving >= (double)(pairs * PAIR_COST) && has_pair_table(scheme) &&
        !segment->channel->slope && segment->h_hat) {
        for (size_t pair = 0; pair < pairs; pair++) {
            thinning->margins[pair] =
                (float)ssk_candidate_margin(&thinning->candidates, segment, pair);
        }
        thinning->has_margins = true;
    }
}

/* Either method stops at the first error, if that is all that is wanted. The nearest pair alone
 * brings one within 2^bits / Q(margin) words. */
static double affordable_chance(ssk_thinning *thinning, const segment_risk *risk, double margin)
{
    double words = (double)risk->words;
    if (thinning->candidates.errors->first_error_only) {
        const size_t step = step_below(thinning, (margin + thinning->drift) * risk->per_deviation);
        words =
            SSK_MIN(words, ssk_word_count(ssk_thinning_scheme(thinning)) / thinning->tails[step]);
    }
    const double cost =
        (words + BATCH_COST) * (thinning->candidates.shift > 0 ? INTERFERENCE_COST : 1);
    return SSK_MIN(cost / (words * CANDIDATE_COST), 0.5);
}

bool ssk_thinning_simulate(ssk_thinning *thinning, const ssk_segment *segment, double margin,
                           ssk_error_counter *errors)
{
    const ssk_scheme_params *scheme = ssk_thinning_scheme(thinning);
    ssk_candidates *candidates = &thinning->candidates;
    ssk_noise *noise = candidates->noise;
    candidates->errors = errors;
    candidates->shift = 0;
    if (candidates->interference->count > 0) {
        candidates->shift =
            ssk_exact_bound(candidates->interference, segment->from, segment->to) / SAFETY;
    }
    if (candidates->shift >= margin) {
        return false;
    }
    segment_risk risk = {.words = ssk_words_in(scheme, segment->to - segment->from),
                         .per_deviation =
                             1 / ssk_noise_peak_deviation(noise, segment->from, segment->to)};
    const size_t step =
        step_below(thinning, (margin - thinning->candidates.shift) * risk.per_deviation);
    const double chance = (double)scheme->competitors * thinning->tails[step];

    /* Most segments expect so few candidates that nothing is to be gained. */
    const double cost = (double)risk.words * chance * CANDIDATE_COST;
    if (cost > thinning->margin_cost || chance > 0.5) {
        risk.affordable_chance = affordable_chance(thinning, &risk, margin);
        const bool pays = chance <= risk.affordable_chance;
        if (!thinning->has_margins) {
            try_plain_margins(thinning, segment, pays ? cost / 2 : (double)risk.words / PAYBACK);
        }
        if (thinning->has_margins && thin_by_pairs(thinning, segment, &risk)) {
            return true;
        }
        if (!pays) {
            return false;
        }
    }
    for (size_t index = 0; seek_candidate(thinning, chance, risk.words, &index); index++) {
        const size_t pair = ssk_stream_below(&noise->stream, pair_count(scheme));
        ssk_candidate_test(&thinning->candidates, segment, index, pair, bound_of(step));
    }
    return true;
}
