/* The decisions of SM with QAM in single precision, which doubles the lanes. With z = h_t* y, the
 * best point s of antenna t is the one nearest to z / |h_t|^2, and
 *
 *     |y - h_t s|^2 - |y|^2 = |h_t|^2 |s|^2 - 2 Re z* s.
 *
 * That difference loses the smallest distances to rounding. So where two antennas come close to a
 * tie, the batch is left to the search in double precision. */
#ifndef SSK_ONE_POINT_LANES_H
#define SSK_ONE_POINT_LANES_H

#include "detector/soft_lanes.h"

/* For each term of its sums, a distance is rounded by far less than this share of the energies. */
#define ROUNDING_SHARE 0x1p-21F

/* In units of the constellation's step, for each antenna. */
typedef struct antenna_gains {
    float half_energies[SSK_MAX_NT + SSK_PADDING]; /* step |h_t|^2 / 2. */
    float scales[SSK_MAX_NT + SSK_PADDING];        /* 1 / (step |h_t|^2). */
} antenna_gains;

static inline void find_antenna_gains(const ssk_scheme_params *scheme, const float *h_hat,
                                      float step, antenna_gains *gains)
{
    for (size_t t = 0; t < scheme->antennas; t += SSK_LANES) {
        floats energy = {0};
        for (size_t row = 0; row < scheme->rows; row++) {
            const floats path = load_floats(h_hat + row * scheme->antennas + t);
            energy += path * path;
        }
        store_floats(gains->half_energies + t, step / 2 * energy);
        store_floats(gains->scales + t, 1 / (step * energy));
    }
}

/* The two antennas with the least distances so far, which are divided by twice the step. */
typedef struct best_two {
    floats least;
    floats runner_up;
    uints places;
} best_two;

static ALWAYS_INLINE void try_antenna(const ssk_word_tree *tree, const float *half_widths,
                                      const antenna_gains *gains, uint32_t t, const floats *z,
                                      best_two *best)
{
    floats parts[2];
    uints places = (uints){0} + (t << tree->point_bits);
    UNROLL(2)
    for (size_t axis = 0; axis < 2; axis++) {
        const floats centre = z[axis] * gains->scales[t] + (half_widths[axis] + 0.5F);
        const uints place =
            to_uints(lesser_floats(greater_floats(centre, splat(0)), splat(2 * half_widths[axis])));
        const floats value = to_floats(place) - half_widths[axis];
        parts[axis] = value * (gains->half_energies[t] * value - z[axis]);
        places |= axis ? place : place << tree->levels[0].shift;
    }
    const floats distance = parts[0] + parts[1];
    best->places = choose_where_above(best->least, distance, places, best->places);
    best->runner_up = lesser_floats(greater_floats(distance, best->least), best->runner_up);
    best->least = lesser_floats(distance, best->least);
}

/* z for an even number of antennas. Two at a time have sums that do not wait for each other. */
static inline void match_antennas(const ssk_scheme_params *scheme, const float *h_hat, size_t count,
                                  const float *y, floats z[SSK_GROUP][2])
{
    const size_t nt = scheme->antennas;
    const size_t rows = scheme->rows;
    for (size_t t = 0; t < count; t += 2) {
        const float *h = h_hat + t;
        floats sums[2][2] = {{{0}, {0}}, {{0}, {0}}};
        for (size_t row = 0; row < rows; row += 2, h += 2 * nt) {
            const floats re = load_floats(y + row * SSK_GROUP);
            const floats im = load_floats(y + (row + 1) * SSK_GROUP);
            UNROLL(2)
            for (size_t i = 0; i < 2; i++) {
                sums[i][0] += h[i] * re + h[nt + i] * im;
                sums[i][1] += h[i] * im - h[nt + i] * re;
            }
        }
        UNROLL(4)
        for (size_t i = 0; i < 4; i++) {
            z[t + i / 2][i % 2] = sums[i / 2][i % 2];
        }
    }
}

/* Returns false if some decision is in doubt. */
static inline bool decide_one_point(const ssk_received_batch *batch)
{
    const ssk_word_tree *tree = batch->codebook->tree;
    const ssk_scheme_params *scheme = &batch->codebook->scheme;
    const float step = (float)creal(tree->generators[0].value);
    const float half_widths[2] = {(float)tree->levels[0].half_width,
                                  (float)tree->levels[1].half_width};
    const uint32_t run = (uint32_t)SSK_MIN(tree->sets, SSK_GROUP);
    antenna_gains gains;
    find_antenna_gains(scheme, batch->csi.h_hat, step, &gains);
    ints is_sure = ~(ints){0};
    for (size_t first = 0; first < batch->words; first += SSK_LANES) {
        const float *y = batch->y + first_output(scheme, first);
        best_two best = {splat(INFINITY), splat(INFINITY), {0}};
        for (uint32_t t = 0; t < tree->sets; t += run) {
            floats z[SSK_GROUP][2];
            match_antennas(scheme, batch->csi.h_hat + t, run, y, z);
            for (uint32_t i = 0; i < run; i++) {
                try_antenna(tree, half_widths, &gains, t + i, z[i], &best);
            }
        }
        /* |y|^2 + |y - h_t s|^2, in the same units as the distances. */
        const floats energies = energy_of(y, scheme->rows) / step + best.least;
        is_sure &= best.runner_up - best.least > ROUNDING_SHARE * (float)scheme->rows * energies;
        store_uints(batch->decided + first, best.places ^ (best.places >> 1 & tree->gray_mask));
    }
    return all_zero((uints)~is_sure);
}

#endif
