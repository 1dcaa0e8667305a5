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
#include "code/butterfly_lanes.h"
#include "code/viterbi.h"

#define BUTTERFLIES (SSK_CONV_STATES / 2)
#define VECTORS (BUTTERFLIES / SHORT_LANES)
#define STRETCH ((size_t)16) /* Whole rounds of turns. */
#define SECTION (2 * STRETCH)
#define LARGEST_BRANCH (2 * SSK_SOFT_MAX)
#define NO_PATH (-13 * LARGEST_BRANCH)

_Static_assert((13 + STRETCH) * LARGEST_BRANCH < INT16_MAX, "a path metric can overflow");

/* For each butterfly j of a vector, 1 or -1 as the branch from j to 2 j sends a 0 or a 1. */
static ALWAYS_INLINE shorts signs_of(int16_t taps, int turn, unsigned vector)
{
    shorts parity = 2 * (butterflies_of(turn) + (int16_t)(vector * SHORT_LANES)) & taps;
    parity ^= parity >> 4;
    parity ^= parity >> 2;
    parity ^= parity >> 1;
    return 1 - 2 * (parity & 1);
}

/* Where the forward pass stands. */
typedef struct trellis {
    shorts metrics[2 * VECTORS];
    shorts
        leaves_zero; /* Lane 0 is negative once the survivor into state 0 has come from state 32. */
    const ssk_puncturing *puncturing;
    size_t phase; /* The step's place in the period of the puncturing. */
    const ssk_soft *soft;
} trellis;

/* One step, with the taps of the outputs that were sent. A punctured step has 0 for the second.
 * Returns the decisions. */
static ALWAYS_INLINE uint64_t add_compare_select(trellis *at, int turn, int16_t first_taps,
                                                 int16_t second_taps)
{
    shorts *metrics = at->metrics;
    shorts next[2 * VECTORS];
    uint64_t decisions = 0;
#pragma GCC unroll 4
    for (unsigned v = 0; v < VECTORS; v++) {
        shorts m = splat_short(at->soft[0]) * signs_of(first_taps, turn, v);
        const shorts disagrees = m >> 15; /* -1 or 0, which breaks the ties. */
        if (second_taps) {
            m += splat_short(at->soft[1]) * signs_of(second_taps, turn, v);
        }
        const shorts even_from_low = metrics[v] + m;
        const shorts even_from_high = metrics[v + VECTORS] - m;
        const shorts odd_from_low = metrics[v] - m;
        const shorts odd_from_high = metrics[v + VECTORS] + m;
        interleave(turn, max_shorts(even_from_low, even_from_high),
                   max_shorts(odd_from_low, odd_from_high), &next[2 * v]);
        const shorts even_takes_high = flags_of_less(even_from_low + disagrees, even_from_high);
        const shorts odd_takes_low = flags_of_less(odd_from_high + disagrees, odd_from_low);
        decisions |= interleave_flags(turn, even_takes_high, odd_takes_low)
                     << (2 * SHORT_LANES * v);
        if (v == 0) {
            at->leaves_zero |= even_takes_high;
        }
    }
#pragma GCC unroll 8
    for (unsigned v = 0; v < 2 * VECTORS; v++) {
        metrics[v] = next[v];
    }
    at->soft += second_taps ? 2 : 1;
    /* The odd states' flags told whether the low state wins. */
    return decisions ^ 0xaaaaaaaaaaaaaaaaU;
}

static ALWAYS_INLINE void set_metrics(trellis *at, ssk_soft metric)
{
#pragma GCC unroll 8
    for (unsigned v = 0; v < 2 * VECTORS; v++) {
        at->metrics[v] = splat_short(metric);
    }
}

