/* From a tree into structs, along the table of keys. */
#include "reader.h"

#include <string.h>

static bool is_digits(const ssk_value *value, size_t skipped)
{
    return value->text[skipped] &&
           !value->text[skipped + strspn(value->text + skipped, "0123456789")];
}

static bool holds_scalars(const ssk_value *list)
{
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i]->type != SSK_SCALAR) {
            return false;
        }
    }
    return list->type != SSK_MAPPING;
}

bool ssk_list_hides_decimal_comma(const ssk_value *list, bool too_long)
{
    if (list->type != SSK_SEQUENCE || !holds_scalars(list)) {
        return false;
    }
    size_t tight = 0;
    bool digits = false;
    for (size_t i = 1; i < list->count; i++) {
        const ssk_value *before = list->items[i - 1];
        const ssk_value *item = list->items[i];
        if (item->line == before->line &&
            item->column == before->column + strlen(before->text) + 1) {
            tight++;
            digits |= is_digits(before, before->text[0] == '-') && item->text[0] >= '0' &&
                      item->text[0] <= '9' && !strchr(item->text, '.');
        }
    }
    return digits && (tight + 1 < list->count || too_long);
}

static ssk_status parse_point(const ssk_setting *setting, const ssk_value *value, ssk_point *point,
                              ssk_error *error)
{
    const bool listed = value->type == SSK_SEQUENCE && holds_scalars(value);
    if (ssk_list_hides_decimal_comma(value, value->count == 4)) {
        return SSK_FAIL(error, SSK_INVALID, SSK_DECIMAL_COMMA);
    }
    if (!listed || value->count < 2 || value->count > 3) {
        return SSK_FAIL(error, SSK_INVALID, "expected [x, y] or [x, y, z]");
    }
    const ssk_setting part = {
        .unit = setting->unit, .least = setting->least, .most = setting->most};
    double at[3] = {0, 0, 0};
    for (size_t i = 0; i < value->count; i++) {
        SSK_TRY(ssk_setting_parse(&part, value->items[i]->text, &at[i], error));
    }
    *point = (ssk_point){at[0], at[1], at[2]};
    return SSK_OK;
}

static ssk_status parse_single(ssk_reader *reader, const ssk_setting *setting,
                               const ssk_value *value, void *object)
{
    ssk_error *error = &reader->error;
    void *place = (char *)object + setting->offset;
    if (value->type != SSK_SCALAR) {
        return SSK_FAIL(error, SSK_INVALID, "expected a single value%s",
                        value->type == SSK_SEQUENCE ? "; to try several, list them under `sweep`"
                                                    : ", not a mapping");
    }
    if (setting->type == SSK_SETTING_TEXT) {
        *(const char **)place = value->text;
    } else if (setting->type == SSK_SETTING_FILE) {
        *(const ssk_value **)place = value;
    } else if (ssk_registry_serves(setting)) {
        SSK_TRY(ssk_registry_parse(reader->registry, setting, value->text, object, &reader->digest,
                                   error));
    } else {
        SSK_TRY(ssk_setting_parse(setting, value->text, object, error));
    }
    if (setting->type != SSK_SETTING_FILE && !setting->cosmetic) {
        const bool text = setting->type == SSK_SETTING_TEXT;
        ssk_digest_add(&reader->digest, text ? value->text : place,
                       text ? strlen(value->text) : ssk_setting_size(setting));
    }
    return SSK_OK;
}

static ssk_status parse_value(ssk_reader *reader, const ssk_setting *setting,
                              const ssk_value *value, void *object)
{
    ssk_error *error = &reader->error;
    void *place = (char *)object + setting->offset;
    if (value->type == SSK_SCALAR &&
        (!*value->text || (value->null && setting->type != SSK_SETTING_TEXT))) {
        return SSK_FAIL(error, SSK_INVALID, "the value is missing");
    }
    switch (setting->type) {
    case SSK_SETTING_POINT:
        SSK_TRY(parse_point(setting, value, place, error));
        ssk_digest_add(&reader->digest, place, sizeof(ssk_point));
        return SSK_OK;
    case SSK_SETTING_MATRIX:
        /* The builder arranges the channels, once it knows the antennas. */
        return strcmp(setting->name, "channels") == 0
                   ? ssk_reader_matrices(reader, value, NULL, NULL)
                   : ssk_reader_matrices(reader, value, &(ssk_matrix_query){0}, place);
    case SSK_SETTING_NAMES:
        if (!holds_scalars(value)) {
            return SSK_FAIL(error, SSK_INVALID, "expected a list of names");
        }
        for (size_t i = 0; i < ssk_names_count(value); i++) {
            ssk_digest_add_text(&reader->digest, ssk_names_at(value, i)->text);
        }
        *(const ssk_value **)place = value;
        return SSK_OK;
    case SSK_SETTING_LIST:
        if (value->type != SSK_SEQUENCE || value->count == 0) {
            return SSK_FAIL(error, SSK_INVALID,
                            "expected a list with at least one entry, each starting with \"- \"");
        }
        if (!setting->partial) {
            *(const ssk_value **)place = value;
        }
        return SSK_OK;
    default:
        return parse_single(reader, setting, value, object);
    }
}

