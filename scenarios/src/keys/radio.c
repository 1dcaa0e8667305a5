/* The keys of `radio` and `mac`. */
#include "keys/entries.h"

#define OWNER ssk_radio_config
const ssk_setting ssk_radio_keys[] = {
    {KEY("scheme", CHOICE, format.scheme, "ssk", "Modulation scheme"), .choices = ssk_scheme_names},
    {KEY("nt", COUNT, format.nt, "4",
         "Transmit antennas: a power of two, but any for gssk, gsm and vblast"),
     RANGE(NONE, 1, SSK_MAX_NT), .only = SSK_SCHEMES_THAT_READ(SSK_PARAMETER_NT)},
    {KEY("nr", COUNT, nr, "2", "Receive antennas"), RANGE(NONE, 1, SSK_MAX_NR)},
    {KEY("active", COUNT, format.active, "2", "Antennas on at once"),
     RANGE(NONE, 1, SSK_MAX_ACTIVE), .only = SSK_SCHEMES_THAT_READ(SSK_PARAMETER_ACTIVE)},
    {KEY("constellation", CHOICE, format.constellation, "qam", "Shape of the constellation"),
     .choices = ssk_constellation_names,
     .only = SSK_SCHEMES_THAT_READ(SSK_PARAMETER_CONSTELLATION)},
    {KEY("order", POWER_OF_TWO, format.order, "4", "Points of the constellation"),
     RANGE(NONE, 2, SSK_MAX_ORDER), .only = SSK_SCHEMES_THAT_READ(SSK_PARAMETER_ORDER)},
    {KEY("mapping", CHOICE, format.mapping, "gray", "Bits to points"), .choices = ssk_mapping_names,
     .only = SSK_SCHEMES_THAT_READ(SSK_PARAMETER_MAPPING)},
    {KEY("codebook", MATRIX, format.codebook, NULL,
         "2^b rows, up to 65536, with a complex number for each antenna"),
     .only = SSK_SCHEMES_THAT_READ(SSK_PARAMETER_CODEBOOK)},
    {KEY("code", CHOICE, format.code, "none", "Error correction, of header and payload"),
     .choices = ssk_code_names},
    {KEY("code_rate", CHOICE, format.code_rate, "1/2", "Information bits for each coded bit"),
     .choices = ssk_code_rate_names},
    {KEY("code_length", CHOICE, format.code_length, "auto",
         "For ldpc: bits of a codeword; auto sends the fewest"),
     .choices = ssk_code_length_names},
    {KEY("code_iterations", COUNT, format.code_iterations, "20",
         "For ldpc: the most that decoding this radio's frames takes"),
     RANGE(NONE, 1, SSK_MAX_CODE_ITERATIONS)},
    {KEY("pulse", CHOICE, format.pulse, "prolate", "Pulse family"), .choices = ssk_pulse_names},
    {KEY("pilots", COUNT, format.pilots, "3",
         "Pilots Np per transmit antenna and block; none is for tosd"),
     RANGE(NONE, 1, SSK_MAX_PILOTS), .words = {{"perfect", SSK_PERFECT}, {"none", SSK_NO_PILOTS}}},
    {KEY("pilot_ratio", NUMBER, format.pilot_ratio, "1",
         "Energy of a pilot over a data symbol, Ep/Em"),
     RANGE(RATIO, 1e-6, 1e6)},
    {KEY("pilot_sequence", CHOICE, format.pilot_sequence, "shared",
         "The same pilots for all radios, or random ones for each frame"),
     .choices = ssk_pilot_sequence_names},
    {KEY("estimator", CHOICE, estimator, "ls",
         "Least squares, a Wiener filter, or a second fit to the decided data"),
     .choices = ssk_estimator_names},
    {KEY("frequency_offset", NUMBER, frequency_offset_hz, "0Hz",
         "What synchronisation leaves at this receiver"),
     RANGE(HERTZ, -5e7, 5e7)},
    {KEY("ideal_estimate", FLAG, format.ideal_estimate, "false",
         "The pilots are sent, but the receiver knows the channel")},
    {KEY("block_symbols", COUNT, format.block_symbols, "256", "Data symbols between pilot bursts"),
     RANGE(NONE, 1, 1e9), .words = {{"frame", SSK_ONE_BLOCK}}},
    {KEY("preamble_symbols", COUNT, format.preamble_symbols, "0",
         "Symbols before the first pilots"),
     RANGE(NONE, 0, SSK_MAX_PREAMBLE)},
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
    {KEY("lock_snr", NUMBER, lock_snr_db, "-5dB",
         "Weakest frame that a receiver locks on to, by mean SNR"),
     RANGE(DB, -300, 300)},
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
