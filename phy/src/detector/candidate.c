/* Steps 2 and 3 of the thinning: one candidate's noise, and its test. */
#include "detector/candidate.h"

#include <ssk/core/gaussian.h>

#include <math.h>

/* A word and one of its competitors, which wins if the noise along their line exceeds `gap`. */
typedef struct pairwise_event {
    uint32_t sent;
    size_t k;
    const float *h_hat;
    double gap;
    double d_squared;
    double variance; /* Of the noise along the line, or 0 if there is no such competitor. */
} pairwise_event;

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

/* With d = h_hat (x' - x), the competitor x' beats the word x when
 *
 *     Re d* n > gap = Re d* (h_hat x + d/2 - H x).
 *
 * `pair` holds the competitor's k above the word's bits. Sets `received` to H x, and `normal`. */
static pairwise_event pairwise_event_of(ssk_candidates *candidates, const ssk_segment *segment,
                                        size_t symbol, size_t pair)
{
    const ssk_codebook *codebook = candidates->detector->codebook;
    const ssk_scheme_params *scheme = &codebook->scheme;
    const ssk_channel_segment *channel = segment->channel;
    pairwise_event event = {.sent = (uint32_t)pair & (ssk_word_count(scheme) - 1),
                            .k = pair >> scheme->bits};
    const uint32_t competitor = competitor_of(scheme, event.sent, event.k);
    if (competitor == event.sent) {
        return event;
    }
    event.h_hat = ssk_detector_csi(candidates->detector, segment, symbol);
    float *received = candidates->received;
    float *expected = candidates->expected;
    float *normal = candidates->normal;
    ssk_codebook_receive(codebook, event.sent, channel->h, channel->slope,
                         (float)(symbol - channel->start), received);
    ssk_codebook_receive(codebook, event.sent, event.h_hat, NULL, 0, expected);
    ssk_codebook_receive(codebook, competitor, event.h_hat, NULL, 0, normal);
    for (size_t first = 0; first < scheme->outputs; first += scheme->rows) {
        for (size_t row = 0, i = first; row < scheme->rows; row++, i++) {
            const float d = normal[i] - expected[i];
            event.gap += (double)d * (expected[i] + d / 2 - received[i]);
            event.d_squared += (double)d * d;
            normal[i] = d * candidates->noise->deviations[row];
            event.variance += (double)normal[i] * normal[i];
        }
    }
    return event;
}

/* The gap, if the interferers do their worst. */
static double least_gap(const ssk_candidates *candidates, const pairwise_event *event)
{
    return event->gap - candidates->shift * sqrt(event->d_squared);
}

/* Adds noise to `received` whose part along the event's normal is given. The rest is drawn freely.
 */
static void add_conditioned_noise(ssk_candidates *candidates, const pairwise_event *event,
                                  double along)
{
    const ssk_scheme_params *scheme = &candidates->detector->codebook->scheme;
    const float *normal = candidates->normal;
    float *noise = candidates->detector->noise;
    ssk_bulk_normals(ssk_noise_bulk(candidates->noise), noise, ssk_whole_draws(scheme->outputs));
    double drawn = 0;
    for (size_t i = 0; i < scheme->outputs; i++) {
        drawn += (double)noise[i] * normal[i];
    }
    const double shift = (along - drawn) / event->variance;
    for (size_t first = 0; first < scheme->outputs; first += scheme->rows) {
        for (size_t row = 0, i = first; row < scheme->rows; row++, i++) {
            candidates->received[i] +=
                candidates->noise->deviations[row] * (float)(noise[i] + shift * normal[i]);
        }
    }
}

void ssk_candidate_test(ssk_candidates *candidates, const ssk_segment *segment, size_t index,
                        size_t pair, double bound)
{
    const ssk_scheme_params *scheme = &candidates->detector->codebook->scheme;
    const size_t symbol = segment->from + index * scheme->span;
    ssk_noise_set_deviations(candidates->noise, symbol, symbol + scheme->span);
    const pairwise_event event = pairwise_event_of(candidates, segment, symbol, pair);
    if (event.variance == 0) {
        return;
    }
    const double along =
        ssk_gaussian_draw_beyond(&candidates->noise->stream, bound) * sqrt(event.variance);
    if (along <= least_gap(candidates, &event)) {
        return;
    }
    ssk_exact_add_to_word(candidates->interference, symbol, candidates->received);
    add_conditioned_noise(candidates, &event, along);
    const uint32_t decided =
        ssk_detector_decide(candidates->detector, event.h_hat, candidates->received);
    if (decided != event.sent && error_region_of(scheme, event.sent, decided) == event.k) {
        ssk_error_counter_add_word(candidates->errors, scheme, segment->first_word + index,
                                   event.sent, decided);
        ssk_error_counter_keep_word(candidates->errors, scheme, segment->first_word + index,
                                    event.sent, candidates->received);
    }
}

double ssk_candidate_margin(ssk_candidates *candidates, const ssk_segment *segment, size_t pair)
{
    const pairwise_event event = pairwise_event_of(candidates, segment, segment->from, pair);
    return event.d_squared > 0 ? event.gap / sqrt(event.d_squared) : INFINITY;
}
