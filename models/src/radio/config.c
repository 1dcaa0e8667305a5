/* The settings of a radio. */
#include <ssk/models/radio.h>
#include <ssk/phy/link_checks.h>

#include "radio/config.h"
#include "radio/frames.h"
#include "radio/modes.h"

#include <ssk/core/array.h>
#include <ssk/models/radio_queries.h>
#include <ssk/models/setting_tables.h>

#define BOLTZMANN 1.380649e-23
#define KELVIN 290
/* The least SNR, after combining, at which a receiver finds a frame. */
#define SYNCHRONISATION_SNR_DB (-5)

const char *const ssk_departure_names[] = {"sent",       "acknowledged", "gave-up",
                                           "queue-full", "off",          NULL};
const char *const ssk_verdict_names[] = {"received",     "bit-errors", "too-weak",
                                         "busy",         "captured",   "collision",
                                         "transmitting", "off",        NULL};

#define POWER_ROW(type, ...) SSK_TABLE_ROW(ssk_power, __VA_ARGS__)
#define MODE_ROW(type, member, ...) SSK_TABLE_ROW(ssk_mode, format.member, __VA_ARGS__)
#define FORMAT_ROW(type, member, ...) SSK_TABLE_ROW(ssk_radio_config, format.member, __VA_ARGS__)
#define RADIO_ROW(type, ...) SSK_TABLE_ROW(ssk_radio_config, __VA_ARGS__)

/* clang-format off */
const ssk_setting ssk_power_settings[] = {SSK_POWER_SETTINGS(POWER_ROW) {0}};

const ssk_setting ssk_mode_settings[] = {
    SSK_FORMAT_SETTINGS(MODE_ROW)
    {.name = "name", .type = SSK_SETTING_TEXT, .offset = offsetof(ssk_mode, name), .required = true,
     .help = "An acknowledgement takes its sender's mode of the same name"},
    {0},
};

const ssk_setting ssk_radio_settings[] = {
    SSK_FORMAT_SETTINGS(FORMAT_ROW)
    SSK_RADIO_SETTINGS(RADIO_ROW)
    {.name = "modes", .type = SSK_SETTING_LIST, .section = ssk_mode_settings, .partial = true,
     .offset = offsetof(ssk_radio_config, modes), .scope = SSK_SCOPE_NETWORK,
     .needs = SSK_NEEDS_TRANSMITTER,
     .help = "Each has a name, and overrides keys from scheme to preamble_symbols; the most robust "
             "first"},
    {SECTION("power", ssk_power_settings, "What the radio draws; assumptions, not a chip's data"),
     .offset = offsetof(ssk_radio_config, power), .scope = SSK_SCOPE_NETWORK},
    {0},
};
/* clang-format on */

/* The rows after those of the format, which modes take the place of. */
static const ssk_setting *own_settings(void)
{
    const ssk_setting *setting = ssk_radio_settings;
    while (setting->offset < sizeof(ssk_format)) {
        setting++;
    }
    return setting;
}

ssk_power ssk_power_defaults(void)
{
    ssk_power power = {0};
    ssk_settings_reset(ssk_power_settings, &power);
    return power;
}

ssk_power ssk_power_or_defaults(const ssk_power *power)
{
    return power->amplifier_efficiency == 0 ? ssk_power_defaults() : *power;
}

ssk_radio_config ssk_radio_defaults(void)
{
    ssk_radio_config config = {0};
    ssk_settings_reset(ssk_radio_settings, &config);
    return config;
}

/* Whether the format's pulses stay orthogonal at a number of samples that the user chose. */
static ssk_status check_sampling(const ssk_radio_config *config, const ssk_format *format,
                                 ssk_error *error)
{
    if (config->fidelity != SSK_FIDELITY_WAVEFORM || config->samples_per_symbol == 0) {
        return SSK_OK;
    }
    ssk_transmitter *transmitter = NULL;
    SSK_TRY(ssk_transmitter_create(format, config->samples_per_symbol, &transmitter, error));
    ssk_transmitter_destroy(transmitter);
    return SSK_OK;
}

/* The part of a radio's check that is cheap enough for every node. The link checks the rest too. */
static ssk_status check_ranges(const ssk_radio_config *config, ssk_error *error)
{
    SSK_TRY(ssk_error_blame(ssk_modes_check(config, error), "radio.modes", error));
    if (config->mode_count == 0 && !ssk_format_has_layout(&config->format)) {
        return ssk_format_check(&config->format, error);
    }
    ssk_radio_config complete = *config;
    complete.power = ssk_power_or_defaults(&config->power);
    SSK_TRY(ssk_settings_check(own_settings(), "radio.", &complete, error));
    SSK_TRY(ssk_fidelity_check_custom(config->fidelity, config->custom_detector,
                                      config->custom_estimator, error));
    if (!(fabs(config->frequency_offset_hz) / config->symbol_rate_hz <= SSK_MAX_DOPPLER)) {
        return SSK_FAIL_KEY(
            error, "radio.frequency_offset",
            "frequency_offset must be within %g of the symbol rate, which is %g Hz, "
            "not %g Hz",
            SSK_MAX_DOPPLER, SSK_MAX_DOPPLER * config->symbol_rate_hz, config->frequency_offset_hz);
    }
    return SSK_OK;
}

