/* The different radios that the nodes have. */
#include "builder/builder.h"

#include <ssk/core/stream.h>

#include <string.h>

/* A codebook counts by where its values lie. */
static uint64_t hash_keys(uint64_t hash, const ssk_setting *section, const void *object)
{
    for (const ssk_setting *key = section; key->name; key++) {
        const void *value = (const char *)object + key->offset;
        uint64_t bits = 0;
        if (key->type == SSK_SETTING_SECTION) {
            bits = hash_keys(0, key->section, value);
        } else if (key->type == SSK_SETTING_MATRIX) {
            bits = (uintptr_t)((const ssk_matrices *)value)->values;
        } else if (key->type == SSK_SETTING_TEXT) {
            bits = ssk_hash_text(*(const char *const *)value);
        } else if (key->type != SSK_SETTING_LIST) {
            memcpy(&bits, value, ssk_setting_size(key));
        }
        hash = ssk_hash_mix(hash, bits);
    }
    return hash;
}

static uint64_t hash_radio(const ssk_radio_config *radio)
{
    uint64_t hash = hash_keys(0, ssk_radio_settings, radio);
    hash = ssk_hash_mix(hash, (uintptr_t)radio->custom_estimator);
    hash = ssk_hash_mix(hash, (uintptr_t)radio->custom_detector);
    for (size_t mode = 0; mode < radio->mode_count; mode++) {
        hash = hash_keys(hash, ssk_mode_settings, &radio->modes[mode]);
    }
    return hash;
}

static ssk_status find_radio(ssk_builder *builder, const ssk_radio_config *radio, size_t *place)
{
    ssk_network *network = &builder->top.scenario.network;
    ssk_error *error = &builder->reader->error;
    const uint64_t hash = hash_radio(radio);
    const uint64_t known = ssk_map_get(&builder->radio_places, hash);
    *place = known ? known - 1 : network->radio_count;
    if (known) {
        return SSK_OK;
    }
    SSK_TRY(ssk_radio_check(radio, error));
    if (radio->symbol_rate_hz != builder->top.radio.symbol_rate_hz ||
        radio->frequency_hz != builder->top.radio.frequency_hz) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "all nodes share one frequency and symbol_rate; set them in the top-level radio");
    }
    if (network->radio_count == SSK_MAX_RADIOS) {
        return SSK_FAIL(error, SSK_INVALID, "the nodes have more than %d different radios",
                        SSK_MAX_RADIOS);
    }
    SSK_TRY(
        SSK_APPEND(builder->reader->arena, builder->radios, network->radio_count, *radio, error));
    network->radios = builder->radios;
    return ssk_map_set(&builder->radio_places, hash, network->radio_count, error);
}

void ssk_read_node_radio(ssk_builder *builder, const ssk_node_entry *entry, const ssk_value *item,
                         size_t *place)
{
    ssk_reader *reader = builder->reader;
    ssk_radio_config radio = builder->radio_with_modes;
    const size_t faults = reader->fault_count;
    if (entry->radio) {
        radio = builder->top.radio;
        const size_t length = ssk_reader_enter(reader, "radio");
        ssk_bind(reader, ssk_radio_settings, entry->radio, item, &radio, true);
        ssk_reader_leave(reader, length);
        if (reader->fault_count == faults && ssk_value_get(entry->radio, "nt")) {
            ssk_reader_check(reader, item, "radio",
                             ssk_check_codebook_width(&radio.format, &reader->error));
        }
    }
    if (entry->radio && reader->fault_count == faults && builder->radio_is_valid) {
        const ssk_value *own_modes = ssk_value_get(entry->radio, "modes");
        const ssk_value *common_modes =
            ssk_value_get(ssk_value_get(builder->root, "radio"), "modes");
        ssk_read_modes(builder, own_modes ? own_modes : common_modes, &radio);
    }
    if (reader->fault_count == faults && builder->radio_is_valid) {
        ssk_reader_check(reader, item, "radio", find_radio(builder, &radio, place));
    }
}
