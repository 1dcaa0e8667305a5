/* A search from a destination that runs out of nodes has found an island: a set that no link
 * enters. No node outside it has a route to any node inside, which spares those destinations their
 * searches. Islands hold for one size class, and until the routes are found again. */
#ifndef SSK_PLAN_ISLANDS_H
#define SSK_PLAN_ISLANDS_H

#include <ssk/core/map.h>

/* Zeroed, it knows none. */
typedef struct ssk_islands {
    ssk_map numbers; /* By node and size class, that of its island, from 1. */
    uint64_t count;
    size_t *settled; /* The nodes that the search in hand has settled. */
    size_t settled_count;
    size_t settled_capacity;
} ssk_islands;

void ssk_islands_begin_search(ssk_islands *islands);
ssk_status ssk_islands_add_settled(ssk_islands *islands, size_t node, ssk_error *error);
/* For a search that has run out of nodes. */
ssk_status ssk_islands_end_search(ssk_islands *islands, size_t size_class, ssk_error *error);

/* True only if there is no route. */
bool ssk_islands_keep_apart(const ssk_islands *islands, size_t from, size_t to, size_t size_class);

/* Leaves it as if zeroed. */
void ssk_islands_free(ssk_islands *islands);

#endif
