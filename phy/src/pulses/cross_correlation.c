#include "pulses/cross_correlation.h"

#include "interpolation.h"
#include "pulses/set.h"

#include <math.h>
#include <string.h>

/* Knots for each cycle of a pulse's highest frequency. */
#define KNOTS_PER_CYCLE 32
/* Eight Gauss-Legendre nodes integrate so many cycles to 1e-7. */
#define PANEL_CYCLES 1.25
/* With more values than this at one delay, a table would be too large to pay. */
#define MOST_TABULATED 8192

struct ssk_cross_correlation {
    ssk_cross_correlation *next;
    ssk_pulses *filters;
    ssk_pulses *sent;
    size_t size;      /* The values at one delay. */
    size_t intervals; /* Between the knots, or 0 without a table. */
    float *knots;
    bool *known;
    double *shares;      /* At each known knot. */
    double mean_share;   /* 0 until it is needed. */
    double *sent_values; /* At one time. */
};

static bool same_set(const ssk_pulses *a, const ssk_pulses *b)
{
    return a->family == b->family && a->count == b->count;
}

ssk_status ssk_cross_correlation_find(ssk_cross_correlation **list, ssk_pulses *filters,
                                      ssk_pulses *sent, ssk_cross_correlation **found,
                                      ssk_error *error)
{
    for (; *list; list = &(*list)->next) {
        if (same_set((*list)->filters, filters) && same_set((*list)->sent, sent)) {
            *found = *list;
            return SSK_OK;
        }
    }
    ssk_cross_correlation *added = NULL;
    SSK_TRY(SSK_TAKE(&filters->arena, added, 1, error));
    added->filters = filters;
    added->sent = sent;
    added->size = 2 * filters->count * sent->count;
    if (added->size <= MOST_TABULATED) {
        const double highest =
            fmax(ssk_pulses_highest_frequency(filters), ssk_pulses_highest_frequency(sent));
        added->intervals = (size_t)(KNOTS_PER_CYCLE * highest);
    }
    const size_t knots = added->intervals + 1;
    SSK_TRY(SSK_TAKE(&filters->arena, added->knots, knots * added->size, error));
    SSK_TRY(SSK_TAKE(&filters->arena, added->known, knots, error));
    SSK_TRY(SSK_TAKE(&filters->arena, added->shares, knots, error));
    SSK_TRY(SSK_TAKE(&filters->arena, added->sent_values, sent->count, error));
    *found = *list = added;
    return SSK_OK;
}

/* Adds weight * w_p(time) v_q(time - lag) to each value. */
static void add_products(ssk_cross_correlation *correlation, double time, double lag, double weight,
                         float *values)
{
    const size_t sent = correlation->sent->count;
    for (size_t q = 0; q < sent; q++) {
        correlation->sent_values[q] = ssk_pulses_value(correlation->sent, q, time - lag - 0.5);
    }
    for (size_t p = 0; p < correlation->filters->count; p++) {
        const double filter = weight * ssk_pulses_value(correlation->filters, p, time - 0.5);
        for (size_t q = 0; q < sent; q++) {
            values[p * sent + q] += (float)(filter * correlation->sent_values[q]);
        }
    }
}

/* Over the time that the filters share with a pulse that starts at `lag`, from -1 to 1. */
static void integrate(ssk_cross_correlation *correlation, double lag, float *values)
{
    static const double nodes[] = {0.1834346424956498, 0.5255324099163290, 0.7966664774136267,
                                   0.9602898564975363};
    static const double weights[] = {0.3626837833783620, 0.3137066458778873, 0.2223810344533745,
                                     0.1012285362903763};
    const double length = 1 - fabs(lag);
    const double cycles = length * (ssk_pulses_highest_frequency(correlation->filters) +
                                    ssk_pulses_highest_frequency(correlation->sent));
    const size_t panels = (size_t)ceil(cycles / PANEL_CYCLES);
    memset(values, 0, correlation->size / 2 * sizeof *values);
    for (size_t panel = 0; panel < panels; panel++) {
        const double half = length / (double)panels / 2;
        const double middle = fmax(lag, 0) + (double)(2 * panel + 1) * half;
        for (size_t i = 0; i < SSK_COUNT(nodes); i++) {
            add_products(correlation, middle - half * nodes[i], lag, half * weights[i], values);
            add_products(correlation, middle + half * nodes[i], lag, half * weights[i], values);
        }
    }
}

static void integrate_head_and_tail(ssk_cross_correlation *correlation, double delay, float *values)
{
    integrate(correlation, delay, values);
    integrate(correlation, delay - 1, values + correlation->size / 2);
}

static const float *knot_at(ssk_cross_correlation *correlation, size_t knot)
{
    float *values = correlation->knots + knot * correlation->size;
    if (!correlation->known[knot]) {
        integrate_head_and_tail(correlation, (double)knot / (double)correlation->intervals, values);
        for (size_t i = 0; i < correlation->size; i++) {
            correlation->shares[knot] += 2.0 * values[i] * values[i] / (double)correlation->size;
        }
        correlation->known[knot] = true;
    }
    return values;
}

/* Sets the weights of four knots, and returns the first. At either end, they all lie to one side.
 */
static size_t knots_around(const ssk_cross_correlation *correlation, double delay, double *weights)
{
    const double place = delay * (double)correlation->intervals;
    const size_t first = SSK_MIN(SSK_MAX((size_t)place, 1) - 1, correlation->intervals - 3);
    ssk_cubic_weights(place - (double)(first + 1), weights);
    return first;
}

void ssk_cross_correlation_at(ssk_cross_correlation *correlation, double delay, float *values)
{
    if (correlation->intervals == 0) {
        integrate_head_and_tail(correlation, delay, values);
        return;
    }
    double weights[4];
    const size_t first = knots_around(correlation, delay, weights);
    const float *knots[4];
    for (size_t k = 0; k < 4; k++) {
        knots[k] = knot_at(correlation, first + k);
    }
    for (size_t i = 0; i < correlation->size; i++) {
        values[i] = (float)(weights[0] * knots[0][i] + weights[1] * knots[1][i] +
                            weights[2] * knots[2][i] + weights[3] * knots[3][i]);
    }
}

double ssk_cross_correlation_mean_share(ssk_cross_correlation *correlation)
{
    if (correlation->mean_share == 0) {
        correlation->mean_share = ssk_pulses_overlap(correlation->sent, correlation->filters);
    }
    return correlation->mean_share;
}

double ssk_cross_correlation_share(ssk_cross_correlation *correlation, double delay)
{
    if (delay == 0 && same_set(correlation->filters, correlation->sent)) {
        return 1 / (double)correlation->filters->count;
    }
    /* Sets too large for a table fill their band, so that any delay gives nearly the same. */
    if (correlation->intervals == 0) {
        return ssk_cross_correlation_mean_share(correlation);
    }
    double weights[4];
    const size_t first = knots_around(correlation, delay, weights);
    double share = 0;
    for (size_t k = 0; k < 4; k++) {
        knot_at(correlation, first + k);
        share += weights[k] * correlation->shares[first + k];
    }
    return SSK_MAX(share, 0);
}
