/* The load of the air links: while a message's frame is on the air, its payload over its airtime.
 */
#ifndef SSK_SIMGRID_AIR_LOAD_H
#define SSK_SIMGRID_AIR_LOAD_H

#include "link_load.h"
#include "route.h"

#include <ssk/models/frame.h>

struct ssk_sg_plugin;

/* Zeroed, it is idle. */
typedef struct ssk_sg_air_load {
    size_t frames;
    double bytes_per_s;
    ssk_sg_link_load *load;
} ssk_sg_air_load;

/* The frame that a node has on the air. Zeroed, it has none. */
typedef struct ssk_sg_frame_load {
    ssk_sg_leg leg;
    double bytes_per_s;
    int64_t end_ns;
} ssk_sg_frame_load;

/* The frame starts now. The alarm with the node's number rings at its end. */
void ssk_sg_air_load_begin(struct ssk_sg_plugin *plugin, size_t node, const ssk_sg_leg *leg,
                           const ssk_frame *frame);
void ssk_sg_air_load_end(struct ssk_sg_plugin *plugin, size_t node);

#endif
