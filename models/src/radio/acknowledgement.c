/* The format of an acknowledgement. It is its sender's own, since the radio that it answers may
 * have other antennas. But it must not be what breaks a link whose data arrive. */
#include "radio/acknowledgement.h"
#include "radio/modes.h"

#include <ssk/core/array.h>
#include <ssk/models/radio_queries.h>

static size_t bits_per_symbol(const ssk_format *format)
{
    return ssk_format_layout(format, 1).bits_per_symbol;
}

/* Halves a size of the scheme while a symbol has too many bits, and the format stays valid. */
static void halve_down_to(size_t most_bits, ssk_format *format, size_t *size)
{
    while (bits_per_symbol(format) > most_bits) {
        const size_t before = *size;
        *size /= 2;
        if (!ssk_format_has_layout(format)) {
            *size = before;
            return;
        }
    }
}

/* The words of TOSD-SSK are orthogonal, so fewer of them would lie no further apart. A scheme with
 * a constellation can at last send that from one antenna. */
static void reduce_bits(ssk_format *format, size_t most_bits)
{
    const ssk_scheme scheme = format->scheme;
    if (ssk_scheme_reads(scheme, SSK_PARAMETER_ORDER)) {
        halve_down_to(most_bits, format, &format->order);
    }
    if (ssk_scheme_reads(scheme, SSK_PARAMETER_ACTIVE) && bits_per_symbol(format) > most_bits) {
        format->active = 1;
    }
    if (ssk_scheme_reads(scheme, SSK_PARAMETER_NT) && scheme != SSK_SCHEME_TOSD) {
        halve_down_to(most_bits, format, &format->nt);
    }
    if (ssk_scheme_reads(scheme, SSK_PARAMETER_ORDER) && bits_per_symbol(format) > most_bits) {
        format->scheme = SSK_SCHEME_QAM;
        halve_down_to(most_bits, format, &format->order);
    }
}

/* Gives the format's pilots at least the data's energy, and sends them at least as often. */
static void match_estimate(ssk_format *format, const ssk_format *data)
{
    if (ssk_format_pilot_energy(format) < ssk_format_pilot_energy(data)) {
        format->pilots = SSK_MAX(format->pilots, data->pilots);
        format->pilot_ratio = fmax(format->pilot_ratio, data->pilot_ratio);
    }
    const size_t own_block = format->block_symbols;
    if (data->block_symbols != SSK_ONE_BLOCK &&
        (own_block == SSK_ONE_BLOCK || own_block > data->block_symbols)) {
        format->block_symbols = data->block_symbols;
        format->block_symbols = ssk_format_has_layout(format) ? data->block_symbols : own_block;
    }
}

ssk_format ssk_ack_format(const ssk_format *own, const ssk_format *data)
{
    ssk_format format = *own;
    /* A few bytes would leave most of an LDPC codeword to its parity bits. */
    if (own->code != SSK_CODE_NONE || data->code != SSK_CODE_NONE) {
        format.code = SSK_CODE_CONV;
        format.code_rate = SSK_CODE_RATE_1_2;
    }
    if (ssk_format_estimates(own) && ssk_format_estimates(data)) {
        match_estimate(&format, data);
    }
    reduce_bits(&format, bits_per_symbol(data));
    return format;
}

ssk_format ssk_ack_format_between(const ssk_radio_config *sender, size_t mode,
                                  const ssk_radio_config *addressee)
{
    const size_t ack_mode = ssk_mode_for_ack(addressee, ssk_mode_key(sender, mode));
    return ssk_ack_format(ssk_radio_format_at(addressee, ack_mode),
                          ssk_radio_format_at(sender, mode));
}

int64_t ssk_radio_ack_airtime_between_ns(const ssk_radio_config *sender,
                                         const ssk_radio_config *addressee, size_t bytes)
{
    int64_t longest_ns = 0;
    for (size_t mode = 0; mode < ssk_radio_format_count(sender); mode++) {
        const int64_t airtime_ns = ssk_ack_airtime_ns(sender, mode, addressee, bytes);
        longest_ns = SSK_MAX(longest_ns, airtime_ns);
    }
    return longest_ns;
}
