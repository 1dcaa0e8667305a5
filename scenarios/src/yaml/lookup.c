/* Finding a key in a tree of values. */
#include "yaml/value.h"

#include <stdio.h>
#include <string.h>

size_t ssk_value_key_index(const ssk_value *map, const char *key)
{
    for (size_t i = 0; map && map->type == SSK_MAPPING && i < map->count; i += 2) {
        if (strcmp(map->items[i]->text, key) == 0) {
            return i;
        }
    }
    return SIZE_MAX;
}

const ssk_value *ssk_value_get(const ssk_value *map, const char *key)
{
    const size_t place = ssk_value_key_index(map, key);
    return place == SIZE_MAX ? NULL : map->items[place + 1];
}

const ssk_value *ssk_value_nearest(const ssk_value *at, const char *key, bool *found)
{
    const ssk_value *place = at;
    *found = true;
    for (; *key && *found; key += strcspn(key, "."), key += *key == '.') {
        char name[64];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(key, "."), key);
        const size_t index = ssk_value_key_index(at, name);
        *found = index != SIZE_MAX;
        place = *found ? at->items[index] : place;
        at = *found ? at->items[index + 1] : at;
    }
    return place;
}
