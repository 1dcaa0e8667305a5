/* The phrases for settings that have no wording of their own. Each is stated by its row of the
 * table, where it has an effect and is not the default. */
#include "methods/methods_topics.h"

#include <ssk/models/radio_queries.h>
#include <ssk/models/setting_tables.h>
#include <ssk/scenarios/usage.h>

#include <string.h>

/* The other files of this folder word these. Power draws are not among the main settings. */
static const char worded[] =
    " scheme nt active constellation order codebook code code_rate pilots pilot_ratio "
    "pilot_sequence ideal_estimate block_symbols nr estimator symbol_rate frequency tx_power "
    "noise_figure capture fidelity interference adaptation modes power type retries duration "
    "warmup routing model exponent reference_loss reference_distance snr rice_k nakagami_m rho_tx "
    "rho_rx tx_correlation rx_correlation los_phases angles departure_angle arrival_angle channels "
    "doppler ambient_speed interference_floor ";

typedef struct table_walk {
    shared_settings *settings;
    const ssk_usage *usage;
    const ssk_radio_config *radio; /* NULL outside the radio's table. */
    size_t topic;                  /* The next row's. */
} table_walk;

static bool has_effect(const table_walk *walk, const ssk_setting *setting)
{
    const unsigned roles = SSK_NODE_SENDS_DATA | SSK_NODE_TRANSMITS | SSK_NODE_RECEIVES;
    return !(walk->radio ? ssk_unmet_radio_need(walk->usage, walk->radio, roles, setting->needs)
                         : ssk_unmet_need(walk->usage, NULL, setting->needs));
}

static void state_value(const table_walk *walk, const ssk_setting *setting, const void *object)
{
    char room[ROUNDED_SIZE];
    const char *value = ssk_setting_text(setting, object, room);
    const char *unit = ssk_unit_symbol(setting->unit);
    if (value == room && *unit) {
        value = with_unit(ssk_setting_number(setting, object), unit, room);
    }
    topic_say(walk->settings, (topic)walk->topic, "%s%s %s",
              setting->phrase ? setting->phrase : setting->name, setting->phrase ? "" : " set to",
              value ? value : "given values");
}

static void note_section(table_walk *walk, const ssk_setting *section, const char *object,
                         const char *defaults, bool section_is_used)
{
    for (const ssk_setting *setting = section; setting->name && walk->topic < TOPICS; setting++) {
        char word[SSK_KEY_SIZE];
        snprintf(word, sizeof word, " %s ", setting->name);
        if (strstr(worded, word)) {
            continue;
        }
        const bool is_used = section_is_used && ssk_setting_applies(section, setting, object) &&
                             has_effect(walk, setting);
        if (setting->section) {
            note_section(walk, setting->section, object + setting->offset,
                         defaults + setting->offset, is_used);
            continue;
        }
        if (is_used && !ssk_setting_equal(setting, object, defaults)) {
            state_value(walk, setting, object);
        } else {
            topic_omit(walk->settings, (topic)walk->topic);
        }
        walk->topic++;
    }
}

ssk_status topics_note_tables(shared_settings *settings, const ssk_scenario *scenario,
                              ssk_error *error)
{
    const ssk_network *network = &scenario->network;
    const ssk_network usual = ssk_network_defaults();
    const ssk_radio_config usual_radio = ssk_radio_defaults();
    ssk_arena arena = {0};
    ssk_usage usage;
    if (!ssk_usage_find(scenario, (ssk_varied_keys){0}, &arena, &usage)) {
        return SSK_FAIL_MEMORY(error);
    }
    table_walk walk = {settings, &usage, NULL, FURTHER_SETTINGS};
    note_section(&walk, ssk_mac_settings, (const char *)&network->mac, (const char *)&usual.mac,
                 true);
    note_section(&walk, ssk_network_settings, (const char *)network, (const char *)&usual, true);
    for (size_t i = 0; i < network->radio_count; i++) {
        ssk_radio_config radio = network->radios[i];
        for (size_t mode = 0; mode < ssk_radio_data_format_count(&radio); mode++) {
            table_walk of_radio = {settings, &usage, &radio, walk.topic};
            radio.format = *ssk_radio_format_at(&network->radios[i], mode);
            note_section(&of_radio, ssk_radio_settings, (const char *)&radio,
                         (const char *)&usual_radio, true);
        }
    }
    ssk_arena_free(&arena);
    return SSK_OK;
}
