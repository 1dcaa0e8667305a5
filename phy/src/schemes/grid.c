#include "schemes/grid.h"

#include "analysis/event.h"

#include <math.h>
#include <string.h>

/* Above the sum of three squared levels of 256-QAM, in units of the squared half gap. */
#define MAX_ENERGY (3 * 15 * 15 + 1)

void ssk_grid_shape(const ssk_format *format, size_t span, ssk_shape *shape)
{
    const uint32_t bits = (uint32_t)__builtin_ctzll(format->order);
    shape->antennas = span;
    shape->pulses = 1;
    shape->span = span;
    shape->bits = span * bits;
    shape->rivals = 4 * span;
    shape->clearance_cost = 16;
    shape->exact = true;
    shape->moment = span == 1 ? SSK_MOMENT_SINGLE : SSK_MOMENT_PAIR;
    shape->grid.bits[0] = bits - bits / 2;
    shape->grid.bits[1] = bits / 2;

    const float wide = (float)ssk_grid_levels(shape, 0);
    const float tall = (float)ssk_grid_levels(shape, 1);
    shape->grid.half_gap = sqrtf(3 / (wide * wide + tall * tall - 2) / (float)span);
    shape->grid.corner =
        shape->grid.half_gap * sqrtf((wide - 1) * (wide - 1) + (tall - 1) * (tall - 1));
    shape->peak = shape->grid.corner * (float)(span * span);
    for (size_t axis = 0; axis < 2 * span && format->mapping == SSK_MAPPING_GRAY; axis++) {
        shape->gray_mask |= (ssk_grid_levels(shape, axis) - 1) / 2 << ssk_grid_shift(shape, axis);
    }
}

static uint32_t level_of(const ssk_shape *shape, uint32_t word, size_t axis)
{
    return (word >> ssk_grid_shift(shape, axis)) & (ssk_grid_levels(shape, axis) - 1);
}

/* A level's position, in half gaps. */
static int position_of(const ssk_shape *shape, size_t axis, uint32_t level)
{
    return 2 * (int)level + 1 - (int)ssk_grid_levels(shape, axis);
}

float ssk_grid_amplitude(const ssk_shape *shape, uint32_t word, size_t axis)
{
    return (float)position_of(shape, axis, level_of(shape, word, axis)) * shape->grid.half_gap;
}

uint32_t ssk_grid_slice(const ssk_shape *shape, const float *combined, float energy)
{
    const float scale = 1 / (2 * shape->grid.half_gap * energy);
    uint32_t word = 0;
    for (size_t axis = 0; axis < 2 * shape->span; axis++) {
        const float levels = (float)ssk_grid_levels(shape, axis);
        const float place = combined[axis] * scale + levels / 2;
        const float level = place > 0 ? (place < levels - 1 ? place : levels - 1) : 0;
        word |= (uint32_t)level << ssk_grid_shift(shape, axis);
    }
    return word;
}

float ssk_grid_clearance(const ssk_shape *shape, float energy, float leak)
{
    const float gap = shape->grid.half_gap * energy - shape->grid.corner * leak;
    return gap > 0 ? gap / sqrtf(energy) : 0;
}

/* Rivals 2a and 2a + 1 are the neighbours below and above on axis a. */
uint32_t ssk_grid_rival(const ssk_shape *shape, uint32_t sent, size_t k)
{
    const uint32_t level = level_of(shape, sent, k / 2);
    const uint32_t step = 1U << ssk_grid_shift(shape, k / 2);
    if (k % 2) {
        return level + 1 < ssk_grid_levels(shape, k / 2) ? sent + step : sent;
    }
    return level > 0 ? sent - step : sent;
}

size_t ssk_grid_blame(const ssk_shape *shape, uint32_t sent, uint32_t decided)
{
    size_t axis = 0;
    while (level_of(shape, sent, axis) == level_of(shape, decided, axis)) {
        axis++;
    }
    return 2 * axis + (level_of(shape, decided, axis) > level_of(shape, sent, axis));
}

/* The law of the energy on all axes but one, in squared half gaps. */
static void other_energies(const ssk_shape *shape, size_t without, double *share)
{
    memset(share, 0, MAX_ENERGY * sizeof *share);
    const uint32_t words = 1U << shape->bits;
    for (uint32_t word = 0; word < words; word++) {
        int energy = 0;
        for (size_t axis = 0; axis < 2 * shape->span; axis++) {
            const int position = position_of(shape, axis, level_of(shape, word, axis));
            energy += axis == without ? 0 : position * position;
        }
        share[energy] += 1.0 / words;
    }
}

static int bits_between(const ssk_shape *shape, size_t axis, uint32_t a, uint32_t b)
{
    const uint32_t shift = ssk_grid_shift(shape, axis);
    return __builtin_popcount(ssk_label_of(shape, a << shift) ^ ssk_label_of(shape, b << shift));
}

/* Falling through the threshold below level `edge` changes the number of wrong bits by a known
 * amount, which may be negative. Both mappings are symmetric, so rising costs as much as falling.
 */
static ssk_status add_crossings(const ssk_shape *shape, size_t axis, ssk_branch branch, int others,
                                double weight, ssk_analysis *analysis, ssk_error *error)
{
    const uint32_t levels = ssk_grid_levels(shape, axis);
    const double wide = ssk_grid_levels(shape, 0);
    const double tall = ssk_grid_levels(shape, 1);
    const double half_gap = sqrt(3 / (wide * wide + tall * tall - 2) / (double)shape->span);
    for (uint32_t sent = 1; sent < levels; sent++) {
        const int position = position_of(shape, axis, sent);
        branch.level = position * half_gap;
        branch.energy = (position * position + others) * half_gap * half_gap;
        for (uint32_t edge = 1; edge <= sent; edge++) {
            branch.threshold = (position_of(shape, axis, edge) - 1) * half_gap;
            const int change =
                bits_between(shape, axis, sent, edge - 1) - bits_between(shape, axis, sent, edge);
            const ssk_error_event event = {.moment = shape->moment, .branches = {branch, branch}};
            SSK_TRY(ssk_analysis_add(analysis, &event, 0, shape->antennas - 1,
                                     2 * change * weight / levels, error));
        }
    }
    return SSK_OK;
}

/* Every symbol of a word fares alike, and so do the two axes of a square grid. */
ssk_status ssk_grid_analyse(const ssk_shape *shape, double noise, double mismatch,
                            ssk_analysis *analysis, ssk_error *error)
{
    const bool square = shape->grid.bits[0] == shape->grid.bits[1];
    const double weight = (square ? 2.0 : 1.0) * (double)shape->span / (double)shape->bits;
    const ssk_branch branch = {.sign = 1, .mismatch = mismatch, .noise = noise};
    double share[MAX_ENERGY];
    for (size_t axis = 0; axis < (square ? 1 : 2); axis++) {
        if (shape->grid.bits[axis] == 0) {
            continue;
        }
        other_energies(shape, axis, share);
        for (int others = 0; others < MAX_ENERGY; others++) {
            if (share[others] > 0) {
                SSK_TRY(add_crossings(shape, axis, branch, others, weight * share[others], analysis,
                                      error));
            }
        }
    }
    return SSK_OK;
}
