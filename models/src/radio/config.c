/* The settings of a radio and its MAC. */
#include <ssk/models/radio.h>

#include "radio/config.h"
#include "radio/frames.h"
#include "rules.h"

#include <ssk/core/array.h>

#define BOLTZMANN 1.380649e-23
#define KELVIN 290
/* Keeps every sum of times far from overflow. */
#define LONGEST_NS 1000000000000

const char *const ssk_mac_names[] = {"aloha", "slotted-aloha", "csma", "tdma", NULL};
const char *const ssk_departure_names[] = {"sent",       "acknowledged", "gave-up",
                                           "queue-full", "off",          NULL};
const char *const ssk_verdict_names[] = {"received",     "bit-errors", "too-weak",
                                         "busy",         "captured",   "collision",
                                         "transmitting", "off",        NULL};

ssk_radio_config ssk_radio_defaults(void)
{
    return (ssk_radio_config){.format = ssk_format_defaults(),
                              .nr = 2,
                              .fidelity = SSK_FIDELITY_BLOCK,
                              .symbol_rate_hz = 1e6,
                              .frequency_hz = 2.4e9,
                              .noise_figure_db = 7,
                              .lock_snr_db = -5,
                              .capture = true};
}

/* Whether the format's pulses stay orthogonal at a number of samples that the user chose. */
static ssk_status check_sampling(const ssk_radio_config *config, ssk_error *error)
{
    if (config->fidelity != SSK_FIDELITY_WAVEFORM || config->samples_per_symbol == 0) {
        return SSK_OK;
    }
    ssk_transmitter *transmitter = NULL;
    SSK_TRY(
        ssk_transmitter_create(&config->format, config->samples_per_symbol, &transmitter, error));
    ssk_transmitter_destroy(transmitter);
    return SSK_OK;
}

/* The part of a radio's check that is cheap enough for every node. The link checks the rest too. */
static ssk_status check_ranges(const ssk_radio_config *config, ssk_error *error)
{
    if (!ssk_format_has_layout(&config->format)) {
        return ssk_format_check(&config->format, error);
    }
    const ssk_range_rule ranges[] = {
        {"nr", (double)config->nr, 1, SSK_MAX_NR},
        {"samples_per_symbol", (double)config->samples_per_symbol, 0, SSK_MAX_SAMPLES_PER_SYMBOL},
        {"symbol_rate", config->symbol_rate_hz, 1, 1e9},
        {"frequency", config->frequency_hz, 1, 1e15},
        {"tx_power", config->tx_power_dbm, -200, 200},
        {"noise_figure", config->noise_figure_db, 0, 200},
        {"lock_snr", config->lock_snr_db, -300, 300},
        {"sense_snr", config->sense_snr_db, -300, 300},
    };
    SSK_TRY(ssk_check_ranges(ranges, SSK_COUNT(ranges), error));
    if ((unsigned)config->interference > SSK_INTERFERENCE_GAUSSIAN) {
        return SSK_FAIL(error, SSK_INVALID, "unknown interference");
    }
    if ((unsigned)config->estimator > SSK_ESTIMATOR_DATA_AIDED) {
        return SSK_FAIL(error, SSK_INVALID, "unknown estimator");
    }
    if (!(fabs(config->frequency_offset_hz) / config->symbol_rate_hz <= SSK_MAX_DOPPLER)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "frequency_offset must be within %g of the symbol rate, which is %g Hz, "
                        "not %g Hz",
                        SSK_MAX_DOPPLER, SSK_MAX_DOPPLER * config->symbol_rate_hz,
                        config->frequency_offset_hz);
    }
    if ((unsigned)config->fidelity > SSK_FIDELITY_MIESM) {
        return SSK_FAIL(error, SSK_INVALID, "unknown fidelity");
    }
    return SSK_OK;
}

ssk_status ssk_radio_check(const ssk_radio_config *config, ssk_error *error)
{
    SSK_TRY(ssk_format_check(&config->format, error));
    SSK_TRY(check_ranges(config, error));
    return check_sampling(config, error);
}

/* Thermal noise, N = k T B F: Boltzmann's constant k, the temperature T, the bandwidth B of the
 * matched filter, which is the symbol rate, and the noise figure F (Sklar, Digital Communications,
 * chapter 5). The 1e3 turns watts into milliwatts. */
