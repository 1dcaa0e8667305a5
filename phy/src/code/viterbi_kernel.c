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
#define STRETCH ((size_t)15)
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

/* Where the forward pass stands. */
typedef struct trellis {
    shorts metrics[2 * VECTORS];
    branch_signs signs;
    ssk_puncturing puncturing;
    size_t phase; /* The step's place in the period of the puncturing. */
    const ssk_soft *soft;
} trellis;

static ALWAYS_INLINE void set_metrics(trellis *at, ssk_soft metric)
{
    for (unsigned v = 0; v < 2 * VECTORS; v++) {
        at->metrics[v] = splat_short(metric);
    }
}

/* At most STRETCH steps, after which state 0 has the metric 0. */
static ALWAYS_INLINE void run_stretch(trellis *at, size_t steps, uint64_t *decisions)
{
    for (size_t t = 0; t < steps; t++) {
        if (at->phase == 0) {
            decisions[t] = add_compare_select(at->metrics, at->soft, at->signs.a, at->signs.b);
            at->soft += 2;
        } else if (at->puncturing.kept[2 * at->phase]) {
            decisions[t] = add_compare_select(at->metrics, at->soft++, at->signs.a, NULL);
        } else {
            decisions[t] = add_compare_select(at->metrics, at->soft++, at->signs.b, NULL);
        }
        at->phase = at->phase + 1 < at->puncturing.steps ? at->phase + 1 : 0;
    }
    const shorts offset = splat_short(at->metrics[0][0]);
    for (unsigned v = 0; v < 2 * VECTORS; v++) {
        at->metrics[v] -= offset;
    }
}

void SSK_KERNEL(ssk_viterbi_forward)(ssk_code_rate rate, const ssk_soft *soft, size_t steps,
                                     uint64_t *decisions)
{
    trellis at = {
        .signs = signs_of_branches(), .puncturing = *ssk_puncturing_of(rate), .soft = soft};
    set_metrics(&at, NO_PATH);
    at.metrics[0][0] = 0;
    for (size_t start = 0; start < steps; start += STRETCH) {
        run_stretch(&at, SSK_MIN(STRETCH, steps - start), decisions + start);
    }
}

static ALWAYS_INLINE bool state_0_leads(const trellis *at)
{
    shorts most = at->metrics[0];
    for (unsigned v = 1; v < 2 * VECTORS; v++) {
        most = max_shorts(most, at->metrics[v]);
    }
    return interleave_masks(most > 0, most > 0) == 0;
}

static inline bool has_negative(const ssk_soft *soft, size_t count)
{
    int signs = 0;
    for (size_t i = 0; i < count; i++) {
        signs |= soft[i];
    }
    return signs < 0;
}

/* It goes by sections of two stretches, which hold whole periods of any puncturing. A section is
 * passed over if state 0 leads at its start, and neither it nor the next has a negative value. */
bool SSK_KERNEL(ssk_viterbi_keeps_zeros)(ssk_code_rate rate, const ssk_soft *soft, size_t steps)
{
    const size_t values = ssk_conv_sent_bits(rate, steps);
    const size_t section_values = ssk_conv_sent_bits(rate, 2 * STRETCH);
    trellis at = {.signs = signs_of_branches(), .puncturing = *ssk_puncturing_of(rate)};
    bool is_level = true; /* All metrics are 0. */
    for (size_t start = 0, first = 0; start < steps;
         start += 2 * STRETCH, first += section_values) {
        if (!has_negative(soft + first, SSK_MIN(2 * section_values, values - first)) &&
            (is_level || state_0_leads(&at))) {
            set_metrics(&at, 0);
            is_level = true;
            continue;
        }
        is_level = false;
        at.soft = soft + first;
        for (size_t t = start; t < SSK_MIN(start + 2 * STRETCH, steps); t += STRETCH) {
            uint64_t decisions[STRETCH];
            const size_t count = SSK_MIN(STRETCH, steps - t);
            run_stretch(&at, count, decisions);
            for (size_t i = 0; i < count; i++) {
                if (decisions[i] & 1) {
                    return false;
                }
            }
        }
    }
    return true;
}
