/* A hash map from integers to non-zero integers. A zeroed ssk_map is empty. */
#ifndef SSK_CORE_MAP_H
#define SSK_CORE_MAP_H

#include <ssk/core/arena.h>

SSK_BEGIN_DECLS

typedef struct ssk_map_entry {
    uint64_t key;
    uint64_t value; /* 0 marks a free slot. */
} ssk_map_entry;

typedef struct ssk_map {
    ssk_map_entry *slots;
    size_t capacity;
    size_t count;
    ssk_arena *arena; /* NULL, or where the slots are taken, so that they need no freeing. */
} ssk_map;

/* Returns 0 for a key that is absent. */
uint64_t ssk_map_get(const ssk_map *map, uint64_t key);
ssk_status ssk_map_set(ssk_map *map, uint64_t key, uint64_t value, ssk_error *error);
/* Adds to the value of a key, which is 0 if the key is absent. The sum must not be 0. */
ssk_status ssk_map_add(ssk_map *map, uint64_t key, uint64_t amount, ssk_error *error);
/* Makes room for so many keys in all. Keys that come in the order of another map's slots would
 * pile up at the start of a smaller map. */
ssk_status ssk_map_reserve(ssk_map *map, size_t count, ssk_error *error);
void ssk_map_free(ssk_map *map);

SSK_END_DECLS
#endif
