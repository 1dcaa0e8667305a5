/* The Viterbi algorithm as the textbooks give it. */
#include "code/viterbi.h"

#include <string.h>

/* What an output bit adds to a path's metric. A punctured bit has the soft value 0. */
static int bit_metric(unsigned bit, int soft)
{
    return bit ? -soft : soft;
}

/* One step of the trellis, with the soft values of A and B. Returns its decisions. */
static uint64_t add_compare_select(const int64_t *before, int a, int b, int64_t *after)
{
    uint64_t decisions = 0;
    for (unsigned state = 0; state < SSK_CONV_STATES; state++) {
        int64_t metric[2];
        bool agrees[2];
        for (unsigned oldest = 0; oldest < 2; oldest++) {
            const unsigned shift_register = oldest << SSK_CONV_MEMORY | state;
            const int from_a = bit_metric(ssk_conv_output_a(shift_register), a);
            const int from_b = bit_metric(ssk_conv_output_b(shift_register), b);
            metric[oldest] = before[shift_register >> 1] + from_a + from_b;
            agrees[oldest] = (a != 0 ? from_a : from_b) > 0;
        }
        const bool survivor = metric[1] == metric[0] ? agrees[1] : metric[1] > metric[0];
        after[state] = metric[survivor];
        decisions |= (uint64_t)survivor << state;
    }
    return decisions;
}

void ssk_viterbi_forward_plain(ssk_code_rate rate, const ssk_soft *soft, size_t steps,
                               uint64_t *decisions)
{
    const ssk_puncturing *puncturing = ssk_puncturing_of(rate);
    int64_t metrics[SSK_CONV_STATES] = {0};
    for (unsigned state = 1; state < SSK_CONV_STATES; state++) {
        metrics[state] = INT32_MIN; /* No path starts here. */
    }
    for (size_t t = 0; t < steps; t++) {
        const bool *kept = &puncturing->kept[2 * (t % puncturing->steps)];
        const int a = kept[0] ? *soft++ : 0;
        const int b = kept[1] ? *soft++ : 0;
        int64_t next[SSK_CONV_STATES];
        decisions[t] = add_compare_select(metrics, a, b, next);
        memcpy(metrics, next, sizeof metrics);
    }
}

/* The decision at step t is the bit that leaves the register there, which is u[t-6]. */
void ssk_viterbi_trace_back(const uint64_t *decisions, size_t info_bits, uint8_t *info)
{
    uint64_t state = 0;
    for (size_t t = info_bits; t-- > 0;) {
        const uint64_t oldest = decisions[t + SSK_CONV_MEMORY] >> state & 1;
        info[t] = (uint8_t)oldest;
        state = state >> 1 | oldest << (SSK_CONV_MEMORY - 1);
    }
}
