/* Generalised space shift keying (Jeganathan, Ghrayeb and Szczecinski, IEEE PIMRC, 2008): a word
 * chooses a set of Na antennas, which all send. So y = sum over the set of h_t / sqrt(Na) + n. */
#include "mapper/antenna_sets.h"

static ssk_status check(const ssk_format *format, ssk_error *error)
{
    if (ssk_format_active(format) == format->nt) {
        return SSK_FAIL_KEY(error, "radio.active",
                            "gssk carries no bits with all of its %zu antennas active; make active "
                            "less than nt",
                            format->nt);
    }
    return SSK_OK;
}

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_describe_vector(scheme, format->nt,
                        ssk_antenna_set_bits(format->nt, ssk_format_active(format)),
                        ssk_format_active(format));
    scheme->needs_distinct_channels = true;
}

static void encode(const ssk_format *format, const ssk_scheme_params *scheme, uint32_t word,
                   ssk_precise_term *terms)
{
    (void)format;
    ssk_antenna_set_encode(scheme, word, terms);
}

/* One active antenna out of a power of two is SSK, which has accelerators. */
static const ssk_scheme_ops *variant(const ssk_format *format)
{
    const bool is_ssk = ssk_format_active(format) == 1 && (format->nt & (format->nt - 1)) == 0;
    return is_ssk ? &ssk_scheme_ssk : NULL;
}

const ssk_scheme_ops ssk_scheme_gssk = {
    .describe = describe,
    .encode = encode,
    .takes_any_nt = true,
    .check = check,
    .variant = variant,
};
