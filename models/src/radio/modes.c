#include "radio/modes.h"

#include <ssk/core/stream.h>
#include <ssk/models/radio_queries.h>

#include <string.h>

const char *const ssk_adaptation_names[] = {"none", "ideal", "minstrel", NULL};

ssk_status ssk_mode_fail(const ssk_radio_config *config, size_t mode, const ssk_error *cause,
                         ssk_error *error)
{
    if (config->mode_count == 0) {
        return ssk_error_blame(SSK_FAIL(error, cause->status, "%s", cause->message), cause->key,
                               error);
    }
    return ssk_error_blame(SSK_FAIL(error, cause->status, "the mode \"%s\": %.450s",
                                    config->modes[mode].name, cause->message),
                           "radio.modes", error);
}

static ssk_status check_mode(const ssk_radio_config *config, size_t mode, ssk_error *error)
{
    const char *name = config->modes[mode].name;
    if (!name || !*name || strlen(name) >= SSK_MODE_NAME_SIZE) {
        return SSK_FAIL(error, SSK_INVALID, "each of the modes needs a name of 1 to %d bytes",
                        SSK_MODE_NAME_SIZE - 1);
    }
    for (size_t earlier = 0; earlier < mode; earlier++) {
        if (strcmp(config->modes[earlier].name, name) == 0) {
            return SSK_FAIL(error, SSK_INVALID, "two modes are named \"%s\"", name);
        }
    }
    ssk_error cause;
    const ssk_format *format = &config->modes[mode].format;
    if (!ssk_format_has_layout(format) && ssk_format_check(format, &cause) != SSK_OK) {
        return ssk_mode_fail(config, mode, &cause, error);
    }
    return SSK_OK;
}

ssk_status ssk_modes_check(const ssk_radio_config *config, ssk_error *error)
{
    if (config->mode_count > SSK_MAX_MODES || (config->mode_count > 0 && !config->modes)) {
        return SSK_FAIL(error, SSK_INVALID, "a radio may have a list of up to %d modes, not %zu",
                        SSK_MAX_MODES, config->mode_count);
    }
    for (size_t mode = 0; mode < config->mode_count; mode++) {
        SSK_TRY(check_mode(config, mode, error));
    }
    return SSK_OK;
}

bool ssk_modes_equal(const ssk_radio_config *a, const ssk_radio_config *b)
{
    bool equal = a->mode_count == b->mode_count;
    for (size_t mode = 0; equal && mode < ssk_radio_format_count(a); mode++) {
        equal = ssk_format_equal(ssk_radio_format_at(a, mode), ssk_radio_format_at(b, mode)) &&
                (a->mode_count == 0 || strcmp(a->modes[mode].name, b->modes[mode].name) == 0);
    }
    return equal;
}

size_t ssk_radio_most_nt(const ssk_radio_config *config)
{
    size_t most = 0;
    for (size_t mode = 0; mode < ssk_radio_format_count(config); mode++) {
        const size_t nt = ssk_format_layout(ssk_radio_format_at(config, mode), 1).antennas;
        most = nt > most ? nt : most;
    }
    return most;
}

double ssk_radio_peak_ratio(const ssk_radio_config *config)
{
    double ratio = 1;
    for (size_t mode = 0; mode < ssk_radio_format_count(config); mode++) {
        const ssk_format *format = ssk_radio_format_at(config, mode);
        if (ssk_format_pilots_sent(format) > 0 && format->pilot_ratio > ratio) {
            ratio = format->pilot_ratio;
        }
    }
    return ratio;
}

uint32_t ssk_mode_key(const ssk_radio_config *config, size_t mode)
{
    return config->mode_count > 0 ? (uint32_t)ssk_hash_text(config->modes[mode].name) | 1 : 0;
}

size_t ssk_mode_for_ack(const ssk_radio_config *config, uint32_t mode_key)
{
    for (size_t mode = 1; mode_key != 0 && mode < config->mode_count; mode++) {
        if (ssk_mode_key(config, mode) == mode_key) {
            return mode;
        }
    }
    return 0;
}
