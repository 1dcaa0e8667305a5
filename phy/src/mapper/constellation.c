#include "mapper/constellation.h"

#include <math.h>
#include <string.h>

/* Above the sum of three squared levels of 256-QAM, in units of the squared half distance. */
#define MAX_ENERGY (3 * 15 * 15 + 1)

void ssk_constellation_describe(const ssk_format *format, size_t span, ssk_scheme_params *scheme)
{
    const uint32_t bits = (uint32_t)__builtin_ctzll(format->order);
    scheme->antennas = span;
    scheme->pulses = 1;
    scheme->span = span;
    scheme->bits = span * bits;
    scheme->terms = scheme->points = span;
    scheme->competitors = 4 * span;
    scheme->margin_cost = 16;
    scheme->exact_abep = true;
    scheme->moment = span == 1 ? SSK_MOMENT_SINGLE : SSK_MOMENT_PAIR;
    scheme->constellation.bits[0] = bits - bits / 2;
    scheme->constellation.bits[1] = bits / 2;

    /* L levels at odd multiples of d have the mean energy d^2 (L^2 - 1) / 3. */
    const float wide = (float)ssk_constellation_levels(scheme, 0);
    const float tall = (float)ssk_constellation_levels(scheme, 1);
    scheme->constellation.half_distance = sqrtf(3 / (wide * wide + tall * tall - 2) / (float)span);
    scheme->constellation.corner = scheme->constellation.half_distance *
                                   sqrtf((wide - 1) * (wide - 1) + (tall - 1) * (tall - 1));
    scheme->peak = scheme->constellation.corner * (float)(span * span);
    for (size_t axis = 0; axis < 2 * span && format->mapping == SSK_MAPPING_GRAY; axis++) {
        scheme->gray_mask |= (ssk_constellation_levels(scheme, axis) - 1) / 2
                             << ssk_constellation_shift(scheme, axis);
    }
}

static uint32_t level_of(const ssk_scheme_params *scheme, uint32_t word, size_t axis)
{
    return (word >> ssk_constellation_shift(scheme, axis)) &
           (ssk_constellation_levels(scheme, axis) - 1);
}

/* A level's position, in half distances. */
static int position_of(const ssk_scheme_params *scheme, size_t axis, uint32_t level)
{
    return 2 * (int)level + 1 - (int)ssk_constellation_levels(scheme, axis);
}

static double precise_half_distance(const ssk_scheme_params *scheme)
{
    const double wide = ssk_constellation_levels(scheme, 0);
    const double tall = ssk_constellation_levels(scheme, 1);
    return sqrt(3 / (wide * wide + tall * tall - 2) / (double)scheme->span);
}

/* Without noise, the combiner gives a symbol the gain g1* h1 + g2 h2*, where the slicer expects the
 * energy |g1|^2 + |g2|^2 of the estimates. Alamouti's other symbol leaks in by g2* h1 - g1 h2*. The
 * thresholds lie half_distance * energy from a point, and the combined noise has the deviation
 * sqrt(energy) times that of one output. */
float ssk_constellation_min_margin(const ssk_scheme_params *scheme, const float *h,
                                   const float *h_hat)
{
    const size_t nt = scheme->antennas;
    double complex gain = 0;
    double complex leak = 0;
    double energy = 0;
    for (size_t at = 0; at < scheme->rows * nt; at += 2 * nt) {
        const double complex g1 = CMPLX(h_hat[at], h_hat[at + nt]);
        const double complex h1 = CMPLX(h[at], h[at + nt]);
        gain += ssk_times(conj(g1), h1);
        energy += ssk_norm(g1);
        if (nt == 2) {
            const double complex g2 = CMPLX(h_hat[at + 1], h_hat[at + 3]);
            const double complex h2 = CMPLX(h[at + 1], h[at + 3]);
            gain += ssk_times(g2, conj(h2));
            leak += ssk_times(conj(g2), h1) - ssk_times(g1, conj(h2));
            energy += ssk_norm(g2);
        }
    }
    const double error = sqrt(ssk_norm(gain - energy)) + sqrt(ssk_norm(leak));
    const double gap =
        scheme->constellation.half_distance * energy - scheme->constellation.corner * error;
    return gap > 0 ? (float)(gap / sqrt(energy)) : 0;
}

