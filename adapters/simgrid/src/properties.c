#include "properties.h"

#include "platform.h"

#include <ssk/scenarios/keys.h>
#include <ssk/scenarios/scenario.h>

#include <simgrid/host.h>

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define MAX_RESENDS 1e9
#define SPACES " \t\r\n"

typedef ssk_status (*reader)(ssk_sg_setup *setup, const ssk_sg_holder *holder,
                             const ssk_sg_property *property, ssk_error *error);

static bool is(const ssk_sg_property *property, const char *key)
{
    return strcmp(property->key, key) == 0;
}

static bool is_under(const ssk_sg_property *property, const char *section)
{
    return strncmp(property->key, section, strlen(section)) == 0;
}

static const char *value_of(const ssk_sg_holder *holder, const char *key)
{
    for (size_t i = 0; i < holder->count; i++) {
        if (is(&holder->properties[i], key)) {
            return holder->properties[i].value;
        }
    }
    return NULL;
}

static ssk_status read_seed(const char *text, uint64_t *seed, ssk_error *error)
{
    ssk_setting setting = *ssk_setting_find(ssk_keys_top(), "seed");
    setting.offset = 0;
    return ssk_setting_parse(&setting, text, seed, error);
}

static ssk_status read_count(const char *text, ssk_unit unit, double least, double most,
                             size_t *count, ssk_error *error)
{
    const ssk_setting setting = {
        .name = "", .type = SSK_SETTING_COUNT, .unit = unit, .least = least, .most = most};
    return ssk_setting_parse(&setting, text, count, error);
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

static ssk_status read_zone(ssk_sg_setup *setup, const ssk_sg_holder *zone,
                            const ssk_sg_property *property, ssk_error *error)
{
    ssk_simgrid_config *config = &setup->config;
    if (!zone->root) {
        return SSK_FAIL(error, SSK_INVALID,
                        "all radios share one medium, whose settings belong to the outermost zone");
    }
    if (is(property, "seed")) {
        return read_seed(property->value, &config->seed.seed, error);
    }
    if (is(property, "resends")) {
        return read_count(property->value, SSK_UNIT_NONE, 0, MAX_RESENDS, &config->resends, error);
    }
    if (is(property, "payload")) {
        return read_count(property->value, SSK_UNIT_BYTE, 1, SSK_MAX_BYTES,
                          &config->network.mac.max_payload_bytes, error);
    }
    if (is_under(property, "radio.") || is_under(property, "channel.") ||
        is_under(property, "mac.")) {
        return ssk_scenario_set(&config->network, &config->radio, property->key, property->value,
                                error);
    }
    return SSK_FAIL(error, SSK_INVALID,
                    "unknown property; a zone takes seed, resends, payload, radio.*, channel.* and "
                    "mac.*");
}

/* The keys are sorted, so `position` has made the station before `radio.*` changes it. */
static ssk_status read_host(ssk_sg_setup *setup, const ssk_sg_holder *host,
                            const ssk_sg_property *property, ssk_error *error)
{
    if (is(property, "position")) {
        ssk_simgrid_station station = {.host = host->host};
        SSK_TRY(read_point(property->value, &station.position, error));
        return ssk_sg_setup_add_station(setup, &station, error);
    }
    if (is_under(property, "radio.")) {
        size_t node = 0;
        SSK_TRY(ssk_sg_require_node(setup, host->host, &node, error));
        return ssk_scenario_set(&setup->config.network, &setup->radios[node], property->key,
                                property->value, error);
    }
    return SSK_FAIL(error, SSK_INVALID, "unknown property; a host takes position and radio.*");
}

static ssk_status read_link(ssk_sg_setup *setup, const ssk_sg_holder *link,
                            const ssk_sg_property *property, ssk_error *error)
{
    ssk_simgrid_air air = {.link = link->link};
    const char *gateway = value_of(link, "gateway");
    if (is(property, "gateway")) {
        air.gateway = sg_host_by_name(gateway);
        return air.gateway ? ssk_sg_setup_add_air(setup, &air, error)
                           : SSK_FAIL(error, SSK_INVALID, "there is no host \"%s\"", gateway);
    }
    if (!is(property, "air")) {
        return SSK_FAIL(error, SSK_INVALID, "unknown property; a link takes air and gateway");
    }
    if (strcasecmp(property->value, "true") == 0) {
        return gateway ? SSK_OK : ssk_sg_setup_add_air(setup, &air, error);
    }
    if (strcasecmp(property->value, "false") != 0) {
        return SSK_FAIL(error, SSK_INVALID, "\"%s\" is neither true nor false", property->value);
    }
    return gateway ? SSK_FAIL(error, SSK_INVALID, "only an air link can have an ssk/gateway")
                   : SSK_OK;
}

static ssk_status read_all(ssk_sg_setup *setup, const ssk_sg_holder *holder, reader read,
                           ssk_error *error)
{
    for (size_t i = 0; i < holder->count; i++) {
        ssk_error cause;
        if (read(setup, holder, &holder->properties[i], &cause) != SSK_OK) {
            /* A scenario's message may already begin with the key. */
            const char *key = holder->properties[i].key;
            const size_t length = strlen(key);
            const bool named = strncmp(cause.message, key, length) == 0 &&
                               strncmp(cause.message + length, ": ", 2) == 0;
            return SSK_FAIL(error, cause.status, "%s \"%s\": " SSK_SG_PREFIX "%s: %s", holder->kind,
                            holder->name, key, cause.message + (named ? length + 2 : 0));
        }
    }
    return SSK_OK;
}

static bool is_given(const ssk_sg_holder *zone, const char *section, const char *name)
{
    char key[128];
    snprintf(key, sizeof key, "channel.%s.%s", section, name ? name : "");
    return name && value_of(zone, key);
}

/* Keys are set one at a time, so only now can they be held against their model. */
static ssk_status check_model(const ssk_sg_holder *zone, const char *section, unsigned model,
                              ssk_error *error)
{
    const ssk_setting *channel = ssk_setting_find(ssk_keys_top(), "channel")->section;
    const ssk_setting *first = ssk_setting_find(channel, section)->section;
    for (const ssk_setting *key = first; key->name; key++) {
        const bool given = is_given(zone, section, key->name);
        const bool rivalled = is_given(zone, section, key->rival);
        const bool used = !key->only || key->only >> model & 1;
        const bool missing =
            used && key->required && !given && !rivalled && is_given(zone, section, first->name);
        if (given && rivalled) {
            return SSK_FAIL(error, SSK_INVALID,
                            "zone \"%s\": " SSK_SG_PREFIX "channel.%s takes %s or %s, not both",
                            zone->name, section, key->name, key->rival);
        }
        if (missing || (given && !used)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "zone \"%s\": " SSK_SG_PREFIX "channel.%s.%s is %s by the model %s",
                            zone->name, section, key->name, missing ? "required" : "not used",
                            first->choices[model]);
        }
    }
    return SSK_OK;
}

static ssk_status visit_zone(void *setup, const ssk_sg_holder *holder, ssk_error *error)
{
    if (holder->host || holder->link) {
        return SSK_OK;
    }
    const ssk_network *network = &((ssk_sg_setup *)setup)->config.network;
    SSK_TRY(read_all(setup, holder, read_zone, error));
    SSK_TRY(check_model(holder, "path_loss", network->path_loss.model, error));
    return check_model(holder, "fading", network->fading.model, error);
}

static ssk_status visit_host_or_link(void *setup, const ssk_sg_holder *holder, ssk_error *error)
{
    return holder->host || holder->link
               ? read_all(setup, holder, holder->host ? read_host : read_link, error)
               : SSK_OK;
}

ssk_status ssk_sg_read_zones(ssk_sg_setup *setup, ssk_error *error)
{
    return ssk_sg_visit_properties(visit_zone, setup, error);
}

ssk_status ssk_sg_read_hosts_and_links(ssk_sg_setup *setup, ssk_error *error)
{
    return ssk_sg_visit_properties(visit_host_or_link, setup, error);
}
