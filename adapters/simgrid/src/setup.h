/* The stations and air links of a platform, as the description of a network. */
#ifndef SSK_SIMGRID_SETUP_H
#define SSK_SIMGRID_SETUP_H

#include <ssk/core/map.h>
#include <ssk/simgrid/plugin.h>

typedef struct ssk_sg_setup {
    ssk_simgrid_config config; /* Its network holds the arrays below. */
    ssk_radio_config
        *radios; /* One a node, until ssk_sg_setup_close merges those that are alike. */
    size_t radio_capacity;
    ssk_node *nodes;
    size_t node_capacity;
    sg_host_t *hosts; /* Of the nodes. */
    size_t host_capacity;
    ssk_simgrid_air *air;
    size_t air_count;
    size_t air_capacity;
    ssk_map host_places; /* From a pointer to its place, plus 1. */
    ssk_map air_places;
} ssk_sg_setup;

/* Open it, add to it, and close it. */
ssk_sg_setup ssk_sg_setup_open(const ssk_simgrid_config *config);
ssk_status ssk_sg_setup_add_station(ssk_sg_setup *setup, const ssk_simgrid_station *station,
                                    ssk_error *error);
ssk_status ssk_sg_setup_add_air(ssk_sg_setup *setup, const ssk_simgrid_air *air, ssk_error *error);
ssk_status ssk_sg_setup_close(ssk_sg_setup *setup, ssk_error *error);
void ssk_sg_setup_free(ssk_sg_setup *setup);

/* SSK_NO_NODE for a host without a radio. */
static inline size_t ssk_sg_node(const ssk_sg_setup *setup, const_sg_host_t host)
{
    return (size_t)ssk_map_get(&setup->host_places, (uintptr_t)host) - 1;
}

/* Fails for a host without a radio. */
ssk_status ssk_sg_require_node(const ssk_sg_setup *setup, const_sg_host_t host, size_t *node,
                               ssk_error *error);

/* NULL for a wire. */
static inline const ssk_simgrid_air *ssk_sg_air(const ssk_sg_setup *setup, const_sg_link_t link)
{
    const uint64_t place = ssk_map_get(&setup->air_places, (uintptr_t)link);
    return place ? &setup->air[place - 1] : NULL;
}

#endif