/* Competitors 2a and 2a + 1 are the neighbours below and above on axis a. */
uint32_t ssk_constellation_competitor(const ssk_scheme_params *scheme, uint32_t sent, size_t k)
{
    const uint32_t level = level_of(scheme, sent, k / 2);
    const uint32_t step = 1U << ssk_constellation_shift(scheme, k / 2);
    if (k % 2) {
        return level + 1 < ssk_constellation_levels(scheme, k / 2) ? sent + step : sent;
    }
    return level > 0 ? sent - step : sent;
}

/* The first axis on which the decision is wrong, and the side on which it fell. */
size_t ssk_constellation_error_region(const ssk_scheme_params *scheme, uint32_t sent,
                                      uint32_t decided)
{
    size_t axis = 0;
    while (level_of(scheme, sent, axis) == level_of(scheme, decided, axis)) {
        axis++;
    }
    return 2 * axis + (level_of(scheme, decided, axis) > level_of(scheme, sent, axis));
}

/* The law of the energy on all axes but one, in squared half distances. */
static void other_energies(const ssk_scheme_params *scheme, size_t without, double *share)
{
    memset(share, 0, MAX_ENERGY * sizeof *share);
    const uint32_t words = 1U << scheme->bits;
    for (uint32_t word = 0; word < words; word++) {
        int energy = 0;
        for (size_t axis = 0; axis < 2 * scheme->span; axis++) {
            const int position = position_of(scheme, axis, level_of(scheme, word, axis));
            energy += axis == without ? 0 : position * position;
        }
        share[energy] += 1.0 / words;
    }
}

static int bits_between(const ssk_scheme_params *scheme, size_t axis, uint32_t a, uint32_t b)
{
    const uint32_t shift = ssk_constellation_shift(scheme, axis);
    return __builtin_popcount(ssk_label_of(scheme, a << shift) ^ ssk_label_of(scheme, b << shift));
}

/* Falling through the threshold below level `edge` changes the number of wrong bits by a known
 * amount, which may be negative. Both mappings are symmetric, so rising costs as much as falling.
 */
static ssk_status add_crossings(const ssk_scheme_params *scheme, size_t axis,
                                ssk_variances variances, int others, double weight,
                                ssk_error_events *events, ssk_error *error)
{
    const uint32_t levels = ssk_constellation_levels(scheme, axis);
    const double half_distance = precise_half_distance(scheme);
    for (uint32_t sent = 1; sent < levels; sent++) {
        const int position = position_of(scheme, axis, sent);
        const double energy = (position * position + others) * half_distance * half_distance;
        ssk_branch branch = {.sign = 1,
                             .mismatch = variances.mismatch,
                             .noise = variances.noise + variances.residual * energy,
                             .level = position * half_distance,
                             .energy = energy};
        for (uint32_t edge = 1; edge <= sent; edge++) {
            branch.threshold = (position_of(scheme, axis, edge) - 1) * half_distance;
            const int change =
                bits_between(scheme, axis, sent, edge - 1) - bits_between(scheme, axis, sent, edge);
            const ssk_error_event event = {.branches = {branch, branch},
                                           .weight = 2 * change * weight / levels};
            SSK_TRY(ssk_error_events_add(events, &event, error));
        }
    }
    return SSK_OK;
}

/* The exact ABEP, as a sum over the thresholds that each axis may cross. Every symbol of a word
 * fares alike, and so do the two axes of a square constellation. */
ssk_status ssk_constellation_error_events(const ssk_scheme_params *scheme, ssk_variances variances,
                                          ssk_error_events *events, ssk_error *error)
{
    const bool square = scheme->constellation.bits[0] == scheme->constellation.bits[1];
    const double weight = (square ? 2.0 : 1.0) * (double)scheme->span / (double)scheme->bits;
    double share[MAX_ENERGY];
    for (size_t axis = 0; axis < (square ? 1 : 2); axis++) {
        if (scheme->constellation.bits[axis] == 0) {
            continue;
        }
        other_energies(scheme, axis, share);
        for (int others = 0; others < MAX_ENERGY; others++) {
            if (share[others] > 0) {
                SSK_TRY(add_crossings(scheme, axis, variances, others, weight * share[others],
                                      events, error));
            }
        }
    }
    return SSK_OK;
}
