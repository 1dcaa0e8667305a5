#include "radio/changes.h"

#include "radio/acknowledgement.h"
#include "radio/modes.h"

#include <ssk/models/reception_check.h>
#include <ssk/phy/link_checks.h>

#include <stdlib.h>
#include <string.h>

/* The search for a setup to reuse ends after so many, so that a change takes a bounded time. */
#define RECENT_SETUPS 256
/* 20 dB, as on a working link. */
#define TRIAL_SNR_LIN 100

static ssk_status check_fixed_settings(const ssk_radio_config *before,
                                       const ssk_radio_config *after, ssk_error *error)
{
    bool has_same_modes = after->mode_count == before->mode_count;
    for (size_t mode = 0; has_same_modes && mode < after->mode_count; mode++) {
        has_same_modes = strcmp(after->modes[mode].name, before->modes[mode].name) == 0;
    }
    if (!has_same_modes) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a running radio keeps the number, names and order of its modes");
    }
    ssk_radio_config rest = *after;
    rest.tx_power_dbm = before->tx_power_dbm;
    rest.fixed_mean_power = before->fixed_mean_power;
    rest.format = before->format;
    rest.modes = before->modes;
    if (!ssk_radio_equal(before, &rest)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "only the power and the frames' format of a running radio can change");
    }
    return SSK_OK;
}

/* Frames that grow no longer always fit: the slot of a radio that only acknowledges need never have
 * held its data frames. */
static ssk_status check_slot(const ssk_radio_setup *current, const ssk_radio_config *config,
                             ssk_error *error)
{
    ssk_mac_config mac = current->mac;
    const ssk_mac_extremes before = ssk_radio_extremes(&current->radio, &mac);
    const ssk_mac_extremes after = ssk_radio_extremes(config, &mac);
    if (after.frame_ns <= before.frame_ns && after.ack_ns <= before.ack_ns) {
        return SSK_OK;
    }
    return ssk_mac_complete(&mac, &after, error);
}

static ssk_status check_change(const ssk_radio_setup *current, const ssk_radio_config *config,
                               ssk_error *error)
{
    SSK_TRY(ssk_radio_check(config, error));
    SSK_TRY(check_fixed_settings(&current->radio, config, error));
    if (ssk_modes_equal(&current->radio, config)) {
        return SSK_OK;
    }
    for (size_t mode = 0; mode < ssk_radio_format_count(config); mode++) {
        ssk_error cause;
        if (ssk_fidelity_check(config->fidelity, ssk_radio_format_at(config, mode), &cause) !=
            SSK_OK) {
            return ssk_mode_fail(config, mode, &cause, error);
        }
    }
    return check_slot(current, config, error);
}

ssk_status ssk_link_check_data(ssk_link *link, ssk_estimator estimator, double doppler_hz,
                               const ssk_radio_config *sender, size_t bytes, ssk_error *error)
{
    for (size_t mode = 0; mode < ssk_radio_data_format_count(sender); mode++) {
        const ssk_format *format = ssk_radio_format_at(sender, mode);
        SSK_TRY(ssk_link_prepare(link, format, bytes, error));
        if (estimator == SSK_ESTIMATOR_LMMSE && doppler_hz > 0) {
            const ssk_motion motion = {.continuous = true,
                                       .doppler = doppler_hz / sender->symbol_rate_hz};
            const ssk_reception trial = {.frame = {.format = format,
                                                   .bytes = bytes,
                                                   .snr_lin = TRIAL_SNR_LIN,
                                                   .motion = motion},
                                         .first_error_only = true};
            ssk_outcome outcome;
            SSK_TRY(ssk_link_receive(link, &trial, &outcome, error));
        }
    }
    return SSK_OK;
}

ssk_status ssk_link_check_acks(ssk_link *link, const ssk_radio_config *sender,
                               const ssk_radio_config *addressee, size_t bytes, ssk_error *error)
{
    for (size_t mode = 0; mode < ssk_radio_format_count(sender); mode++) {
        const ssk_format format = ssk_ack_format_between(sender, mode, addressee);
        ssk_error cause;
        if (ssk_link_prepare(link, &format, bytes, &cause) != SSK_OK) {
            return SSK_FAIL(error, cause.status,
                            "an acknowledgement, which has no more bits in a symbol than the frame "
                            "that it answers, could not be received: %.380s",
                            cause.message);
        }
    }
    return SSK_OK;
}

/* NULL if no recent setup has these formats. */
static ssk_changed_setup *take_equal(ssk_changed_setup **list, const ssk_radio_config *config)
{
    for (size_t i = 0; *list && i < RECENT_SETUPS; i++, list = &(*list)->earlier) {
        ssk_changed_setup *known = *list;
        if (ssk_modes_equal(&known->setup.radio, config) &&
            known->setup.radio.fixed_mean_power == config->fixed_mean_power) {
            *list = known->earlier;
            return known;
        }
    }
    return NULL;
}

/* NULL without memory. The modes keep the names that the radio began with, which outlive it. */
static ssk_changed_setup *make_setup(const ssk_radio_setup *current, const ssk_radio_config *config)
{
    ssk_changed_setup *made = calloc(1, sizeof *made + config->mode_count * sizeof *made->modes);
    if (made) {
        made->setup.radio = *config;
        made->setup.radio.modes = config->mode_count > 0 ? made->modes : NULL;
        for (size_t mode = 0; mode < config->mode_count; mode++) {
            made->modes[mode] = config->modes[mode];
            made->modes[mode].name = current->radio.modes[mode].name;
        }
    }
    return made;
}

ssk_status ssk_changes_apply(ssk_changed_setup **latest, ssk_mode_selector *selector,
                             const ssk_radio_config *config, ssk_error *error)
{
    ssk_radio_setup setup = *selector->setup;
    SSK_TRY(check_change(&setup, config, error));
    ssk_changed_setup *after = take_equal(latest, config);
    after = after ? after : make_setup(&setup, config);
    if (!after) {
        return SSK_FAIL_MEMORY(error);
    }
    after->earlier = *latest;
    *latest = after;
    setup.radio = after->setup.radio;
    setup.radio.tx_power_dbm = config->tx_power_dbm;
    after->setup = setup;
    ssk_mode_selector_use(selector, &after->setup);
    return SSK_OK;
}

void ssk_changes_free(ssk_changed_setup **latest)
{
    while (*latest) {
        ssk_changed_setup *earlier = (*latest)->earlier;
        free(*latest);
        *latest = earlier;
    }
}
