/* What the plans of one network have in common, whatever their seeds: its receivers, with the
 * tables that they work out on demand, and the measurements behind ETX. No result depends on what
 * it holds already. It is for one plan at a time. */
#ifndef SSK_PLAN_LINK_CACHE_H
#define SSK_PLAN_LINK_CACHE_H

#include <ssk/core/map.h>
#include <ssk/models/network.h>

/* Of one radio class. Each is NULL until it is needed. */
typedef struct ssk_class_links {
    ssk_link *for_frames; /* At the class's own fidelity. */
    ssk_link *for_probes;
} ssk_class_links;

/* Zeroed, it is empty. */
typedef struct ssk_link_cache {
    ssk_class_links *classes;
    size_t class_capacity;
    ssk_map probe_successes; /* Plus 1, by the radios, the frame's size and its channel. */
} ssk_link_cache;

ssk_status ssk_link_cache_frame_link(ssk_link_cache *cache, const ssk_network *network,
                                     size_t radio_class, ssk_link **link, ssk_error *error);
ssk_status ssk_link_cache_probe_link(ssk_link_cache *cache, const ssk_network *network,
                                     size_t radio_class, ssk_link **link, ssk_error *error);
void ssk_link_cache_free(ssk_link_cache *cache);

#endif
