/* The list of schemes, and what holds for all of them. */
#include "mapper/scheme.h"

typedef struct listed_scheme {
    const ssk_scheme_ops *ops;
    unsigned parameters;
} listed_scheme;

#define ENTRY(constant, name, ops, parameters, unused) {&(ops), (parameters)},
static const listed_scheme schemes[] = {SSK_SCHEME_LIST(ENTRY, 0)};

#define NAME(constant, name, ops, parameters, unused) name,
const char *const ssk_scheme_names[] = {SSK_SCHEME_LIST(NAME, 0) NULL};
const char *const ssk_mapping_names[] = {"gray", "natural", NULL};
const char *const ssk_constellation_names[] = {"qam", "psk", NULL};

bool ssk_scheme_reads(ssk_scheme scheme, ssk_scheme_parameter parameter)
{
    return (size_t)scheme < SSK_COUNT(schemes) && (schemes[scheme].parameters & parameter) != 0;
}

bool ssk_scheme_has_order(ssk_scheme scheme)
{
    return ssk_scheme_reads(scheme, SSK_PARAMETER_ORDER);
}

static ssk_status check_power_of_two(const char *name, size_t value, size_t most, ssk_error *error)
{
    if (value < 2 || value > most || (value & (value - 1))) {
        return SSK_FAIL(error, SSK_INVALID, "%s must be a power of two from 2 to %zu, not %zu",
                        name, most, value);
    }
    return SSK_OK;
}

static ssk_status check_antennas(const ssk_format *format, ssk_error *error)
{
    if (!schemes[format->scheme].ops->takes_any_nt) {
        return check_power_of_two("nt", format->nt, SSK_MAX_NT, error);
    }
    if (format->nt < 1 || format->nt > SSK_MAX_NT) {
        return SSK_FAIL(error, SSK_INVALID, "nt must be from 1 to %d, not %zu", SSK_MAX_NT,
                        format->nt);
    }
    const size_t most = SSK_MIN(format->nt, SSK_MAX_ACTIVE);
    if (ssk_scheme_reads(format->scheme, SSK_PARAMETER_ACTIVE) &&
        ssk_format_active(format) > most) {
        return SSK_FAIL(error, SSK_INVALID,
                        "active must be from 1 to %zu with an nt of %zu, not %zu", most, format->nt,
                        ssk_format_active(format));
    }
    return SSK_OK;
}

static ssk_status check_parameters(const ssk_format *format, ssk_error *error)
{
    if ((size_t)format->scheme >= SSK_COUNT(schemes) ||
        (unsigned)format->mapping > SSK_MAPPING_NATURAL ||
        (unsigned)format->constellation > SSK_CONSTELLATION_PSK) {
        return SSK_FAIL(error, SSK_INVALID, "unknown scheme or mapping, or unknown constellation");
    }
    if (ssk_scheme_reads(format->scheme, SSK_PARAMETER_NT)) {
        SSK_TRY(check_antennas(format, error));
    }
    if (ssk_scheme_reads(format->scheme, SSK_PARAMETER_ORDER)) {
        SSK_TRY(check_power_of_two("order", format->order, SSK_MAX_ORDER, error));
    }
    if (format->pilots == SSK_NO_PILOTS && format->scheme != SSK_SCHEME_TOSD) {
        return SSK_FAIL(error, SSK_INVALID,
                        "pilots can be none only for tosd, whose pulses tell the antennas apart; "
                        "%s needs pilots, or perfect",
                        ssk_scheme_names[format->scheme]);
    }
    const ssk_scheme_ops *ops = schemes[format->scheme].ops;
    return ops->check ? ops->check(format, error) : SSK_OK;
}

ssk_status ssk_scheme_check(const ssk_format *format, ssk_scheme_params *scheme, ssk_error *error)
{
    SSK_TRY(check_parameters(format, error));
    *scheme = ssk_scheme_params_of(format, 1);
    if (scheme->bits > SSK_MAX_WORD_BITS) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s would have 2^%zu words with these parameters, but a codebook may have "
                        "at most 2^%d = %d",
                        ssk_scheme_names[format->scheme], scheme->bits, SSK_MAX_WORD_BITS,
                        SSK_MAX_WORDS);
    }
    return SSK_OK;
}

ssk_scheme_params ssk_scheme_params_of(const ssk_format *format, size_t nr)
{
    ssk_scheme_params scheme = {.ops = schemes[format->scheme].ops, .rows = 2 * nr};
    const ssk_scheme_ops *variant = scheme.ops->variant ? scheme.ops->variant(format) : NULL;
    if (variant) {
        scheme.ops = variant;
    }
    scheme.ops->describe(format, &scheme);
    scheme.outputs = scheme.span * scheme.pulses * scheme.rows;
    const size_t words = (size_t)1 << SSK_MIN(scheme.bits, SSK_MAX_WORD_BITS);
    if (!scheme.ops->competitor) {
        scheme.competitors = words - 1;
    }
    /* The generic margin looks at all pairs of words, and a generic decision at all words. */
    if (!scheme.ops->min_margin) {
        scheme.margin_cost = 2 * words;
    }
    /* With two words, the union bound has one term and is exact. */
    if (words == 2) {
        scheme.exact_abep = true;
    }
    return scheme;
}

uint32_t ssk_word_of(const ssk_scheme_params *scheme, uint32_t label)
{
    /* Each pass settles one more bit of every Gray code, from the top. */
    uint32_t word = label;
    while (ssk_label_of(scheme, word) != label) {
        word = label ^ ((word >> 1) & scheme->gray_mask);
    }
    return word;
}
