/* Receivers, with the tables that they work out on demand, and what has been measured on them. No
 * result depends on what it holds already, so the plans of one network may share it, one at a time.
 */
#ifndef SSK_LINK_CACHE_H
#define SSK_LINK_CACHE_H

#include <ssk/core/map.h>
#include <ssk/phy/link.h>

/* Zeroed, it is empty. */
typedef struct ssk_link_cache {
    ssk_link **links;
    size_t count;
    size_t capacity;
    ssk_map places; /* By their keys, plus 1. */
    ssk_map measurements;
    ssk_fading fading; /* The plans' own, at an address that outlasts each. */
} ssk_link_cache;

/* The link with this key, which is made from the config when it is first needed. */
ssk_status ssk_link_cache_find(ssk_link_cache *cache, uint64_t key, const ssk_link_config *config,
                               ssk_link **link, ssk_error *error);
void ssk_link_cache_free(ssk_link_cache *cache);

#endif