static void refuse_unknown_keys(ssk_reader *reader, const ssk_setting *section,
                                const ssk_value *map)
{
    for (size_t i = 0; i < map->count && !reader->faults->more; i += 2) {
        const ssk_value *key = map->items[i];
        const bool known = ssk_setting_find(section, key->text) != NULL;
        if (known && ssk_value_key_index(map, key->text) == i) {
            continue;
        }
        const size_t length = ssk_reader_enter(reader, key->text);
        if (known) {
            ssk_reader_fault(reader, key, NULL, "duplicate key");
        } else if (ssk_is_foreign_comment(key->text)) {
            ssk_reader_fault(reader, key, NULL, SSK_FOREIGN_COMMENT);
        } else if (map->items[i + 1]->null && key->text[0] >= '0' && key->text[0] <= '9') {
            ssk_reader_fault(reader, key, NULL,
                             "a comma ends the value before this; write decimals with a point, and "
                             "thousands plain");
        } else if (map->items[i + 1]->null && strchr(key->text, ':')) {
            ssk_reader_fault(reader, key, NULL, "a space must follow the colon");
        } else {
            ssk_reader_check(reader, key, NULL,
                             ssk_fail_unknown_key(section, key->text, &reader->error));
        }
        ssk_reader_leave(reader, length);
    }
}

static void bind_setting(ssk_reader *reader, const ssk_setting *setting, const ssk_value *map,
                         void *object, bool partial)
{
    const ssk_value fallback = {.origin = "default", .text = setting->fallback};
    const ssk_value *value = ssk_value_get(map, setting->name);
    if (!value && (partial || setting->optional || setting->partial ||
                   !(setting->fallback || setting->type == SSK_SETTING_SECTION))) {
        return;
    }
    const size_t length = ssk_reader_enter(reader, setting->name);
    if (!setting->cosmetic) {
        ssk_digest_add_text(&reader->digest, setting->name);
    }
    if (setting->partial && setting->type == SSK_SETTING_SECTION) {
        *(const ssk_value **)((char *)object + setting->offset) = value;
    } else if (setting->type == SSK_SETTING_SECTION) {
        ssk_bind(reader, setting->section, value, map, (char *)object + setting->offset, partial);
    } else {
        value = value ? value : &fallback;
        /* A value that was written beside its key is placed at the key, as a reader would look for
         * it. */
        const size_t place = ssk_value_key_index(map, setting->name);
        const ssk_value *key = place == SIZE_MAX ? value : map->items[place];
        ssk_reader_check(reader, value->null || key->line == value->line ? key : value, NULL,
                         parse_value(reader, setting, value, object));
    }
    ssk_reader_leave(reader, length);
}

static void check_presence(ssk_reader *reader, const ssk_setting *section,
                           const ssk_setting *setting, const ssk_value *map, const void *object)
{
    const bool given = ssk_value_get(map, setting->name) != NULL;
    const ssk_setting *rival = setting->rival ? ssk_setting_find(section, setting->rival) : NULL;
    const bool rivalled = rival && ssk_value_get(map, rival->name);
    const bool rival_applies = rival && ssk_setting_applies(section, rival, object);
    if (given && rivalled && rival < setting) {
        ssk_reader_fault(reader, map, setting->name, "give %s or %s, not both", rival->name,
                         setting->name);
    } else if (setting->required && !given && !(rivalled && rival_applies) &&
               ssk_setting_applies(section, setting, object)) {
        ssk_reader_fault(reader, map, setting->name, "%s%s%sis required%s%s",
                         rival_applies ? "this key or " : "this key ",
                         rival_applies ? rival->name : "", rival_applies ? " " : "",
                         setting->only ? " for " : "",
                         setting->only ? ssk_setting_choice(section, object) : "");
    }
}

void ssk_bind(ssk_reader *reader, const ssk_setting *section, const ssk_value *value,
              const ssk_value *parent, void *object, bool partial)
{
    const ssk_value *map = ssk_value_as_mapping(reader->arena, section, value, parent);
    if (!map || map->type != SSK_MAPPING) {
        ssk_reader_fault(reader, map ? map : parent, NULL,
                         "expected a mapping, with keys such as `%s`",
                         section == ssk_top_keys        ? "duration"
                         : section == ssk_flow_keys     ? "from"
                         : section == ssk_mode_settings ? "name"
                                                        : section->name);
        return;
    }
    refuse_unknown_keys(reader, section, map);
    bool chosen = true;
    for (const ssk_setting *setting = section; setting->name; setting++) {
        const size_t faults = reader->fault_count;
        if (setting->type != SSK_SETTING_STUDY) {
            bind_setting(reader, setting, map, object, partial);
        }
        /* With a wrong first key, which of the others apply is not known. */
        if (chosen || !setting->only) {
            check_presence(reader, section, setting, map, object);
        }
        chosen &= setting != section || reader->fault_count == faults;
    }
}
