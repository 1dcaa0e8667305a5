#include "plan/islands.h"

#include "plan/state.h"

#include <stdlib.h>

static uint64_t island_of(const ssk_islands *islands, size_t node, size_t size_class)
{
    return ssk_map_get(&islands->numbers, ssk_pair_key(node, size_class));
}

void ssk_islands_begin_search(ssk_islands *islands)
{
    islands->settled_count = 0;
}

ssk_status ssk_islands_add_settled(ssk_islands *islands, size_t node, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(islands->settled, islands->settled_capacity, islands->settled_count + 1,
                        error));
    islands->settled[islands->settled_count++] = node;
    return SSK_OK;
}

/* One-way links can make islands overlap. A node has one number, so only the first is kept. */
ssk_status ssk_islands_end_search(ssk_islands *islands, size_t size_class, ssk_error *error)
{
    const size_t count = islands->settled_count;
    islands->settled_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (island_of(islands, islands->settled[i], size_class) != 0) {
            return SSK_OK;
        }
    }
    islands->count++;
    for (size_t i = 0; i < count; i++) {
        SSK_TRY(ssk_map_set(&islands->numbers, ssk_pair_key(islands->settled[i], size_class),
                            islands->count, error));
    }
    return SSK_OK;
}

bool ssk_islands_keep_apart(const ssk_islands *islands, size_t from, size_t to, size_t size_class)
{
    const uint64_t island = island_of(islands, to, size_class);
    return island != 0 && island_of(islands, from, size_class) != island;
}

void ssk_islands_free(ssk_islands *islands)
{
    ssk_map_free(&islands->numbers);
    free(islands->settled);
    *islands = (ssk_islands){0};
}
