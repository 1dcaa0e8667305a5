/* The convolutional code of IEEE 802.11a: constraint length 7, generators 133 and 171 (octal).
 *
 * Each step takes one bit u[t] and gives two:
 *
 *     A[t] = u[t] + u[t-2] + u[t-3] + u[t-5] + u[t-6]
 *     B[t] = u[t] + u[t-1] + u[t-2] + u[t-3] + u[t-6]
 *
 * The encoder starts in state 0, and six zeros, the tail, bring it back there. Rates above 1/2
 * puncture the outputs: they leave some out. */
#ifndef SSK_CONVOLUTIONAL_H
#define SSK_CONVOLUTIONAL_H

#include <ssk/phy/format.h>

#define SSK_CONV_MEMORY 6
#define SSK_CONV_STATES 64

/* Which of the outputs A1 B1 A2 B2 ... are sent, in a period of so many steps. Every step keeps at
 * least one, and only the first keeps both. */
typedef struct ssk_puncturing {
    size_t steps;
    bool kept[10];
} ssk_puncturing;

static inline const ssk_puncturing *ssk_puncturing_of(ssk_code_rate rate)
{
    static const ssk_puncturing patterns[] = {
        {1, {1, 1}},
        {2, {1, 1, 1, 0}},
        {3, {1, 1, 1, 0, 0, 1}},
        {5, {1, 1, 1, 0, 0, 1, 1, 0, 0, 1}},
    };
    return &patterns[rate];
}

/* The coded bits that the first `steps` steps send. */
static inline size_t ssk_conv_sent_bits(ssk_code_rate rate, size_t steps)
{
    const size_t period = ssk_puncturing_of(rate)->steps;
    return steps + (steps + period - 1) / period;
}

/* The taps of a shift register that holds u[t-k] in its bit k. The register's low six bits are the
 * state after the step, and its high six the state before. In this order of bits, the generators
 * read backwards. */
#define SSK_CONV_TAPS_A 0155
#define SSK_CONV_TAPS_B 0117

static inline unsigned ssk_conv_output_a(unsigned shift_register)
{
    return (unsigned)__builtin_parity(shift_register & SSK_CONV_TAPS_A);
}

static inline unsigned ssk_conv_output_b(unsigned shift_register)
{
    return (unsigned)__builtin_parity(shift_register & SSK_CONV_TAPS_B);
}

void ssk_conv_encode(ssk_code_rate rate, const uint8_t *info, size_t info_bits, uint8_t *coded);

#endif
