/* The stations and air links of a platform, as the description of a network. */
#ifndef SSK_SIMGRID_SETUP_H
#define SSK_SIMGRID_SETUP_H

#include <ssk/core/map.h>
#include <ssk/simgrid/plugin.h>

typedef struct ssk_sg_setup {
    ssk_simgrid_config config; /* Its network holds the arrays below. */
    /* One a node, until ssk_sg_setup_close merges those that are equal. */
    ssk_radio_config *radios;
    size_t radio_capacity;
    ssk_node *nodes;
    size_t node_capacity;
    sg_host_t *hosts; /* Of the nodes. */
    size_t host_capacity;
    double *speeds; /* Of the nodes: their property ssk/speed. */
    size_t speed_capacity;
    ssk_simgrid_air *air_links;
    size_t air_link_count;
    size_t air_link_capacity;
    ssk_map node_by_host;      /* From a host to its node, plus 1. */
    ssk_map air_index_by_link; /* From a link to its index in air_links, plus 1. */
    bool energy_on_hosts;      /* Even where SimGrid's link plugin could count it. */
} ssk_sg_setup;

/* Open it, add to it, and close it. */
ssk_sg_setup ssk_sg_setup_open(const ssk_simgrid_config *config);
ssk_status ssk_sg_setup_add_station(ssk_sg_setup *setup, const ssk_simgrid_station *station,
                                    ssk_error *error);
ssk_status ssk_sg_setup_add_air_link(ssk_sg_setup *setup, const ssk_simgrid_air *air_link,
                                     ssk_error *error);
ssk_status ssk_sg_setup_close(ssk_sg_setup *setup, ssk_error *error);
void ssk_sg_setup_free(ssk_sg_setup *setup);

/* SSK_NO_NODE for a host without a radio. */
static inline size_t ssk_sg_node(const ssk_sg_setup *setup, const_sg_host_t host)
{
    return (size_t)ssk_map_get(&setup->node_by_host, (uintptr_t)host) - 1;
}

/* Fails for a host without a radio. */
ssk_status ssk_sg_require_node(const ssk_sg_setup *setup, const_sg_host_t host, size_t *node,
                               ssk_error *error);

/* NULL for a wire. */
static inline const ssk_simgrid_air *ssk_sg_find_air_link(const ssk_sg_setup *setup,
                                                          const_sg_link_t link)
{
    const uint64_t index = ssk_map_get(&setup->air_index_by_link, (uintptr_t)link);
    return index ? &setup->air_links[index - 1] : NULL;
}

#endif
