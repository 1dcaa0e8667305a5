#include "link_cache.h"

#include <ssk/core/array.h>

#include <stdlib.h>

ssk_status ssk_link_cache_find(ssk_link_cache *cache, uint64_t key, const ssk_link_config *config,
                               ssk_link **link, ssk_error *error)
{
    if (ssk_map_get(&cache->places, key) == 0) {
        /* NOLINTNEXTLINE(bugprone-sizeof-expression): the array holds pointers. */
        SSK_TRY(SSK_RESERVE(cache->links, cache->capacity, cache->count + 1, error));
        SSK_TRY(ssk_link_create(config, &cache->links[cache->count], error));
        SSK_TRY(ssk_map_set(&cache->places, key, ++cache->count, error));
    }
    *link = cache->links[ssk_map_get(&cache->places, key) - 1];
    return SSK_OK;
}

void ssk_link_cache_free(ssk_link_cache *cache)
{
    for (size_t i = 0; i < cache->count; i++) {
        ssk_link_destroy(cache->links[i]);
    }
    free(cache->links);
    ssk_map_free(&cache->places);
    ssk_map_free(&cache->measurements);
}
