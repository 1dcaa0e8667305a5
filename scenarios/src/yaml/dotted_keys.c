/* Sets a dotted key such as nodes.sink.radio.nr in a tree, for a sweep, a case or --set. */
#include "keys/entries.h"

#include <ssk/core/array.h>

#include <stdlib.h>
#include <string.h>

typedef struct key_change {
    ssk_arena *arena;
    const ssk_value *path;
    const ssk_setting *setting; /* Gets the entry of the key that the path ends in. */
    ssk_error *error;
} key_change;

static ssk_status set_in_section(key_change *change, const ssk_setting *section,
                                 const ssk_value **map, const char *rest, const ssk_value *value);

/* Sets each key of the mapping `value`, and leaves the section's others as they are. */
static ssk_status merge(key_change *change, const ssk_setting *section, const ssk_value **map,
                        const ssk_value *value)
{
    value = ssk_value_as_mapping(change->arena, section, value, change->path);
    if (!value) {
        return SSK_FAIL_MEMORY(change->error);
    }
    if (value->type != SSK_MAPPING) {
        return SSK_FAIL(change->error, SSK_INVALID, "this is a section; name one of its keys");
    }
    for (size_t i = 0; i < value->count; i += 2) {
        const ssk_setting *setting = ssk_setting_find(section, value->items[i]->text);
        if (setting && setting->rival && ssk_value_get(value, setting->rival)) {
            return SSK_FAIL(change->error, SSK_INVALID, "give %s or %s, not both", setting->name,
                            setting->rival);
        }
        SSK_TRY(set_in_section(change, section, map, value->items[i]->text, value->items[i + 1]));
    }
    return SSK_OK;
}

/* The entry whose name is the longest start of the path, or else the one of that index. */
static size_t find_entry(const ssk_value *list, const char *rest, size_t *length)
{
    size_t found = SIZE_MAX;
    *length = 0;
    for (size_t i = 0; list && list->type == SSK_SEQUENCE && i < list->count; i++) {
        const ssk_value *name = ssk_value_get(list->items[i], "name");
        const size_t name_length = name && name->type == SSK_SCALAR ? strlen(name->text) : 0;
        if (name_length > *length && strncmp(rest, name->text, name_length) == 0 &&
            (!rest[name_length] || rest[name_length] == '.')) {
            found = i;
            *length = name_length;
        }
    }
    const size_t digits = strspn(rest, "0123456789");
    if (found == SIZE_MAX && list && list->type == SSK_SEQUENCE && digits > 0 &&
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

static ssk_status set_in_list(key_change *change, const ssk_setting *setting,
                              const ssk_value **list, const char *rest, const ssk_value *value)
{
    size_t length = 0;
    const size_t place = find_entry(*list, rest, &length);
    if (place == SIZE_MAX) {
        return SSK_FAIL(change->error, SSK_INVALID,
                        "%s has no entry with the name or index \"%.*s\"; indices start at 0%s",
                        setting->name, (int)SSK_MIN(strcspn(rest, "."), 60), rest,
                        has_boolean_name(*list) ? ". PyYAML turns a name such as `on` or `no` into "
                                                  "true or false, unless it is in quotes"
                                                : "");
    }
    ssk_value *copy = ssk_value_copy(change->arena, *list);
    if (!copy) {
        return SSK_FAIL_MEMORY(change->error);
    }
    *list = copy;
    if (!rest[length]) {
        return SSK_FAIL(change->error, SSK_INVALID, "this is a whole entry; name one of its keys");
    }
    return set_in_section(change, setting->section, &copy->items[place], rest + length + 1, value);
}

/* Two spellings can reach one key, and the results would carry the label of the one that lost. */
static ssk_status refuse_undoing(const ssk_value *map, const char *key, ssk_error *error)
{
    const size_t place = ssk_value_key_index(map, key);
    const ssk_value *earlier = place == SIZE_MAX ? NULL : map->items[place];
    if (!earlier || !earlier->set_by_change) {
        return SSK_OK;
    }
    if (earlier->line) {
        return SSK_FAIL(error, SSK_INVALID, "this would undo the %s that line %u sets", key,
                        earlier->line);
    }
    return SSK_FAIL(error, SSK_INVALID, "this would undo the %s that %s sets", key,
                    earlier->origin);
}

/* `rest` is what is left of the dotted key. */
static ssk_status set_in_section(key_change *change, const ssk_setting *section,
                                 const ssk_value **map, const char *rest, const ssk_value *value)
{
    const size_t length = strcspn(rest, ".");
    ssk_value *key =
        ssk_value_scalar(change->arena, change->path, ssk_arena_copy(change->arena, rest, length));
    const ssk_value *parent = ssk_value_as_mapping(change->arena, section, *map, change->path);
    if (!key || !parent) {
        return SSK_FAIL_MEMORY(change->error);
    }
    const ssk_setting *setting = ssk_setting_find(section, key->text);
    if (!setting) {
        return ssk_fail_unknown_key(section, key->text, change->error);
    }
    if (parent->type != SSK_MAPPING || (rest[length] && !setting->section)) {
        return SSK_FAIL(change->error, SSK_INVALID, "there are no keys below %s",
                        parent->type == SSK_MAPPING ? key->text : "a list or a value");
    }
    key->set_by_change = true;
    if (change->path->varied && !rest[length] && setting->type != SSK_SETTING_SECTION) {
        SSK_TRY(refuse_undoing(parent, key->text, change->error));
        SSK_TRY(setting->rival ? refuse_undoing(parent, setting->rival, change->error) : SSK_OK);
    }
    const ssk_value *child = ssk_value_get(parent, key->text);
    if (setting->type == SSK_SETTING_SECTION && rest[length]) {
        SSK_TRY(set_in_section(change, setting->section, &child, rest + length + 1, value));
    } else if (setting->type == SSK_SETTING_SECTION) {
        SSK_TRY(merge(change, setting->section, &child, value));
    } else if (rest[length]) {
        SSK_TRY(set_in_list(change, setting, &child, rest + length + 1, value));
    } else {
        child = value;
    }
    change->setting = rest[length] ? change->setting : setting;
    parent = setting->rival ? ssk_value_without(change->arena, parent, setting->rival) : parent;
    *map = child ? ssk_value_with(change->arena, parent, key, child) : parent;
    return *map ? SSK_OK : SSK_FAIL_MEMORY(change->error);
}

ssk_status ssk_value_set(ssk_arena *arena, const ssk_value **root, const ssk_value *path,
                         const ssk_value *value, const ssk_setting **setting, ssk_error *error)
{
    key_change change = {arena, path, NULL, error};
    const ssk_value *changed = *root;
    SSK_TRY(set_in_section(&change, ssk_top_keys, &changed, path->text, value));
    *root = changed;
    *setting = change.setting;
    return SSK_OK;
}
