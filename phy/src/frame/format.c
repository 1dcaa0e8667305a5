/* What follows from a format alone. */
#include <ssk/phy/format.h>

#include "code/code.h"
#include "frame/layout.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/phy/pulse.h>

#include <string.h>

const char *const ssk_pilot_sequence_names[] = {"shared", "random", NULL};

ssk_format ssk_format_defaults(void)
{
    return (ssk_format){.nt = 4,
                        .order = 4,
                        .active = SSK_DEFAULT_ACTIVE,
                        .pilots = 3,
                        .pilot_ratio = 1,
                        .block_symbols = 256,
                        .code_iterations = SSK_DEFAULT_CODE_ITERATIONS};
}

/* Gives the sizes of a valid format, for one receive antenna. */
static ssk_status check_format(const ssk_format *format, ssk_scheme_params *scheme,
                               ssk_error *error)
{
    SSK_TRY(ssk_scheme_check(format, scheme, error));
    if (ssk_format_pilots_sent(format) > SSK_MAX_PILOTS ||
        format->preamble_symbols > SSK_MAX_PREAMBLE) {
        return SSK_FAIL(error, SSK_INVALID, "at most %d pilots and %d preamble symbols are allowed",
                        SSK_MAX_PILOTS, SSK_MAX_PREAMBLE);
    }
    if ((unsigned)format->pilot_sequence > SSK_PILOTS_RANDOM) {
        return SSK_FAIL(error, SSK_INVALID, "unknown pilot_sequence");
    }
    if (!(format->pilot_ratio >= 1e-6 && format->pilot_ratio <= 1e6)) {
        return SSK_FAIL(error, SSK_INVALID, "pilot_ratio must be from 1e-6 to 1e6, not %g",
                        format->pilot_ratio);
    }
    if (format->block_symbols % scheme->span) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s sends %zu symbols together, so block_symbols cannot be %zu",
                        ssk_scheme_names[format->scheme], scheme->span, format->block_symbols);
    }
    SSK_TRY(ssk_code_check(format, error));
    return ssk_pulses_check(format->pulse, scheme->pulses, error);
}

ssk_status ssk_format_check(const ssk_format *format, ssk_error *error)
{
    ssk_scheme_params scheme;
    SSK_TRY(check_format(format, &scheme, error));
    return scheme.ops->check_words ? scheme.ops->check_words(format, error) : SSK_OK;
}

static bool codebooks_equal(const ssk_matrices *a, const ssk_matrices *b)
{
    if (a->count != b->count || a->rows != b->rows || a->columns != b->columns) {
        return false;
    }
    const size_t bytes = a->count * a->rows * a->columns * sizeof *a->values;
    return a->values == b->values ||
           (a->values && b->values && memcmp(a->values, b->values, bytes) == 0);
}

bool ssk_format_equal(const ssk_format *a, const ssk_format *b)
{
    return a->scheme == b->scheme && a->mapping == b->mapping && a->pulse == b->pulse &&
           a->nt == b->nt && a->order == b->order && a->pilots == b->pilots &&
           a->pilot_ratio == b->pilot_ratio && a->block_symbols == b->block_symbols &&
           a->preamble_symbols == b->preamble_symbols && a->ideal_estimate == b->ideal_estimate &&
           a->pilot_sequence == b->pilot_sequence && a->code == b->code &&
           a->code_rate == b->code_rate && a->code_length == b->code_length &&
           ssk_code_iterations(a) == ssk_code_iterations(b) &&
           a->constellation == b->constellation && ssk_format_active(a) == ssk_format_active(b) &&
           (a->scheme != SSK_SCHEME_CODEBOOK || codebooks_equal(&a->codebook, &b->codebook));
}

ssk_layout ssk_format_layout(const ssk_format *format, size_t bytes)
{
    ssk_scheme_params scheme;
    if (check_format(format, &scheme, NULL) != SSK_OK || ssk_check_bytes(bytes, NULL) != SSK_OK) {
        return (ssk_layout){0};
    }
    return ssk_layout_of(&scheme, format, bytes);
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

double ssk_format_code_rate(const ssk_format *format)
{
    return ssk_code_check(format, NULL) == SSK_OK ? ssk_code_nominal_rate(format) : NAN;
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
