#include "setup.h"

#include "platform.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/radio_queries.h>

#include <simgrid/host.h>
#include <simgrid/link.h>

#include <stdlib.h>

/* The network has no flows or routes of its own: any station may send to any other. */
ssk_sg_setup ssk_sg_setup_open(const ssk_simgrid_config *config)
{
    ssk_sg_setup setup = {.config = *config};
    ssk_network *network = &setup.config.network;
    network->node_count = network->radio_count = network->flow_count = 0;
    network->flows = NULL;
    network->warmup_ns = 0;
    network->routing = SSK_ROUTING_DIRECT;
    network->open = true;
    return setup;
}

void ssk_sg_setup_free(ssk_sg_setup *setup)
{
    free(setup->radios);
    free(setup->nodes);
    free(setup->hosts);
    free(setup->speeds);
    free(setup->air_links);
    ssk_map_free(&setup->node_by_host);
    ssk_map_free(&setup->air_index_by_link);
}

ssk_status ssk_sg_setup_add_station(ssk_sg_setup *setup, const ssk_simgrid_station *station,
                                    ssk_error *error)
{
    if (!station->host) {
        return SSK_FAIL(error, SSK_INVALID, "a station has no host");
    }
    const char *name = sg_host_get_name(station->host);
    if (ssk_sg_node(setup, station->host) != SSK_NO_NODE) {
        return SSK_FAIL(error, SSK_INVALID, "\"%s\" is given a position twice", name);
    }
    if (station->mobility && setup->config.network.duration_ns == 0) {
        return SSK_FAIL(error, SSK_INVALID, "\"%s\" moves, so network.duration_ns must be set",
                        name);
    }
    const size_t node = setup->config.network.node_count++;
    SSK_TRY(SSK_RESERVE(setup->radios, setup->radio_capacity, node + 1, error));
    SSK_TRY(SSK_RESERVE(setup->nodes, setup->node_capacity, node + 1, error));
    SSK_TRY(
        ssk_array_grow(&setup->hosts, &setup->host_capacity, node + 1, sizeof(sg_host_t), error));
    SSK_TRY(SSK_RESERVE(setup->speeds, setup->speed_capacity, node + 1, error));
    setup->radios[node] = station->radio ? *station->radio : setup->config.radio;
    setup->nodes[node] = (ssk_node){.name = name,
                                    .position = station->position,
                                    .radio = node,
                                    .mobility = station->mobility,
                                    .orientation_deg = station->orientation_deg};
    setup->hosts[node] = station->host;
    return ssk_map_set(&setup->node_by_host, (uintptr_t)station->host, node + 1, error);
}

ssk_status ssk_sg_setup_add_air_link(ssk_sg_setup *setup, const ssk_simgrid_air *air_link,
                                     ssk_error *error)
{
    if (!air_link->link) {
        return SSK_FAIL(error, SSK_INVALID, "an air link has no link");
    }
    if (ssk_sg_is_split_duplex(air_link->link)) {
        const char *name = sg_link_get_name(air_link->link);
        return SSK_FAIL(
            error, SSK_INVALID,
            "\"%s\" is split-duplex, and routes hold only its halves: list \"%s_UP\" and "
            "\"%s_DOWN\" as the air links",
            name, name, name);
    }
    if (ssk_map_get(&setup->air_index_by_link, (uintptr_t)air_link->link)) {
        return SSK_FAIL(error, SSK_INVALID, "\"%s\" is made an air link twice",
                        sg_link_get_name(air_link->link));
    }
    SSK_TRY(
        SSK_RESERVE(setup->air_links, setup->air_link_capacity, setup->air_link_count + 1, error));
    setup->air_links[setup->air_link_count++] = *air_link;
    return ssk_map_set(&setup->air_index_by_link, (uintptr_t)air_link->link, setup->air_link_count,
                       error);
}

/* A network lists each different radio once, and its nodes share that radio's link. */
static ssk_status merge_radios(ssk_sg_setup *setup, ssk_error *error)
{
    size_t count = 0;
    for (size_t node = 0; node < setup->config.network.node_count; node++) {
        ssk_error cause;
        if (ssk_radio_check(&setup->radios[node], &cause) != SSK_OK) {
            return SSK_FAIL(error, cause.status, "the radio of \"%s\": %s", setup->nodes[node].name,
                            cause.message);
        }
        size_t radio = 0;
        while (radio < count && !ssk_radio_equal(&setup->radios[radio], &setup->radios[node])) {
            radio++;
        }
        if (radio == SSK_MAX_RADIOS) {
            return SSK_FAIL(error, SSK_INVALID, "there are more than %d different radios",
                            SSK_MAX_RADIOS);
        }
        if (radio == count) {
            setup->radios[count++] = setup->radios[node];
        }
        setup->nodes[node].radio = radio;
    }
    setup->config.network.radio_count = count;
    return SSK_OK;
}

ssk_status ssk_sg_setup_close(ssk_sg_setup *setup, ssk_error *error)
{
    ssk_network *network = &setup->config.network;
    if (network->node_count == 0) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "no host has a radio: give some the property ssk/position, or list stations");
    }
    if (setup->air_link_count > 0 && network->mac.retries == 0) {
        return SSK_FAIL(error, SSK_INVALID,
                        "air links need mac.retries of at least 1, since without acknowledgements "
                        "a sender cannot tell which frames to send again");
    }
    for (size_t i = 0; i < setup->air_link_count; i++) {
        const ssk_simgrid_air *air_link = &setup->air_links[i];
        if (air_link->gateway && ssk_sg_node(setup, air_link->gateway) == SSK_NO_NODE) {
            return SSK_FAIL(error, SSK_INVALID, "\"%s\", the gateway of \"%s\", has no radio",
                            sg_host_get_name(air_link->gateway), sg_link_get_name(air_link->link));
        }
    }
    if (network->duration_ns == 0) {
        network->duration_ns = ssk_seconds_to_ns(SSK_MAX_DURATION_S);
    }
    network->radios = setup->radios;
    network->nodes = setup->nodes;
    return merge_radios(setup, error);
}

ssk_status ssk_sg_require_node(const ssk_sg_setup *setup, const_sg_host_t host, size_t *node,
                               ssk_error *error)
{
    *node = ssk_sg_node(setup, host);
    if (*node == SSK_NO_NODE) {
        return SSK_FAIL(error, SSK_INVALID, "\"%s\" has no radio: it needs an ssk/position",
                        sg_host_get_name(host));
    }
    return SSK_OK;
}