double ssk_radio_noise_dbm(const ssk_radio_config *config)
{
    return ssk_lin_to_db(BOLTZMANN * KELVIN * config->symbol_rate_hz * 1e3) +
           config->noise_figure_db;
}

static double offset_per_symbol(const ssk_radio_config *config)
{
    return config->frequency_offset_hz == 0 ? 0
                                            : config->frequency_offset_hz / config->symbol_rate_hz;
}

ssk_link_config ssk_radio_link(const ssk_radio_config *config, const ssk_fading *fading)
{
    return (ssk_link_config){.fidelity = config->fidelity,
                             .nr = config->nr,
                             .samples_per_symbol = config->samples_per_symbol,
                             .fading = *fading,
                             .interference = config->interference,
                             .estimator = config->estimator,
                             .frequency_offset = offset_per_symbol(config)};
}

bool ssk_radios_receive_alike(const ssk_radio_config *a, const ssk_radio_config *b)
{
    return a->fidelity == b->fidelity && a->nr == b->nr &&
           a->samples_per_symbol == b->samples_per_symbol && a->interference == b->interference &&
           a->estimator == b->estimator && offset_per_symbol(a) == offset_per_symbol(b);
}

int64_t ssk_radio_airtime_ns(const ssk_radio_config *config, size_t bytes)
{
    if (bytes > SSK_MAX_BYTES ||
        !(config->symbol_rate_hz > 0 && config->symbol_rate_hz < INFINITY) ||
        !ssk_format_has_layout(&config->format)) {
        return SSK_NEVER_NS;
    }
    const ssk_layout layout = ssk_format_layout(&config->format, bytes);
    return ssk_layout_airtime_ns(&layout, config->symbol_rate_hz);
}

/* A few bytes would leave most of an LDPC codeword to its parity bits. */
ssk_format ssk_radio_ack_format(const ssk_radio_config *config)
{
    ssk_format format = config->format;
    if (format.code != SSK_CODE_NONE) {
        format.code = SSK_CODE_CONV;
        format.code_rate = SSK_CODE_RATE_1_2;
    }
    return format;
}

int64_t ssk_radio_ack_airtime_ns(const ssk_radio_config *config, size_t bytes)
{
    ssk_radio_config acknowledging = *config;
    acknowledging.format = ssk_radio_ack_format(config);
    return ssk_radio_airtime_ns(&acknowledging, bytes);
}

ssk_mac_config ssk_mac_defaults(void)
{
    return (ssk_mac_config){.type = SSK_MAC_CSMA,
                            .retries = 3,
                            .header_bytes = 8,
                            .ack_bytes = 4,
                            .turnaround_ns = 10000,
                            .backoff_min = 16,
                            .backoff_max = 1024,
                            .queue = 64,
                            .max_payload_bytes = 1500,
                            .max_delay_ns = 3336,
                            .tdma_slots = 1};
}

static bool is_time(int64_t ns)
{
    return ns >= 0 && ns <= LONGEST_NS;
}

ssk_status ssk_mac_check(const ssk_mac_config *mac, ssk_error *error)
{
    const ssk_rule rules[] = {
        {(unsigned)mac->type <= SSK_MAC_TDMA, "unknown MAC type"},
        {mac->retries <= SSK_MAX_RETRIES, "retries must be at most 1000"},
        {mac->ack_bytes >= 1 && mac->ack_bytes <= SSK_MAX_BYTES,
         "ack must be from 1 byte to 16 MiB"},
        {mac->max_payload_bytes >= 1 && mac->header_bytes < SSK_MAX_BYTES &&
             mac->max_payload_bytes <= SSK_MAX_BYTES - mac->header_bytes,
         "a payload must have at least 1 byte, and with its header at most 16 MiB"},
        {mac->backoff_min >= 1 && mac->backoff_min <= mac->backoff_max &&
             mac->backoff_max <= SSK_MAX_BACKOFF,
         "backoff needs 1 <= min <= max <= 1048576"},
        {mac->queue >= 1 && mac->queue <= SSK_MAX_QUEUE, "queue must be from 1 to 10000000"},
        {is_time(mac->turnaround_ns) && is_time(mac->slot_ns) && is_time(mac->ack_timeout_ns) &&
             is_time(mac->max_delay_ns),
         "the turnaround, slot, timeout and longest delay must be from 0 to 1000 s"},
        {mac->tdma_slot < mac->tdma_slots && mac->tdma_slots <= SSK_MAX_BACKOFF,
         "TDMA needs a slot below the number of slots, which is at most 1048576"},
    };
    return ssk_check_rules(rules, SSK_COUNT(rules), error);
}

