/* New trees from old ones. Only the values on the way to a change are copied. */
#include "keys/entries.h"

#include <ssk/core/array.h>

#include <stdlib.h>
#include <string.h>
#include <strings.h>

size_t ssk_value_place(const ssk_value *map, const char *key)
{
    for (size_t i = 0; map && map->kind == SSK_MAPPING && i < map->count; i += 2) {
        if (strcmp(map->items[i]->text, key) == 0) {
            return i;
        }
    }
    return SIZE_MAX;
}

const ssk_value *ssk_value_get(const ssk_value *map, const char *key)
{
    const size_t place = ssk_value_place(map, key);
    return place == SIZE_MAX ? NULL : map->items[place + 1];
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
                        .kind = SSK_SEQUENCE};
    return list;
}

/* A copy with room for two more items. A scalar becomes an empty mapping. */
static ssk_value *copy_of(ssk_arena *arena, const ssk_value *value)
{
    ssk_value *copy = value ? ssk_value_list(arena, value, value->count + 2) : NULL;
    if (!copy) {
        return NULL;
    }
    for (copy->count = 0; copy->count < value->count; copy->count++) {
        copy->items[copy->count] = value->items[copy->count];
    }
    copy->kind = value->kind == SSK_SCALAR ? SSK_MAPPING : value->kind;

    return copy;
}

const ssk_value *ssk_value_with(ssk_arena *arena, const ssk_value *map, const ssk_value *key,
                                const ssk_value *value)
{
    ssk_value *copy = key && value ? copy_of(arena, map) : NULL;
    if (copy) {
        const size_t place = SSK_MIN(ssk_value_place(map, key->text), copy->count);
        copy->count += place == copy->count ? 2 : 0;
        copy->items[place] = key;
        copy->items[place + 1] = value;
    }
    return copy;
}

const ssk_value *ssk_value_without(ssk_arena *arena, const ssk_value *map, const char *key)
{
    const size_t place = ssk_value_place(map, key);
    ssk_value *copy = place == SIZE_MAX ? NULL : copy_of(arena, map);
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
        copy = copy ? copy : copy_of(arena, map);
        const ssk_value *key = ssk_value_scalar(arena, map->items[i], meant);
        if (!copy || !key) {
            return NULL;
        }
        copy->items[i] = key;
    }
    return copy ? copy : map;
}

const ssk_value *ssk_value_unfold(ssk_arena *arena, const ssk_setting *section,
                                  const ssk_value *value, const ssk_value *like)
{
    if (!value || value->null) {
        return copy_of(arena, value ? value : ssk_value_scalar(arena, like, ""));
    }
    if (value->kind == SSK_SCALAR && ssk_section_is_chosen(section)) {
        return ssk_value_with(arena, value, ssk_value_scalar(arena, value, section->name), value);
    }
    return value->kind == SSK_MAPPING ? with_keys_meant(arena, section, value) : value;
}

typedef struct edit {
    ssk_arena *arena;
    const ssk_value *path;
    const ssk_setting *setting;
    ssk_error *error;
} edit;

static ssk_status set_in_section(edit *own, const ssk_setting *section, const ssk_value **map,
                                 const char *rest, const ssk_value *value);

static ssk_status merge(edit *own, const ssk_setting *section, const ssk_value **map,
                        const ssk_value *value)
{
    value = ssk_value_unfold(own->arena, section, value, own->path);
    if (!value || value->kind != SSK_MAPPING) {
        return value ? SSK_FAIL(own->error, SSK_INVALID, "this is a section; name one of its keys")
                     : SSK_FAIL_MEMORY(own->error);
    }
    for (size_t i = 0; i < value->count; i += 2) {
        const ssk_setting *setting = ssk_setting_find(section, value->items[i]->text);
        if (setting && setting->rival && ssk_value_get(value, setting->rival)) {
            return SSK_FAIL(own->error, SSK_INVALID, "give %s or %s, not both", setting->name,
                            setting->rival);
        }
        SSK_TRY(set_in_section(own, section, map, value->items[i]->text, value->items[i + 1]));
    }
    return SSK_OK;
}

/* The entry whose name is the longest start of the path, or else the one of that index. */
static size_t find_entry(const ssk_value *list, const char *rest, size_t *length)
{
    size_t found = SIZE_MAX;
    *length = 0;
    for (size_t i = 0; list && list->kind == SSK_SEQUENCE && i < list->count; i++) {
        const ssk_value *name = ssk_value_get(list->items[i], "name");
        const size_t own = name && name->kind == SSK_SCALAR ? strlen(name->text) : 0;
        if (own > *length && strncmp(rest, name->text, own) == 0 &&
            (!rest[own] || rest[own] == '.')) {
            found = i;
            *length = own;
        }
    }
    const size_t digits = strspn(rest, "0123456789");
    if (found == SIZE_MAX && list && list->kind == SSK_SEQUENCE && digits > 0 &&
        digits == strcspn(rest, ".")) {
        *length = digits;
        found = strtoull(rest, NULL, 10) < list->count ? strtoull(rest, NULL, 10) : SIZE_MAX;
    }
    return found;
}

