/* The forward pass of the Viterbi algorithm, with one butterfly in each vector lane.
 *
 * Butterfly j leads from the states j and j + 32 to the states 2 j and 2 j + 1. Both generators
 * tap both ends of the register, so its four branches have one metric m, up to the sign:
 *
 *     new[2 j]     = max(old[j] + m, old[j + 32] - m)
 *     new[2 j + 1] = max(old[j] - m, old[j + 32] + m)
 *
 * 16 bits hold the metrics exactly. A step adds at most 254, and any state is six steps from any
 * other, so no two metrics differ by more than 12 * 254. State 0's is taken off all of them after
 * each stretch of steps. */
#include "code/short_lanes.h"
#include "code/viterbi.h"

#define BUTTERFLIES (SSK_CONV_STATES / 2)
#define VECTORS (BUTTERFLIES / SHORT_LANES)
#define STRETCH 60 /* Steps: whole periods of every puncturing. */
#define NO_PATH (-8192)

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

/* One step, which takes the soft values of the outputs that were sent. Returns its decisions. */
static ALWAYS_INLINE uint64_t add_compare_select(shorts *metrics, const branch_signs *signs,
                                                 const bool *kept, const ssk_soft *soft)
{
    const shorts first = splat_short(soft[0]);
    shorts next[2 * VECTORS];
    uint64_t decisions = 0;
#pragma GCC unroll 4
    for (unsigned v = 0; v < VECTORS; v++) {
        shorts m = first * (kept[0] ? signs->a[v] : signs->b[v]);
        const shorts disagrees = m >> 15; /* -1 or 0, which breaks the ties. */
        if (kept[0] && kept[1]) {
            m += splat_short(soft[1]) * signs->b[v];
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

static ALWAYS_INLINE void forward(ssk_code_rate rate, const ssk_soft *soft, size_t steps,
                                  uint64_t *decisions)
{
    const ssk_puncturing *puncturing = ssk_puncturing_of(rate);
    const branch_signs signs = signs_of_branches();
    shorts metrics[2 * VECTORS];
    for (unsigned v = 0; v < 2 * VECTORS; v++) {
        metrics[v] = splat_short(NO_PATH);
    }
    metrics[0][0] = 0;
    for (size_t t = 0; t < steps;) {
        const size_t end = SSK_MIN(t + STRETCH, steps);
        while (t < end) {
#pragma GCC unroll 5
            for (size_t phase = 0; phase < puncturing->steps; phase++) {
                const bool *kept = &puncturing->kept[2 * phase];
                if (t < end) {
                    decisions[t++] = add_compare_select(metrics, &signs, kept, soft);
                    soft += kept[0] + kept[1];
                }
            }
        }
        const shorts offset = splat_short(metrics[0][0]);
        for (unsigned v = 0; v < 2 * VECTORS; v++) {
            metrics[v] -= offset;
        }
    }
}

void SSK_KERNEL(ssk_viterbi_forward)(ssk_code_rate rate, const ssk_soft *soft, size_t steps,
                                     uint64_t *decisions)
{
    switch (rate) {
    case SSK_CODE_RATE_1_2:
        forward(SSK_CODE_RATE_1_2, soft, steps, decisions);
        break;
    case SSK_CODE_RATE_2_3:
        forward(SSK_CODE_RATE_2_3, soft, steps, decisions);
        break;
    case SSK_CODE_RATE_3_4:
        forward(SSK_CODE_RATE_3_4, soft, steps, decisions);
        break;
    case SSK_CODE_RATE_5_6:
        forward(SSK_CODE_RATE_5_6, soft, steps, decisions);
        break;
    }
}
