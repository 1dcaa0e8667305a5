/* Finding keys in a tree, and making new trees from old ones. Only the values on the way to a
 * change are copied. */
#include "keys/entries.h"

#include <ssk/core/array.h>

#include <stdlib.h>
#include <string.h>
#include <strings.h>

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
        if (at->type == SSK_SEQUENCE && *name >= '0' && *name <= '9' &&
            strtoul(name, NULL, 10) < at->count) {
            place = at = at->items[strtoul(name, NULL, 10)];
            continue;
        }
        const size_t index = ssk_value_key_index(at, name);
        *found = index != SIZE_MAX;
        place = *found ? at->items[index] : place;
        at = *found ? at->items[index + 1] : at;
    }
    return place;
}

ssk_value *ssk_value_scalar(ssk_arena *arena, const ssk_value *like, const char *text)
{
    ssk_value *value = like && text ? ssk_arena_take(arena, 1, sizeof *value) : NULL;
    if (value) {
        *value = (ssk_value){.origin = like->origin,
                             .text = text,
                             .line = like->line,
                             .column = like->column,
                             .null = !*text};
    }
    return value;
}

ssk_value *ssk_value_list(ssk_arena *arena, const ssk_value *like, size_t count)
{
    ssk_value *list = ssk_arena_take(arena, 1, sizeof *list);
    const ssk_value **items = ssk_arena_take(arena, count, sizeof(ssk_value *));
    if (!list || !items) {
        return NULL;
    }
    *list = (ssk_value){.origin = like->origin,
                        .items = items,
                        .count = (uint32_t)count,
                        .line = like->line,
                        .column = like->column,
                        .type = SSK_SEQUENCE};
    return list;
}

ssk_value *ssk_value_copy(ssk_arena *arena, const ssk_value *value)
{
    ssk_value *copy = value ? ssk_value_list(arena, value, value->count + 2) : NULL;
    if (!copy) {
        return NULL;
    }
    for (copy->count = 0; copy->count < value->count; copy->count++) {
        copy->items[copy->count] = value->items[copy->count];
    }
    copy->type = value->type == SSK_SCALAR ? SSK_MAPPING : value->type;

    return copy;
}

const ssk_value *ssk_value_with(ssk_arena *arena, const ssk_value *map, const ssk_value *key,
                                const ssk_value *value)
{
    ssk_value *copy = key && value ? ssk_value_copy(arena, map) : NULL;
    if (copy) {
        const size_t place = SSK_MIN(ssk_value_key_index(map, key->text), copy->count);
        copy->count += place == copy->count ? 2 : 0;
        copy->items[place] = key;
        copy->items[place + 1] = value;
    }
    return copy;
}

const ssk_value *ssk_value_without(ssk_arena *arena, const ssk_value *map, const char *key)
{
    const size_t place = ssk_value_key_index(map, key);
    ssk_value *copy = place == SIZE_MAX ? NULL : ssk_value_copy(arena, map);
    if (copy) {
        copy->count -= 2;
        memmove(copy->items + place, copy->items + place + 2,
                (copy->count - place) * sizeof(ssk_value *));
    }
    return place == SIZE_MAX ? map : copy;
}

const char *ssk_key_meant(const ssk_setting *section, const char *name)
{
    if (strcasecmp(name, "true") == 0 && ssk_setting_find(section, "on")) {
        return "on";
    }
    if (strcasecmp(name, "false") == 0 && ssk_setting_find(section, "off")) {
        return "off";
    }
    return name;
}

/* Copies the mapping only if a key changes. */
static const ssk_value *with_keys_meant(ssk_arena *arena, const ssk_setting *section,
                                        const ssk_value *map)
{
    ssk_value *copy = NULL;
    for (size_t i = 0; i < map->count; i += 2) {
        const char *meant = ssk_key_meant(section, map->items[i]->text);
        if (meant == map->items[i]->text) {
            continue;
        }
        copy = copy ? copy : ssk_value_copy(arena, map);
        const ssk_value *key = ssk_value_scalar(arena, map->items[i], meant);
        if (!copy || !key) {
            return NULL;
        }
        copy->items[i] = key;
    }
    return copy ? copy : map;
}

const ssk_value *ssk_value_as_mapping(ssk_arena *arena, const ssk_setting *section,
                                      const ssk_value *value, const ssk_value *like)
{
    if (!value || value->null) {
        return ssk_value_copy(arena, value ? value : ssk_value_scalar(arena, like, ""));
    }
    if (value->type == SSK_SCALAR && ssk_section_has_model(section)) {
        return ssk_value_with(arena, value, ssk_value_scalar(arena, value, section->name), value);
    }
    return value->type == SSK_MAPPING ? with_keys_meant(arena, section, value) : value;
}

const char *ssk_value_path(ssk_arena *arena, const ssk_value *value)
{
    const char *slash = value->line && value->text[0] != '/' ? strrchr(value->origin, '/') : NULL;
    return ssk_arena_print(arena, "%.*s%s", slash ? (int)(slash + 1 - value->origin) : 0,
                           value->origin, value->text);
}

double ssk_value_count(const ssk_value *value, double most, double otherwise)
{
    double count = 0;
    const bool valid = value && value->type == SSK_SCALAR &&
                       ssk_quantity_parse(value->text, SSK_UNIT_NONE, &count, NULL) == SSK_OK &&
                       count >= 1 && count <= most;
    return valid ? count : otherwise;
}
