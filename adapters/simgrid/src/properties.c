#include "properties.h"

#include <ssk/scenarios/keys.h>

#include <simgrid/host.h>

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define SPACES " \t\r\n"

/* The properties that no scenario has in this form. */
/* clang-format off */
static const ssk_setting zone_settings[] = {
    {.name = "seed", .type = SSK_SETTING_SEED, .offset = offsetof(ssk_simgrid_config, seed.seed)},
    SSK_TABLE_ROW(ssk_simgrid_config, resends, "resends", NULL, NULL, RANGE(NONE, 0, 1e9))
    SSK_TABLE_ROW(ssk_simgrid_config, network.mac.max_payload_bytes, "payload", NULL, NULL,
                  RANGE(BYTE, 1, SSK_MAX_BYTES))
    {0},
};

static const ssk_setting pose_settings[] = {
    SSK_TABLE_ROW(ssk_sg_pose, orientation_deg, "orientation", NULL, NULL, RANGE(DEGREE, -360, 360))
    SSK_TABLE_ROW(ssk_sg_pose, speed, "speed", NULL, NULL, RANGE(SPEED, 0, SSK_LIGHT_M_PER_S))
    {0},
};
/* clang-format on */

static bool has_key(const ssk_sg_property *property, const char *key)
{
    return strcmp(property->key, key) == 0;
}

static bool is_in_section(const ssk_sg_property *property, const char *section)
{
    return strncmp(property->key, section, strlen(section)) == 0;
}

static const char *value_of(const ssk_sg_element *element, const char *key)
{
    for (size_t i = 0; i < element->count; i++) {
        if (has_key(&element->properties[i], key)) {
            return element->properties[i].value;
        }
    }
    return NULL;
}

static ssk_status read_point(const char *text, ssk_point *point, ssk_error *error)
{
    double coordinates[3] = {0, 0, 0};
    size_t count = 0;
    const char *rest = text + strspn(text, SPACES);
    for (; count < 3 && *rest; count++) {
        const char *end = ssk_number_scan(rest, '.', &coordinates[count]);
        if (!end || !strchr(SPACES, *end)) {
            break;
        }
        rest = end + strspn(end, SPACES);
    }
    if (count < 2 || *rest) {
        return SSK_FAIL(error, SSK_INVALID,
                        "\"%s\" is not two or three numbers of metres, separated by spaces", text);
    }
    *point = (ssk_point){coordinates[0], coordinates[1], coordinates[2]};
    return SSK_OK;
}

static ssk_status read_zone(void *context, const ssk_sg_element *zone,
                            const ssk_sg_property *property, ssk_error *error)
{
    ssk_sg_setup *setup = context;
    ssk_simgrid_config *config = &setup->config;
    if (!zone->root) {
        return SSK_FAIL(error, SSK_INVALID,
                        "all radios share one medium, whose settings belong to the outermost zone");
    }
    const ssk_setting *setting = ssk_setting_find(zone_settings, property->key);
    if (setting) {
        return ssk_setting_parse(setting, property->value, config, error);
    }
    if (has_key(property, "energy")) {
        setup->energy_on_hosts = strcmp(property->value, "host") == 0;
        return setup->energy_on_hosts || strcmp(property->value, "auto") == 0
                   ? SSK_OK
                   : SSK_FAIL(error, SSK_INVALID, "\"%s\" is neither auto nor host",
                              property->value);
    }
    if (is_in_section(property, "radio.") || is_in_section(property, "channel.") ||
        is_in_section(property, "mac.")) {
        return ssk_scenario_set(&config->network, &config->radio, property->key, property->value,
                                error);
    }
    return SSK_FAIL(error, SSK_INVALID,
                    "unknown property; a zone takes seed, resends, payload, energy, radio.*, "
                    "channel.* and mac.*");
}

ssk_status ssk_sg_read_pose(const ssk_sg_property *property, ssk_sg_pose *pose, ssk_error *error)
{
    if (has_key(property, "position")) {
        return read_point(property->value, &pose->position, error);
    }
    const ssk_setting *setting = ssk_setting_find(pose_settings, property->key);
    if (setting) {
        return ssk_setting_parse(setting, property->value, pose, error);
    }
    return SSK_FAIL(error, SSK_INVALID,
                    "unknown property; a host takes position, orientation, speed and radio.*");
}

typedef struct host_reading {
    ssk_sg_setup *setup;
    ssk_sg_pose pose;
} host_reading;

/* The keys are sorted, so `orientation` comes before `position`, which makes the station, and
 * `radio.*` and `speed` come after it. */
static ssk_status read_host(void *context, const ssk_sg_element *host,
                            const ssk_sg_property *property, ssk_error *error)
{
    ssk_sg_setup *setup = ((host_reading *)context)->setup;
    ssk_sg_pose *pose = &((host_reading *)context)->pose;
    size_t node = 0;
    if (is_in_section(property, "radio.")) {
        SSK_TRY(ssk_sg_require_node(setup, host->host, &node, error));
        return ssk_scenario_set(&setup->config.network, &setup->radios[node], property->key,
                                property->value, error);
    }
    SSK_TRY(ssk_sg_read_pose(property, pose, error));
    if (has_key(property, "position")) {
        const ssk_simgrid_station station = {.host = host->host,
                                             .position = pose->position,
                                             .orientation_deg = pose->orientation_deg};
        return ssk_sg_setup_add_station(setup, &station, error);
    }
    if (has_key(property, "speed")) {
        SSK_TRY(ssk_sg_require_node(setup, host->host, &node, error));
        setup->speeds[node] = pose->speed;
        return SSK_OK;
    }
    return value_of(host, "position")
               ? SSK_OK
               : SSK_FAIL(error, SSK_INVALID, "it needs an ssk/position beside it");
}

