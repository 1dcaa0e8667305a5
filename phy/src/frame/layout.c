#include "frame/layout.h"

#include "code/code.h"

ssk_status ssk_check_bytes(size_t bytes, ssk_error *error)
{
    if (bytes < 1 || bytes > SSK_MAX_BYTES) {
        return SSK_FAIL(error, SSK_INVALID, "a frame must hold 1 to %d bytes, not %zu",
                        SSK_MAX_BYTES, bytes);
    }
    return SSK_OK;
}

/* Each block sounds every antenna Np times, so the pilots take the share Nt Np / (Nt Np + L) of
 * the airtime, for L data symbols a block. The last word is padded. */
ssk_layout ssk_layout_of(const ssk_scheme_params *scheme, const ssk_format *format, size_t bytes)
{
    const size_t coded_bits =
        format->code == SSK_CODE_NONE ? 8 * bytes : ssk_code_fit(format, bytes).coded_bits;
    ssk_layout layout = {
        .antennas = scheme->antennas,
        .pulses = scheme->pulses,
        .bits_per_symbol = scheme->bits / scheme->span,
        .preamble = format->preamble_symbols,
        .blocks = 1,
        .block_pilots = scheme->antennas * ssk_format_pilots_sent(format),
        .data = ssk_divide_up(coded_bits, scheme->bits) * scheme->span,
        .coded_bits = coded_bits,
    };
    layout.block_data = layout.data;
    if (format->block_symbols != SSK_ONE_BLOCK && format->block_symbols < layout.data) {
        layout.block_data = format->block_symbols;
        layout.blocks = ssk_divide_up(layout.data, layout.block_data);
    }
    layout.pilots = layout.blocks * layout.block_pilots;
    layout.symbols = layout.preamble + layout.pilots + layout.data;
    layout.energy =
        (double)(layout.preamble + layout.data) + format->pilot_ratio * (double)layout.pilots;
    return layout;
}
