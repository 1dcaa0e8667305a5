#include "plan/link_cache.h"

#include "probe.h"

#include <ssk/core/array.h>

#include <stdlib.h>

static ssk_status need_link(const ssk_link_config *config, ssk_link **kept, ssk_link **link,
                            ssk_error *error)
{
    if (!*kept) {
        SSK_TRY(ssk_link_create(config, kept, error));
    }
    *link = *kept;
    return SSK_OK;
}

ssk_status ssk_link_cache_frame_link(ssk_link_cache *cache, const ssk_network *network,
                                     size_t radio_class, ssk_link **link, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(cache->classes, cache->class_capacity, radio_class + 1, error));
    const ssk_link_config config = ssk_radio_link(&network->radios[radio_class], &network->fading);
    return need_link(&config, &cache->classes[radio_class].for_frames, link, error);
}

ssk_status ssk_link_cache_probe_link(ssk_link_cache *cache, const ssk_network *network,
                                     size_t radio_class, ssk_link **link, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(cache->classes, cache->class_capacity, radio_class + 1, error));
    const ssk_link_config config = ssk_probe_link(&network->radios[radio_class], &network->fading);
    return need_link(&config, &cache->classes[radio_class].for_probes, link, error);
}

void ssk_link_cache_free(ssk_link_cache *cache)
{
    for (size_t i = 0; i < cache->class_capacity; i++) {
        ssk_link_destroy(cache->classes[i].for_frames);
        ssk_link_destroy(cache->classes[i].for_probes);
    }
    free(cache->classes);
    ssk_map_free(&cache->probe_successes);
}