static ssk_status find_gateway(const char *name, sg_host_t *gateway, ssk_error *error)
{
    *gateway = sg_host_by_name(name);
    if (*gateway) {
        return SSK_OK;
    }
    const char *type_name = ssk_sg_non_host_type(name);
    if (type_name) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "\"%s\" is a %s, but only a host can have a radio: make the gateway a <host> "
            "with an ssk/position",
            name, type_name);
    }
    return SSK_FAIL(error, SSK_INVALID, "there is no host \"%s\"", name);
}

/* An ssk/gateway makes an air link by itself, so ssk/air adds the link only where there is none. */
static ssk_status read_link(void *setup, const ssk_sg_element *link,
                            const ssk_sg_property *property, ssk_error *error)
{
    ssk_simgrid_air air_link = {.link = link->link};
    const char *gateway = value_of(link, "gateway");
    if (has_key(property, "gateway")) {
        SSK_TRY(find_gateway(gateway, &air_link.gateway, error));
        return ssk_sg_setup_add_air_link(setup, &air_link, error);
    }
    if (!has_key(property, "air")) {
        return SSK_FAIL(error, SSK_INVALID, "unknown property; a link takes air and gateway");
    }
    if (strcasecmp(property->value, "true") == 0) {
        return gateway ? SSK_OK : ssk_sg_setup_add_air_link(setup, &air_link, error);
    }
    if (strcasecmp(property->value, "false") != 0) {
        return SSK_FAIL(error, SSK_INVALID, "\"%s\" is neither true nor false", property->value);
    }
    if (gateway) {
        return SSK_FAIL(error, SSK_INVALID, "only an air link can have an ssk/gateway");
    }
    return SSK_OK;
}

ssk_status ssk_sg_blame(const ssk_sg_element *element, const char *key, const ssk_error *cause,
                        ssk_error *error)
{
    /* A scenario's message may already begin with the key. */
    const size_t length = strlen(key);
    const bool named =
        strncmp(cause->message, key, length) == 0 && strncmp(cause->message + length, ": ", 2) == 0;
    return SSK_FAIL(error, cause->status, "%s \"%s\": " SSK_SG_PREFIX "%s: %s", element->type_name,
                    element->name, key, cause->message + (named ? length + 2 : 0));
}

ssk_status ssk_sg_read_all(void *context, const ssk_sg_element *element,
                           ssk_sg_property_reader read, ssk_error *error)
{
    for (size_t i = 0; i < element->count; i++) {
        ssk_error cause;
        if (read(context, element, &element->properties[i], &cause) != SSK_OK) {
            return ssk_sg_blame(element, element->properties[i].key, &cause, error);
        }
    }
    return SSK_OK;
}

static bool is_given(const ssk_sg_element *zone, const char *section, const char *name)
{
    char key[128];
    snprintf(key, sizeof key, "channel.%s.%s", section, name ? name : "");
    return name && value_of(zone, key);
}

/* Refuses a key of channel.SECTION that the chosen model does not use, and a missing one that it
 * requires. Keys are set one at a time, so this must wait until all are read. The first key of a
 * section is its `model`. */
static ssk_status check_model(const ssk_sg_element *zone, const char *section, unsigned model,
                              ssk_error *error)
{
    const ssk_setting *channel = ssk_setting_find(ssk_top_keys, "channel")->section;
    const ssk_setting *keys = ssk_setting_find(channel, section)->section;
    for (const ssk_setting *key = keys; key->name; key++) {
        const bool given = is_given(zone, section, key->name);
        const bool alternative_given = is_given(zone, section, key->rival);
        const bool used = !key->only || key->only >> model & 1;
        const bool missing = used && key->required && !given && !alternative_given &&
                             is_given(zone, section, keys->name);
        if (given && alternative_given) {
            return SSK_FAIL(error, SSK_INVALID,
                            "zone \"%s\": " SSK_SG_PREFIX "channel.%s takes %s or %s, not both",
                            zone->name, section, key->name, key->rival);
        }
        if (missing || (given && !used)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "zone \"%s\": " SSK_SG_PREFIX "channel.%s.%s is %s by the model %s",
                            zone->name, section, key->name, missing ? "required" : "not used",
                            keys->choices[model]);
        }
    }
    return SSK_OK;
}

static ssk_status visit_zone(void *setup, const ssk_sg_element *element, ssk_error *error)
{
    if (element->host || element->link) {
        return SSK_OK;
    }
    const ssk_network *network = &((ssk_sg_setup *)setup)->config.network;
    SSK_TRY(ssk_sg_read_all(setup, element, read_zone, error));
    SSK_TRY(check_model(element, "path_loss", network->path_loss.model, error));
    return check_model(element, "fading", network->fading.model, error);
}

static ssk_status visit_host_or_link(void *setup, const ssk_sg_element *element, ssk_error *error)
{
    if (element->host) {
        host_reading reading = {.setup = setup};
        return ssk_sg_read_all(&reading, element, read_host, error);
    }
    if (element->link) {
        return ssk_sg_read_all(setup, element, read_link, error);
    }
    return SSK_OK;
}

ssk_status ssk_sg_read_zones(ssk_sg_setup *setup, ssk_error *error)
{
    return ssk_sg_visit_properties(visit_zone, setup, error);
}

ssk_status ssk_sg_read_hosts_and_links(ssk_sg_setup *setup, ssk_error *error)
{
    return ssk_sg_visit_properties(visit_host_or_link, setup, error);
}