static bool are_valid(const ssk_mac_extremes *longest)
{
    return is_time(longest->symbol_ns) && is_time(longest->hop_ns) && longest->frame_ns >= 0 &&
           longest->frame_ns <= SSK_NEVER_NS && longest->ack_ns >= 0 &&
           longest->ack_ns <= SSK_NEVER_NS;
}

ssk_status ssk_mac_complete(ssk_mac_config *mac, const ssk_mac_extremes *longest, ssk_error *error)
{
    SSK_TRY(ssk_mac_check(mac, error));
    if (!are_valid(longest)) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "the longest symbol, frame, acknowledgement and hop must be from 0 to 1000 s");
    }
    const int64_t answer_ns = mac->retries ? mac->turnaround_ns + longest->ack_ns : 0;
    const int64_t exchange_ns = longest->frame_ns + answer_ns;
    const int64_t guarded_exchange_ns = exchange_ns + 2 * mac->max_delay_ns;
    if (guarded_exchange_ns > LONGEST_NS) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "the longest frame and its acknowledgement take %.4g s; the limit is 1000 s",
            ssk_ns_to_seconds(guarded_exchange_ns));
    }
    if (mac->ack_timeout_ns == 0) {
        mac->ack_timeout_ns = answer_ns + 2 * longest->hop_ns;
    }
    const bool slotted = mac->type == SSK_MAC_SLOTTED_ALOHA || mac->type == SSK_MAC_TDMA;
    if (mac->slot_ns == 0) {
        const int64_t backoff_slot_ns = SSK_MAX(2 * mac->turnaround_ns, longest->symbol_ns);
        const int64_t slot_ns = mac->type == SSK_MAC_CSMA ? backoff_slot_ns : guarded_exchange_ns;
        mac->slot_ns = SSK_MAX(slot_ns, 1);
    } else if (slotted && mac->slot_ns < exchange_ns) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a slot of %.9g us cannot hold the longest frame%s: %.9g us",
                        (double)mac->slot_ns / 1e3, answer_ns ? " and its acknowledgement" : "",
                        (double)exchange_ns / 1e3);
    }
    /* What was filled in must be in range too. */
    return ssk_mac_check(mac, error);
}

ssk_status ssk_radio_complete_setup(ssk_radio_setup *setup, ssk_error *error)
{
    ssk_mac_config *mac = &setup->mac;
    SSK_TRY(check_ranges(&setup->radio, error));
    SSK_TRY(ssk_mac_check(mac, error));
    if (!setup->link || !setup->host.set_timer || !setup->host.transmit ||
        setup->address == SSK_BROADCAST) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a radio needs a link, set_timer, transmit and an address of its own");
    }
    if (setup->present_from_ns < 0 || setup->present_until_ns < 0 ||
        (setup->present_until_ns > 0 && setup->present_until_ns < setup->present_from_ns)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a radio must appear at 0 s or later, and cannot leave before that");
    }
    const ssk_mac_extremes longest = {
        ssk_seconds_to_ns(1 / setup->radio.symbol_rate_hz),
        ssk_radio_airtime_ns(&setup->radio, mac->header_bytes + mac->max_payload_bytes),
        ssk_radio_ack_airtime_ns(&setup->radio, mac->ack_bytes), mac->max_delay_ns};
    if (mac->slot_ns == 0 || (mac->retries > 0 && mac->ack_timeout_ns == 0)) {
        SSK_TRY(ssk_mac_complete(mac, &longest, error));
    }
    if (setup->present_until_ns == 0) {
        setup->present_until_ns = SSK_NEVER_NS;
    }
    return SSK_OK;
}
