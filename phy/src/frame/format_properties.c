/* What follows from a format alone. */
#include <ssk/phy/format.h>

#include "code/code.h"
#include "frame/layout.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/phy/pulse.h>
#include <ssk/phy/setting_table.h>

const char *const ssk_pilot_sequence_names[] = {"shared", "random", NULL};

#define ROW(type, ...) SSK_TABLE_ROW(ssk_format, __VA_ARGS__)
/* clang-format off */
const ssk_setting ssk_format_settings[] = {SSK_FORMAT_SETTINGS(ROW) {0}};
/* clang-format on */

#define SETTING_COUNT (SSK_COUNT(ssk_format_settings) - 1)

ssk_format ssk_format_defaults(void)
{
    ssk_format format = {0};
    ssk_settings_reset(ssk_format_settings, &format);
    return format;
}

/* Formats are checked and compared for every frame. Unrolled, the loops over their table compile to
 * plain comparisons of the members. */
static bool is_in_range(const ssk_format *format)
{
#pragma GCC unroll 64
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        if (!ssk_setting_is_valid(ssk_format_settings, &ssk_format_settings[i], format)) {
            return false;
        }
    }
    return true;
}

bool ssk_format_equal(const ssk_format *a, const ssk_format *b)
{
#pragma GCC unroll 64
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const ssk_setting *setting = &ssk_format_settings[i];
        /* A matrix that the scheme does not read need not exist. */
        const bool counts = setting->type != SSK_SETTING_MATRIX ||
                            ssk_setting_applies(ssk_format_settings, setting, a);
        if (counts && !ssk_setting_equal(setting, a, b)) {
            return false;
        }
    }
    return true;
}

/* Gives the sizes of a valid format, for one receive antenna. */
static ssk_status check_format(const ssk_format *format, ssk_scheme_params *scheme,
                               ssk_error *error)
{
    if (!is_in_range(format)) {
        ssk_settings_check(ssk_format_settings, "radio.", format, error);
        return SSK_INVALID;
    }
    SSK_TRY(ssk_scheme_check(format, scheme, error));
    if (format->block_symbols % scheme->span) {
        return SSK_FAIL_KEY(error, "radio.block_symbols",
                            "%s sends %zu symbols together, so block_symbols cannot be %zu",
                            ssk_scheme_names[format->scheme], scheme->span, format->block_symbols);
    }
    return ssk_error_blame(ssk_pulses_check(format->pulse, scheme->pulses, error), "radio.pulse",
                           error);
}

ssk_status ssk_format_check(const ssk_format *format, ssk_error *error)
{
    ssk_scheme_params scheme;
    SSK_TRY(check_format(format, &scheme, error));
    return scheme.ops->check_words
               ? ssk_error_blame(scheme.ops->check_words(format, error), "radio.codebook", error)
               : SSK_OK;
}

ssk_layout ssk_format_layout(const ssk_format *format, size_t bytes)
{
    ssk_scheme_params scheme;
    if (check_format(format, &scheme, NULL) != SSK_OK || ssk_check_bytes(bytes, NULL) != SSK_OK) {
        return (ssk_layout){0};
    }
    return ssk_layout_of(&scheme, format, bytes);
}

bool ssk_format_has_layout(const ssk_format *format)
{
    return ssk_format_layout(format, 1).symbols > 0;
}

size_t ssk_format_rf_chains(const ssk_format *format)
{
    ssk_scheme_params scheme;
    if (check_format(format, &scheme, NULL) != SSK_OK) {
        return 0;
    }
    if (scheme.ops->survey) {
        scheme.ops->survey(format, &scheme);
    }
    return scheme.rf_chains ? scheme.rf_chains : scheme.terms;
}

/* Em/N0 = 2 Es/N0, and Eb/N0 = Es/N0 over the information bits of a symbol. */
double ssk_level_offset_db(const ssk_format *format, ssk_level level)
{
    if (level == SSK_LEVEL_SNR) {
        return 0;
    }
    if (level == SSK_LEVEL_EM_N0) {
        return ssk_lin_to_db(2);
    }
    const size_t bits = ssk_format_layout(format, 1).bits_per_symbol;
    if (level != SSK_LEVEL_EB_N0 || bits == 0) {
        return NAN;
    }
    return -ssk_lin_to_db((double)bits * ssk_code_nominal_rate(format));
}

ssk_status ssk_format_bandwidth(const ssk_format *format, double *bandwidth, ssk_error *error)
{
    SSK_TRY(ssk_format_check(format, error));
    ssk_pulses *pulses = NULL;
    SSK_TRY(ssk_pulses_create(format->pulse, ssk_format_layout(format, 1).pulses, &pulses, error));
    *bandwidth = 2 * ssk_pulses_power_bandwidth(pulses, SSK_ALL_PULSES, 0.99);
    ssk_pulses_destroy(pulses);
    return SSK_OK;
}