static ssk_status check_format(const ssk_radio_config *config, size_t mode, ssk_error *error)
{
    SSK_TRY(ssk_format_check(ssk_radio_format_at(config, mode), error));
    return check_sampling(config, ssk_radio_format_at(config, mode), error);
}

ssk_status ssk_radio_check(const ssk_radio_config *config, ssk_error *error)
{
    SSK_TRY(check_ranges(config, error));
    for (size_t mode = 0; mode < ssk_radio_format_count(config); mode++) {
        ssk_error cause;
        if (check_format(config, mode, &cause) != SSK_OK) {
            return ssk_mode_fail(config, mode, &cause, error);
        }
    }
    return SSK_OK;
}

static bool custom_stages_equal(const ssk_radio_config *a, const ssk_radio_config *b)
{
    return a->custom_estimator == b->custom_estimator && a->custom_detector == b->custom_detector;
}

bool ssk_radio_equal(const ssk_radio_config *a, const ssk_radio_config *b)
{
    return ssk_settings_equal(own_settings(), a, b) && ssk_modes_equal(a, b) &&
           custom_stages_equal(a, b);
}

/* Thermal noise, N = k T B F: Boltzmann's constant k, the temperature T, the bandwidth B of the
 * matched filter, which is the symbol rate, and the noise figure F (Sklar, Digital Communications,
 * chapter 5). The 1e3 turns watts into milliwatts. */
double ssk_radio_noise_dbm(const ssk_radio_config *config)
{
    return ssk_lin_to_db(BOLTZMANN * KELVIN * config->symbol_rate_hz * 1e3) +
           config->noise_figure_db;
}

/* Combining Nr antennas raises the mean SNR by that factor. */
double ssk_radio_lock_snr_db(const ssk_radio_config *config, bool meant_for_it)
{
    if (config->lock_snr_db != SSK_LOCK_SNR_AUTO) {
        return config->lock_snr_db;
    }
    return SYNCHRONISATION_SNR_DB - (meant_for_it ? ssk_lin_to_db((double)config->nr) : 0);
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
                             .frequency_offset = offset_per_symbol(config),
                             .detector = config->detector,
                             .custom_estimator = config->custom_estimator,
                             .custom_detector = config->custom_detector};
}

bool ssk_radios_receive_alike(const ssk_radio_config *a, const ssk_radio_config *b)
{
    for (const ssk_setting *setting = own_settings(); setting->name; setting++) {
        if (setting->of_receiver && !ssk_setting_equal(setting, a, b)) {
            return false;
        }
    }
    return offset_per_symbol(a) == offset_per_symbol(b) && custom_stages_equal(a, b);
}

int64_t ssk_radio_airtime_ns(const ssk_radio_config *config, size_t bytes)
{
    int64_t longest_ns = 0;
    for (size_t mode = 0; mode < ssk_radio_data_format_count(config); mode++) {
        const int64_t airtime_ns = ssk_airtime_ns(config, ssk_radio_format_at(config, mode), bytes);
        longest_ns = SSK_MAX(longest_ns, airtime_ns);
    }
    return longest_ns;
}

ssk_mac_extremes ssk_radio_extremes(const ssk_radio_config *config, const ssk_mac_config *mac)
{
    return (ssk_mac_extremes){
        .symbol_ns = ssk_seconds_to_ns(1 / config->symbol_rate_hz),
        .frame_ns = ssk_radio_airtime_ns(config, mac->header_bytes + mac->max_payload_bytes),
        .ack_ns = ssk_radio_ack_airtime_between_ns(config, config, mac->ack_bytes),
        .hop_ns = mac->max_delay_ns};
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
    if (setup->radio.adaptation == SSK_ADAPTATION_IDEAL && setup->radio.mode_count > 1 &&
        !setup->host.choose_mode) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "ideal adaptation, the default, needs a host with choose_mode; the other kinds do not");
    }
    if (setup->presence.count > 0 && !setup->presence.absences) {
        return SSK_FAIL(error, SSK_INVALID, "a radio counts absences, but lists none");
    }
    if (mac->slot_ns == 0 || (mac->retries > 0 && mac->ack_timeout_ns == 0)) {
        const ssk_mac_extremes longest = ssk_radio_extremes(&setup->radio, mac);
        SSK_TRY(ssk_mac_complete(mac, &longest, error));
    }
    return SSK_OK;
}
