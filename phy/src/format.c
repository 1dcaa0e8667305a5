#include <ssk/phy/format.h>

#include "schemes/scheme.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/phy/pulse.h>

const char *const ssk_mapping_names[] = {"gray", "natural", NULL};

ssk_format ssk_format_defaults(void)
{
    return (ssk_format){.nt = 4, .order = 4, .pilots = 3, .pilot_ratio = 1, .block_symbols = 256};
}

static ssk_status check_power_of_two(const char *name, size_t value, size_t most, ssk_error *error)
{
    if (value < 2 || value > most || (value & (value - 1))) {
        return SSK_FAIL(error, SSK_INVALID, "%s must be a power of two from 2 to %zu, not %zu",
                        name, most, value);
    }
    return SSK_OK;
}

ssk_status ssk_format_check(const ssk_format *format, ssk_error *error)
{
    if ((unsigned)format->scheme > SSK_SCHEME_ALAMOUTI ||
        (unsigned)format->mapping > SSK_MAPPING_NATURAL) {
        return SSK_FAIL(error, SSK_INVALID, "unknown scheme or mapping");
    }
    SSK_TRY(ssk_scheme_has_order(format->scheme)
                ? check_power_of_two("order", format->order, SSK_MAX_ORDER, error)
                : check_power_of_two("nt", format->nt, SSK_MAX_NT, error));
    if (format->pilots > SSK_MAX_PILOTS || format->preamble_symbols > SSK_MAX_PREAMBLE) {
        return SSK_FAIL(error, SSK_INVALID, "at most %d pilots and %d preamble symbols are allowed",
                        SSK_MAX_PILOTS, SSK_MAX_PREAMBLE);
    }
    if (!(format->pilot_ratio >= 1e-6 && format->pilot_ratio <= 1e6)) {
        return SSK_FAIL(error, SSK_INVALID, "pilot_ratio must be from 1e-6 to 1e6, not %g",
                        format->pilot_ratio);
    }
    const ssk_shape shape = ssk_shape_of(format, 1);
    if (format->block_symbols % shape.span) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s sends %zu symbols together, so block_symbols cannot be %zu",
                        ssk_scheme_names[format->scheme], shape.span, format->block_symbols);
    }
    return ssk_pulses_check(format->pulse, shape.pulses, error);
}

ssk_status ssk_check_bytes(size_t bytes, ssk_error *error)
{
    if (bytes < 1 || bytes > SSK_MAX_BYTES) {
        return SSK_FAIL(error, SSK_INVALID, "a frame must hold 1 to %d bytes, not %zu",
                        SSK_MAX_BYTES, bytes);
    }
    return SSK_OK;
}

bool ssk_format_equal(const ssk_format *a, const ssk_format *b)
{
    return a->scheme == b->scheme && a->mapping == b->mapping && a->pulse == b->pulse &&
           a->nt == b->nt && a->order == b->order && a->pilots == b->pilots &&
           a->pilot_ratio == b->pilot_ratio && a->block_symbols == b->block_symbols &&
           a->preamble_symbols == b->preamble_symbols && a->ideal_estimate == b->ideal_estimate;
}

ssk_layout ssk_shape_layout(const ssk_shape *shape, const ssk_format *format, size_t bytes)
{
    ssk_layout layout = {
        .antennas = shape->antennas,
        .pulses = shape->pulses,
        .bits_per_symbol = shape->bits / shape->span,
        .preamble = format->preamble_symbols,
        .blocks = 1,
        .block_pilots = shape->antennas * format->pilots,
        .data = ssk_divide_up(8 * bytes, shape->bits) * shape->span,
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

ssk_layout ssk_format_layout(const ssk_format *format, size_t bytes)
{
    const ssk_shape shape = ssk_shape_of(format, 1);
    return ssk_shape_layout(&shape, format, bytes);
}

double ssk_level_offset_db(const ssk_format *format, ssk_level level)
{
    if (level == SSK_LEVEL_EB_N0) {
        return -ssk_lin_to_db((double)ssk_format_layout(format, 1).bits_per_symbol);
    }
    return level == SSK_LEVEL_EM_N0 ? ssk_lin_to_db(2) : 0;
}
