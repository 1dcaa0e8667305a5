#include "code/fitting.h"

#include "code/convolutional.h"
#include "code/ldpc.h"

#include <ssk/core/array.h>

const char *const ssk_code_names[] = {"none", "conv", "ldpc", NULL};
const char *const ssk_code_rate_names[] = {"1/2", "2/3", "3/4", "5/6", NULL};
const char *const ssk_code_length_names[] = {"auto", "648", "1296", "1944", NULL};

double ssk_code_nominal_rate(const ssk_format *format)
{
    static const double rates[] = {1.0 / 2, 2.0 / 3, 3.0 / 4, 5.0 / 6};
    return format->code == SSK_CODE_NONE ? 1 : rates[format->code_rate];
}

/* As few codewords as hold the frame. Each sends all its parity bits. */
static ssk_code_layout fit_ldpc(ssk_code_layout layout, ssk_code_length length)
{
    const ssk_ldpc_size size = ssk_ldpc_size_of(length, layout.rate);
    layout.length = length;
    layout.codewords = ssk_divide_up(layout.info_bits, size.info_bits);
    layout.coded_bits = layout.info_bits + layout.codewords * size.parity_bits;
    return layout;
}

static ssk_code_layout fit_ldpc_with_fewest_bits(ssk_code_layout layout)
{
    ssk_code_layout best = fit_ldpc(layout, SSK_CODE_LENGTH_648);
    for (int length = SSK_CODE_LENGTH_1296; length <= SSK_CODE_LENGTH_1944; length++) {
        const ssk_code_layout longer = fit_ldpc(layout, (ssk_code_length)length);
        if (longer.coded_bits <= best.coded_bits) {
            best = longer;
        }
    }
    return best;
}

ssk_code_layout ssk_code_fit(const ssk_format *format, size_t bytes)
{
    ssk_code_layout layout = {
        .code = format->code,
        .rate = format->code_rate,
        .iterations = ssk_code_iterations(format),
        .info_bits = 8 * bytes,
        .codewords = 1,
        .coded_bits = 8 * bytes,
    };
    if (format->code == SSK_CODE_CONV) {
        layout.coded_bits = ssk_conv_sent_bits(layout.rate, layout.info_bits + SSK_CONV_MEMORY);
    } else if (format->code == SSK_CODE_LDPC && format->code_length == SSK_CODE_LENGTH_AUTO) {
        layout = fit_ldpc_with_fewest_bits(layout);
    } else if (format->code == SSK_CODE_LDPC) {
        layout = fit_ldpc(layout, format->code_length);
    }
    return layout;
}

/* LDPC codewords share the information evenly, and the first ones take a bit more each of what is
 * left over. */
ssk_codeword ssk_codeword_at(const ssk_code_layout *layout, size_t index)
{
    if (layout->code != SSK_CODE_LDPC) {
        return (ssk_codeword){.info_bits = layout->info_bits, .coded_bits = layout->coded_bits};
    }
    const ssk_ldpc_size size = ssk_ldpc_size_of(layout->length, layout->rate);
    const size_t share = layout->info_bits / layout->codewords;
    const size_t left_over = layout->info_bits % layout->codewords;
    const size_t first_info = index * share + SSK_MIN(index, left_over);
    const size_t info_bits = share + (index < left_over);
    return (ssk_codeword){
        .first_info = first_info,
        .info_bits = info_bits,
        .first_coded = first_info + index * size.parity_bits,
        .coded_bits = info_bits + size.parity_bits,
        .shortened = size.info_bits - info_bits,
    };
}
