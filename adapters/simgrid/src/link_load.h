/* A load on a link that no communication of SimGrid's accounts for. */
#ifndef SSK_SIMGRID_LINK_LOAD_H
#define SSK_SIMGRID_LINK_LOAD_H

#include <ssk/core/error.h>

#include <simgrid/forward.h>

SSK_BEGIN_DECLS

typedef struct ssk_sg_link_load ssk_sg_link_load;

/* Replaces `*load`, which is NULL while there is none. SimGrid reports the rate from the next step
 * of its clock, whatever the link's bandwidth. A WIFI link, whose load is a share of time, gets
 * none. Call this only in the kernel, and for a link that carries nothing else. */
void ssk_sg_set_link_load(const_sg_link_t link, double bytes_per_s, ssk_sg_link_load **load);

SSK_END_DECLS
#endif
