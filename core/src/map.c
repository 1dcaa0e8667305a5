/* Open addressing with linear probing. The capacity is a power of two, and at most 3/4 is used. */
#include <ssk/core/map.h>

#include <stdlib.h>

/* 2^64 over the golden ratio. The top bits of its multiples spread neighbouring keys evenly, so
 * that they seldom collide: Fibonacci hashing (Knuth, vol. 3, 6.4). */
#define GOLDEN_MULTIPLIER UINT64_C(0x9e3779b97f4a7c15)

static inline ssk_map_entry *slot_of(const ssk_map *map, uint64_t key)
{
    const size_t mask = map->capacity - 1;
    size_t at = (size_t)(key * GOLDEN_MULTIPLIER >> __builtin_clzll(mask));
    while (map->slots[at].value != 0 && map->slots[at].key != key) {
        at = (at + 1) & mask;
    }
    return &map->slots[at];
}

static bool has_room(const ssk_map *map, size_t count)
{
    return 4 * count <= 3 * map->capacity;
}

ssk_status ssk_map_reserve(ssk_map *map, size_t count, ssk_error *error)
{
    if (has_room(map, count)) {
        return SSK_OK;
    }
    ssk_map grown = {.capacity = 4, .count = map->count, .arena = map->arena};
    while (!has_room(&grown, count)) {
        grown.capacity *= 2;
    }
    grown.slots = map->arena ? ssk_arena_take(map->arena, grown.capacity, sizeof *grown.slots)
                             : calloc(grown.capacity, sizeof *grown.slots);
    if (!grown.slots) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < map->capacity; i++) {
        if (map->slots[i].value != 0) {
            *slot_of(&grown, map->slots[i].key) = map->slots[i];
        }
    }
    ssk_map_free(map);
    *map = grown;
    return SSK_OK;
}

uint64_t ssk_map_get(const ssk_map *map, uint64_t key)
{
    return map->capacity ? slot_of(map, key)->value : 0;
}

static ssk_status refuse_zero(ssk_error *error)
{
    return SSK_FAIL(error, SSK_INVALID, "a map cannot hold the value 0");
}

static ssk_status make_room(ssk_map *map, ssk_error *error)
{
    return has_room(map, map->count + 1) ? SSK_OK : ssk_map_reserve(map, map->count + 1, error);
}

static void fill(ssk_map *map, ssk_map_entry *slot, uint64_t key, uint64_t value)
{
    map->count += slot->value == 0;
    *slot = (ssk_map_entry){key, value};
}

ssk_status ssk_map_set(ssk_map *map, uint64_t key, uint64_t value, ssk_error *error)
{
    SSK_TRY(value == 0 ? refuse_zero(error) : make_room(map, error));
    fill(map, slot_of(map, key), key, value);
    return SSK_OK;
}

ssk_status ssk_map_add(ssk_map *map, uint64_t key, uint64_t amount, ssk_error *error)
{
    SSK_TRY(make_room(map, error));
    ssk_map_entry *slot = slot_of(map, key);
    if (slot->value + amount == 0) {
        return refuse_zero(error);
    }
    fill(map, slot, key, slot->value + amount);
    return SSK_OK;
}

void ssk_map_free(ssk_map *map)
{
    free(map->arena ? NULL : map->slots);
    *map = (ssk_map){0};
}
