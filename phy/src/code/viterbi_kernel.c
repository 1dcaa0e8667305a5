/* The forward pass of the Viterbi algorithm, with one butterfly in each vector lane.
 *
 * Butterfly j leads from the states j and j + 32 to the states 2 j and 2 j + 1. Both generators
 * tap both ends of the register, so its four branches have one metric m, up to the sign:
 *
 *     new[2 j]     = max(old[j] + m, old[j + 32] - m)
 *     new[2 j + 1] = max(old[j] - m, old[j + 32] + m)
 *
 * 16 bits hold the metrics exactly. Any state is six steps from any other, so no two metrics differ
 * by more than 12 times the largest m. State 0's is taken off all of them after each stretch of
 * steps. */
#include "code/short_lanes.h"
#include "code/viterbi.h"

#define BUTTERFLIES (SSK_CONV_STATES / 2)
#define VECTORS (BUTTERFLIES / SHORT_LANES)
#define STRETCH 15
#define LARGEST_BRANCH (2 * SSK_SOFT_MAX)
#define NO_PATH (-13 * LARGEST_BRANCH)

_Static_assert((13 + STRETCH) * LARGEST_BRANCH < INT16_MAX, "a path metric can overflow");

/* For each butterfly, 1 or -1 as the branch from j to 2 j sends a 0 or a 1. */
typedef struct branch_signs {
    shorts a[VECTORS];
    shorts b[VECTORS];
} branch_signs;

static inline branch_signs signs_of_branches(void)
{
    branch_signs signs;
#pragma GCC unroll 32
    for (unsigned j = 0; j < BUTTERFLIES; j++) {
        signs.a[j / SHORT_LANES][j % SHORT_LANES] = ssk_conv_output_a(2 * j) ? -1 : 1;
        signs.b[j / SHORT_LANES][j % SHORT_LANES] = ssk_conv_output_b(2 * j) ? -1 : 1;
    }
    return signs;
}

/* One step, with the soft values of the outputs that were sent, and those outputs' signs. A
 * punctured step has no second one. Returns the decisions. */
static ALWAYS_INLINE uint64_t add_compare_select(shorts *metrics, const ssk_soft *soft,
                                                 const shorts *first_signs,
                                                 const shorts *second_signs)
{
    shorts next[2 * VECTORS];
    uint64_t decisions = 0;
#pragma GCC unroll 4
    for (unsigned v = 0; v < VECTORS; v++) {
        shorts m = splat_short(soft[0]) * first_signs[v];
        const shorts disagrees = m >> 15; /* -1 or 0, which breaks the ties. */
        if (second_signs) {
            m += splat_short(soft[1]) * second_signs[v];
        }
        const shorts even_from_low = metrics[v] + m;
        const shorts even_from_high = metrics[v + VECTORS] - m;
        const shorts odd_from_low = metrics[v] - m;
        const shorts odd_from_high = metrics[v + VECTORS] + m;
        interleave_shorts(max_shorts(even_from_low, even_from_high),
                          max_shorts(odd_from_low, odd_from_high), &next[2 * v]);
        const uint64_t bits = interleave_masks(even_from_high - disagrees > even_from_low,
                                               odd_from_low - disagrees > odd_from_high);
        decisions |= bits << (2 * SHORT_LANES * v);
    }
#pragma GCC unroll 8
    for (unsigned v = 0; v < 2 * VECTORS; v++) {
        metrics[v] = next[v];
    }
    /* The odd states' comparison asked whether the low state wins. */
    return decisions ^ 0xaaaaaaaaaaaaaaaaU;
}

void SSK_KERNEL(ssk_viterbi_forward)(ssk_code_rate rate, const ssk_soft *soft, size_t steps,
                                     uint64_t *decisions)
{
    const ssk_puncturing puncturing = *ssk_puncturing_of(rate);
    const branch_signs signs = signs_of_branches();
    shorts metrics[2 * VECTORS];
    for (unsigned v = 0; v < 2 * VECTORS; v++) {
        metrics[v] = splat_short(NO_PATH);
    }
    metrics[0][0] = 0;
    size_t phase = 0; /* The step's place in the period of the puncturing. */
    for (size_t start = 0; start < steps; start += STRETCH) {
        const size_t end = SSK_MIN(start + STRETCH, steps);
        for (size_t t = start; t < end; t++) {
            if (phase == 0) {
                decisions[t] = add_compare_select(metrics, soft, signs.a, signs.b);
                soft += 2;
            } else if (puncturing.kept[2 * phase]) {
                decisions[t] = add_compare_select(metrics, soft++, signs.a, NULL);
            } else {
                decisions[t] = add_compare_select(metrics, soft++, signs.b, NULL);
            }
            phase = phase + 1 < puncturing.steps ? phase + 1 : 0;
        }
        const shorts offset = splat_short(metrics[0][0]);
        for (unsigned v = 0; v < 2 * VECTORS; v++) {
            metrics[v] -= offset;
        }
    }
}
