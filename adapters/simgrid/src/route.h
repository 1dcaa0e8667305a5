/* A SimGrid route, cut into legs: single radio hops, and runs of wired links. A message passes
 * through the gateway of each air link on its route, in order. */
#ifndef SSK_SIMGRID_ROUTE_H
#define SSK_SIMGRID_ROUTE_H

#include "kernel.h"
#include "setup.h"

typedef struct ssk_sg_leg {
    const_sg_host_t from;
    const_sg_host_t to;
    bool wired;
    /* By radio, the first and the last of the air links that it stands for, by their indices. */
    size_t first_air_link;
    size_t last_air_link;
} ssk_sg_leg;

/* A path from a host to itself has no need of the radio, whatever its links. */
bool ssk_sg_route_has_air_link(const ssk_sg_setup *setup, const ssk_sg_path *path);

/* There are at most as many legs as links, plus 1. */
ssk_status ssk_sg_route_cut(const ssk_sg_setup *setup, const ssk_sg_path *path, ssk_sg_leg *legs,
                            size_t *count, ssk_error *error);

#endif
