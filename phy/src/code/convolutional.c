#include "code/convolutional.h"

void ssk_conv_encode(ssk_code_rate rate, const uint8_t *info, size_t info_bits, uint8_t *coded)
{
    const ssk_puncturing puncturing = *ssk_puncturing_of(rate);
    unsigned shift_register = 0;
    size_t phase = 0; /* The step's place in the period of the puncturing. */
    for (size_t t = 0; t < info_bits + SSK_CONV_MEMORY; t++) {
        shift_register = shift_register << 1 | (t < info_bits ? info[t] : 0U);
        if (puncturing.kept[2 * phase]) {
            *coded++ = (uint8_t)ssk_conv_output_a(shift_register);
        }
        if (puncturing.kept[2 * phase + 1]) {
            *coded++ = (uint8_t)ssk_conv_output_b(shift_register);
        }
        phase = phase + 1 < puncturing.steps ? phase + 1 : 0;
    }
}
