/* The keys of `radio` and `mac`. */
#include "keys/entries.h"

#define OWNER ssk_mode
const ssk_setting ssk_mode_keys[] = {
#include "keys/format_keys.inc"
    {KEY("name", TEXT, name, NULL, "An acknowledgement takes its sender's mode of the same name"),
     .required = true},
    {0},
};
#undef OWNER

#define OWNER ssk_power
const ssk_setting ssk_power_keys[] = {
    {KEY("base", NUMBER, base_w, "50mW", "Drawn whenever the radio is awake"), RANGE(WATT, 0, 1e6)},
    {KEY("tx_chain", NUMBER, tx_chain_w, "48mW", "For each RF chain, while it sends"),
     RANGE(WATT, 0, 1e6)},
    {KEY("rx_chain", NUMBER, rx_chain_w, "62mW", "For each receive antenna, while it does not"),
     RANGE(WATT, 0, 1e6)},
    {KEY("amplifier_efficiency", NUMBER, amplifier_efficiency, "35%", "Radiated over drawn power"),
     RANGE(SHARE, 1e-6, 1)},
    {KEY("sleep", NUMBER, sleep_w, "none",
         "All that it draws with an empty queue, if no flow ends at it or passes through"),
     RANGE(WATT, 0, 1e6), .words = {{"none", SSK_NO_SLEEP}}},
    {0},
};
#undef OWNER

#define OWNER ssk_radio_config
const ssk_setting ssk_radio_keys[] = {
#include "keys/format_keys.inc"
    {KEY("nr", COUNT, nr, "2", "Receive antennas"), RANGE(NONE, 1, SSK_MAX_NR)},
    {KEY("estimator", CHOICE, estimator, "ls",
         "Least squares, a Wiener filter, or a second fit to the decided data"),
     .choices = ssk_estimator_names},
    {KEY("frequency_offset", NUMBER, frequency_offset_hz, "0Hz",
         "What synchronisation leaves at this receiver"),
     RANGE(HERTZ, -5e7, 5e7)},
    {KEY("symbol_rate", NUMBER, symbol_rate_hz, "1MHz",
         "Symbols per second, the same for all nodes"),
     RANGE(HERTZ, 1, 1e9)},
    {KEY("frequency", NUMBER, frequency_hz, "2.4GHz", "Carrier, the same for all nodes"),
     RANGE(HERTZ, 1e3, 1e15)},
    {KEY("tx_power", NUMBER, tx_power_dbm, "0dBm", "Power of a data symbol"),
     RANGE(DBM, -200, 200)},
    {KEY("fixed_mean_power", FLAG, fixed_mean_power, "false",
         "Take tx_power and snr as each frame's mean, pilots included")},
    {KEY("noise_figure", NUMBER, noise_figure_db, "7dB", "Receiver noise above kT at 290 K"),
     RANGE(DB, 0, 200)},
    {KEY("lock_snr", NUMBER, lock_snr_db, "auto",
         "Weakest frame that a receiver locks on to, by mean SNR; auto is -5 dB, after combining "
         "for frames that are meant for it"),
     RANGE(DB, -300, 300), .words = {{"auto", SSK_LOCK_SNR_AUTO}}},
    {KEY("sense_snr", NUMBER, sense_snr_db, "0dB", "Summed mean power at which the medium is busy"),
     RANGE(DB, -300, 300)},
    {KEY("capture", FLAG, capture, "true",
         "If false, any overlap with a signal of lock_snr destroys a frame")},
    {KEY("fidelity", CHOICE, fidelity, "block", "How reception is simulated; miesm needs a code"),
     .choices = ssk_fidelity_names},
    {KEY("interference", CHOICE, interference, "exact",
         "For miesm, block and symbol: other frames as they are, or as noise"),
     .choices = ssk_interference_names},
    {KEY("samples_per_symbol", COUNT, samples_per_symbol, "auto",
         "For waveform; auto is 16, or 4 a pulse if that is more"),
     RANGE(NONE, 1, SSK_MAX_SAMPLES_PER_SYMBOL), .words = {{"auto", 0}}},
    {KEY("adaptation", CHOICE, adaptation, "ideal",
         "How a mode is chosen: the first; by the link's SNR; by acknowledgements"),
     .choices = ssk_adaptation_names},
    {KEY("modes", LIST, modes, NULL,
         "Each has a name, and overrides keys from scheme to preamble_symbols; the most robust "
         "first"),
     .section = ssk_mode_keys, .partial = true},
    {KEY("power", SECTION, power, NULL, "What the radio draws; assumptions, not a chip's data"),
     .section = ssk_power_keys},
    {0},
};
#undef OWNER

#define OWNER ssk_mac_config
static const ssk_setting backoff_keys[] = {
    {KEY("min", COUNT, backoff_min, "16", "First window, in slots"),
     RANGE(NONE, 1, SSK_MAX_BACKOFF)},
    {KEY("max", COUNT, backoff_max, "1024", "The window doubles on each retry, up to this"),
     RANGE(NONE, 1, SSK_MAX_BACKOFF)},
    {0},
};

const ssk_setting ssk_mac_keys[] = {
    {KEY("type", CHOICE, type, "csma", "Protocol"), .choices = ssk_mac_names},
    {KEY("retries", COUNT, retries, "3", "Further attempts; 0 means no acknowledgements"),
     RANGE(NONE, 0, SSK_MAX_RETRIES)},
    {KEY("header", COUNT, header_bytes, "8B", "Added to every data frame"), RANGE(BYTE, 0, 65536)},
    {KEY("ack", COUNT, ack_bytes, "4B", "Size of an acknowledgement"), RANGE(BYTE, 1, 65536)},
    {KEY("turnaround", TIME, turnaround_ns, "10us", "From receiving to sending"),
     RANGE(SECOND, 0, 100)},
    {KEY("slot", TIME, slot_ns, "auto",
         "Auto is two turnarounds for csma, and else the longest exchange"),
     RANGE(SECOND, 1e-9, 1000), .words = {{"auto", 0}}},
    {KEY("backoff", SECTION, type, NULL, "Random wait"), .section = backoff_keys,
     .only = ~ONLY(SSK_MAC_TDMA)},
    {KEY("queue", COUNT, queue, "64", "Packets that a node holds, the one being sent included"),
     RANGE(NONE, 1, SSK_MAX_QUEUE)},
    {0},
};

const ssk_setting *ssk_keys_radio(void)
{
    return ssk_radio_keys;
}

ssk_status ssk_check_codebook_width(const ssk_format *format, ssk_error *error)
{
    const ssk_matrices *table = &format->codebook;
    if (format->scheme == SSK_SCHEME_CODEBOOK && table->values && table->columns != format->nt) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "nt is %zu, but the codebook has %zu columns; it needs a row for each word, "
            "and a column for each antenna",
            format->nt, table->columns);
    }
    return SSK_OK;
}