static ALWAYS_INLINE uint64_t run_step(trellis *at, int turn)
{
    const size_t phase = at->phase;
    at->phase = phase + 1 < at->puncturing->steps ? phase + 1 : 0;
    if (phase == 0) {
        return add_compare_select(at, turn, SSK_CONV_TAPS_A, SSK_CONV_TAPS_B);
    }
    return at->puncturing->kept[2 * phase] ? add_compare_select(at, turn, SSK_CONV_TAPS_A, 0)
                                           : add_compare_select(at, turn, SSK_CONV_TAPS_B, 0);
}

/* STRETCH steps, or fewer at the frame's end, after which state 0 has the metric 0. */
static ALWAYS_INLINE void run_stretch(trellis *at, size_t steps, bool keeps_decisions,
                                      uint64_t *decisions)
{
    for (size_t round = 0; round < steps; round += TURNS) {
#pragma GCC unroll 4
        for (int turn = 0; turn < TURNS; turn++) {
            const size_t t = round + (size_t)turn;
            if (t == steps) {
                break;
            }
            const uint64_t decided = run_step(at, turn);
            if (keeps_decisions) {
                decisions[t] = decided;
            }
        }
    }
    const shorts offset = splat_short(at->metrics[0][0]);
#pragma GCC unroll 8
    for (unsigned v = 0; v < 2 * VECTORS; v++) {
        at->metrics[v] -= offset;
    }
}

void SSK_KERNEL(ssk_viterbi_forward)(ssk_code_rate rate, const ssk_soft *soft, size_t steps,
                                     uint64_t *decisions)
{
    trellis at = {.puncturing = ssk_puncturing_of(rate), .soft = soft};
    set_metrics(&at, NO_PATH);
    at.metrics[0][0] = 0;
    for (size_t start = 0; start < steps; start += STRETCH) {
        run_stretch(&at, SSK_MIN(STRETCH, steps - start), true, decisions + start);
    }
}

static ALWAYS_INLINE bool state_0_leads(const trellis *at)
{
    shorts most = at->metrics[0];
#pragma GCC unroll 8
    for (unsigned v = 1; v < 2 * VECTORS; v++) {
        most = max_shorts(most, at->metrics[v]);
    }
    return !any_negative(-most);
}

static inline bool has_negative(const ssk_soft *soft, size_t count)
{
    if (count < SHORT_LANES) {
        int signs = 0;
        for (size_t i = 0; i < count; i++) {
            signs |= soft[i];
        }
        return signs < 0;
    }
    shorts signs = load_shorts(soft + count - SHORT_LANES);
    for (size_t i = 0; i + SHORT_LANES < count; i += SHORT_LANES) {
        signs |= load_shorts(soft + i);
    }
    return any_negative(signs);
}

/* A section is passed over if state 0 leads at its start, and neither it nor the next has a
 * negative value. */
bool SSK_KERNEL(ssk_viterbi_keeps_zeros)(ssk_code_rate rate, const ssk_soft *soft, size_t steps)
{
    const ssk_soft *end = soft + ssk_conv_sent_bits(rate, steps);
    const size_t look_ahead = ssk_conv_sent_bits(rate, 2 * SECTION);
    trellis at = {.puncturing = ssk_puncturing_of(rate), .soft = soft};
    bool is_level = true; /* All metrics are 0. */
    for (size_t start = 0; start < steps; start += SECTION) {
        if (!has_negative(at.soft, SSK_MIN(look_ahead, (size_t)(end - at.soft))) &&
            (is_level || state_0_leads(&at))) {
            set_metrics(&at, 0);
            is_level = true;
            at.soft = soft + ssk_conv_sent_bits(rate, SSK_MIN(start + SECTION, steps));
            at.phase = (start + SECTION) % at.puncturing->steps;
            continue;
        }
        is_level = false;
        for (size_t t = start; t < SSK_MIN(start + SECTION, steps); t += STRETCH) {
            run_stretch(&at, SSK_MIN(STRETCH, steps - t), false, NULL);
        }
        if (at.leaves_zero[0] < 0) {
            return false;
        }
    }
    return true;
}
