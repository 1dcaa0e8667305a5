#include "properties.h"

#include "platform.h"

#include <ssk/scenarios/scenario.h>

#include <simgrid/host.h>

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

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

static ssk_status read_whole(const char *text, uint64_t *value, ssk_error *error)
{
    char *end = NULL;
    errno = 0;
    *value = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || *end || errno) {
        return SSK_FAIL(error, SSK_INVALID, "\"%s\" is not a whole number from 0 to 2^64 - 1",
                        text);
    }
    return SSK_OK;
}

static ssk_status read_size(const char *text, size_t *value, ssk_error *error)
{
    uint64_t whole = 0;
    SSK_TRY(read_whole(text, &whole, error));
    *value = whole < SIZE_MAX ? (size_t)whole : SIZE_MAX;
    return SSK_OK;
}

static ssk_status read_point(const char *text, ssk_point *point, ssk_error *error)
{
    double coordinates[3] = {0, 0, 0};
    size_t count = 0;
    const char *rest = text;
    for (char *end = NULL; count < 3; rest = end, count++) {
        coordinates[count] = strtod(rest, &end);
        if (end == rest || (*end && !isspace((unsigned char)*end)) ||
            !(fabs(coordinates[count]) <= SSK_MAX_COORDINATE_M)) {
            break;
        }
    }
    if (count < 2 || rest[strspn(rest, " \t\r\n")]) {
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
        return read_whole(property->value, &config->seed.seed, error);
    }
    if (is(property, "resends")) {
        return read_size(property->value, &config->resends, error);
    }
    if (is(property, "payload")) {
        return read_size(property->value, &config->network.mac.max_payload_bytes, error);
    }
    if (is(property, "channel.path_loss.snr") && value_of(zone, "channel.path_loss.em_n0")) {
        return SSK_FAIL(error, SSK_INVALID, "give either snr or em_n0, not both");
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

static ssk_status visit_zone(void *setup, const ssk_sg_holder *holder, ssk_error *error)
{
    return holder->host || holder->link ? SSK_OK : read_all(setup, holder, read_zone, error);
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
