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

/* What a scheme asks of settings that are each in their range. */
static ssk_status check_parameters(const ssk_format *format, ssk_error *error)
{
    const ssk_scheme_ops *ops = schemes[format->scheme].ops;
    const size_t nt = format->nt;
    if (ssk_scheme_reads(format->scheme, SSK_PARAMETER_NT) && !ops->takes_any_nt &&
        (nt < 2 || (nt & (nt - 1)))) {
        return SSK_FAIL_KEY(error, "radio.nt", "nt must be a power of two from 2 to %d, not %zu",
                            SSK_MAX_NT, nt);
    }
    if (ssk_scheme_reads(format->scheme, SSK_PARAMETER_ACTIVE) && ssk_format_active(format) > nt) {
        return SSK_FAIL_KEY(error, "radio.active",
                            "active must be from 1 to %zu with an nt of %zu, not %zu", nt, nt,
                            ssk_format_active(format));
    }
    if (format->pilots == SSK_NO_PILOTS && format->scheme != SSK_SCHEME_TOSD) {
        return SSK_FAIL_KEY(
            error, "radio.pilots",
            "pilots can be none only for tosd, whose pulses tell the antennas apart; "
            "%s needs pilots, or perfect",
            ssk_scheme_names[format->scheme]);
    }
    const bool has_table = ssk_scheme_reads(format->scheme, SSK_PARAMETER_CODEBOOK);
    return ops->check ? ssk_error_blame(ops->check(format, error),
                                        has_table ? "radio.codebook" : "radio.scheme", error)
                      : SSK_OK;
}

ssk_status ssk_scheme_check(const ssk_format *format, ssk_scheme_params *scheme, ssk_error *error)
{
    SSK_TRY(check_parameters(format, error));
    *scheme = ssk_scheme_params_of(format, 1);
    if (scheme->bits > SSK_MAX_WORD_BITS) {
        return SSK_FAIL_KEY(
            error, "radio.scheme",
            "%s would have 2^%zu words with these parameters, but a codebook may have "
            "at most 2^%d = %d",
            ssk_scheme_names[format->scheme], scheme->bits, SSK_MAX_WORD_BITS, SSK_MAX_WORDS);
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
    if (scheme.margin_cost == 0) {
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