static bool has_boolean_name(const ssk_value *list)
{
    size_t length = 0;
    return find_entry(list, "true", &length) != SIZE_MAX ||
           find_entry(list, "false", &length) != SIZE_MAX;
}

static ssk_status set_in_list(edit *own, const ssk_setting *setting, const ssk_value **list,
                              const char *rest, const ssk_value *value)
{
    size_t length = 0;
    const size_t place = find_entry(*list, rest, &length);
    if (place == SIZE_MAX) {
        return SSK_FAIL(own->error, SSK_INVALID,
                        "%s has no entry with the name or index \"%.*s\"; indices start at 0%s",
                        setting->name, (int)SSK_MIN(strcspn(rest, "."), 60), rest,
                        has_boolean_name(*list) ? ". PyYAML turns a name such as `on` or `no` into "
                                                  "true or false, unless it is in quotes"
                                                : "");
    }
    ssk_value *copy = copy_of(own->arena, *list);
    if (!copy) {
        return SSK_FAIL_MEMORY(own->error);
    }
    *list = copy;
    if (!rest[length]) {
        return SSK_FAIL(own->error, SSK_INVALID, "this is a whole entry; name one of its keys");
    }
    return set_in_section(own, setting->section, &copy->items[place], rest + length + 1, value);
}

/* Two spellings can reach one key, and the results would carry the label of the one that lost. */
static ssk_status refuse_undoing(const ssk_value *map, const char *key, ssk_error *error)
{
    const size_t place = ssk_value_place(map, key);
    const ssk_value *earlier = place == SIZE_MAX ? NULL : map->items[place];
    if (!earlier || !earlier->placed) {
        return SSK_OK;
    }
    return earlier->line ? SSK_FAIL(error, SSK_INVALID, "this would undo the %s that line %u sets",
                                    key, earlier->line)
                         : SSK_FAIL(error, SSK_INVALID, "this would undo the %s that %s sets", key,
                                    earlier->origin);
}

static ssk_status set_in_section(edit *own, const ssk_setting *section, const ssk_value **map,
                                 const char *rest, const ssk_value *value)
{
    const size_t length = strcspn(rest, ".");
    ssk_value *key =
        ssk_value_scalar(own->arena, own->path, ssk_arena_copy(own->arena, rest, length));
    const ssk_value *parent = ssk_value_unfold(own->arena, section, *map, own->path);
    if (!key || !parent) {
        return SSK_FAIL_MEMORY(own->error);
    }
    const ssk_setting *setting = ssk_setting_find(section, key->text);
    if (!setting) {
        return ssk_setting_refuse(section, key->text, own->error);
    }
    if (parent->kind != SSK_MAPPING || (rest[length] && !setting->section)) {
        return SSK_FAIL(own->error, SSK_INVALID, "there are no keys below %s",
                        parent->kind == SSK_MAPPING ? key->text : "a list or a value");
    }
    key->placed = true;
    if (own->path->varied && !rest[length] && setting->type != SSK_SETTING_SECTION) {
        SSK_TRY(refuse_undoing(parent, key->text, own->error));
        SSK_TRY(setting->rival ? refuse_undoing(parent, setting->rival, own->error) : SSK_OK);
    }
    const ssk_value *child = ssk_value_get(parent, key->text);
    if (setting->type == SSK_SETTING_SECTION) {
        SSK_TRY(rest[length]
                    ? set_in_section(own, setting->section, &child, rest + length + 1, value)
                    : merge(own, setting->section, &child, value));
    } else if (rest[length]) {
        SSK_TRY(set_in_list(own, setting, &child, rest + length + 1, value));
    } else {
        child = value;
    }
    own->setting = rest[length] ? own->setting : setting;
    parent = setting->rival ? ssk_value_without(own->arena, parent, setting->rival) : parent;
    *map = child ? ssk_value_with(own->arena, parent, key, child) : parent;
    return *map ? SSK_OK : SSK_FAIL_MEMORY(own->error);
}

ssk_status ssk_value_set(ssk_arena *arena, const ssk_value **root, const ssk_value *path,
                         const ssk_value *value, const ssk_setting **setting, ssk_error *error)
{
    edit own = {arena, path, NULL, error};
    const ssk_value *changed = *root;
    SSK_TRY(set_in_section(&own, ssk_top_keys, &changed, path->text, value));
    *root = changed;
    *setting = own.setting;
    return SSK_OK;
}

const char *ssk_value_path(ssk_arena *arena, const ssk_value *value)
{
    const char *slash = value->line && value->text[0] != '/' ? strrchr(value->origin, '/') : NULL;
    return ssk_arena_print(arena, "%.*s%s", slash ? (int)(slash + 1 - value->origin) : 0,
                           value->origin, value->text);
}
