/* From a tree to YAML, along the table of keys. */
#include "keys/entries.h"

#include <ssk/core/array.h>

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <yaml.h>

typedef struct writer {
    yaml_emitter_t yaml;
    ssk_arena arena;
    const ssk_value *root;
    bool failed;
} writer;

static void emit(writer *own, int made, yaml_event_t *event)
{
    if (made && own->failed) {
        yaml_event_delete(event);
    }
    own->failed = own->failed || !made || !yaml_emitter_emit(&own->yaml, event);
}

static bool is_one_of(const char *text, const char *const *words)
{
    for (; *words; words++) {
        if (strcasecmp(text, *words) == 0) {
            return true;
        }
    }
    return false;
}

/* Whether a YAML 1.1 reader would take the plain text for another thing than we do: a boolean, or
 * a number in base 8 or 60. */
static bool needs_quotes(const char *text)
{
    static const char *const words[] = {"", "~", "null", "yes", "no", "on", "off", "=", "<<", NULL};
    const char *digits = text + (*text == '-' || *text == '+');
    const bool numeric = !digits[strspn(digits, "0123456789_:.")];
    const bool octal = digits[0] == '0' && digits[1] && digits[1] != '.';
    return is_one_of(text, words) || (numeric && (octal || strchr(digits, ':')));
}

/* A name must keep its very letters, where a number may be spelt anew: 1.10 as 1.1, 0x1f as 31. */
static bool name_needs_quotes(const char *text)
{
    static const char *const words[] = {"true", "false", ".inf", "-.inf", "+.inf", ".nan", NULL};
    const bool whole = *text != '0' && !text[strspn(text, "0123456789")];
    const bool numeric =
        strchr("+-.0123456789", *text) && !text[strspn(text, "+-._:0123456789abcdefABCDEFxT")];
    return needs_quotes(text) || is_one_of(text, words) || (numeric && !whole);
}

static void write_scalar(writer *own, const char *text, bool quoted)
{
    yaml_event_t event;
    emit(own,
         yaml_scalar_event_initialize(&event, NULL, NULL, (yaml_char_t *)text, -1, !quoted, 1,
                                      YAML_ANY_SCALAR_STYLE),
         &event);
}

static void write_text(writer *own, const char *text)
{
    write_scalar(own, text, needs_quotes(text));
}

static void begin(writer *own, ssk_value_kind kind, bool one_line)
{
    yaml_event_t event;
    emit(own,
         kind == SSK_MAPPING ? yaml_mapping_start_event_initialize(
                                   &event, NULL, NULL, 1,
                                   one_line ? YAML_FLOW_MAPPING_STYLE : YAML_BLOCK_MAPPING_STYLE)
                             : yaml_sequence_start_event_initialize(
                                   &event, NULL, NULL, 1,
                                   one_line ? YAML_FLOW_SEQUENCE_STYLE : YAML_BLOCK_SEQUENCE_STYLE),
         &event);
}

static void end(writer *own, ssk_value_kind kind)
{
    yaml_event_t event;
    emit(own,
         kind == SSK_MAPPING ? yaml_mapping_end_event_initialize(&event)
                             : yaml_sequence_end_event_initialize(&event),
         &event);
}

static void write_plain(writer *own, const ssk_value *value)
{
    if (value->kind == SSK_SCALAR) {
        write_text(own, value->text);
        return;
    }
    begin(own, value->kind, true);
    for (size_t i = 0; i < value->count; i++) {
        write_plain(own, value->items[i]);
    }
    end(own, value->kind);
}

/* One name, or a list of them. */
static void write_names(writer *own, const ssk_value *value)
{
    if (value->kind == SSK_SCALAR) {
        write_scalar(own, value->text, name_needs_quotes(value->text));
        return;
    }
    begin(own, value->kind, true);
    for (size_t i = 0; i < value->count; i++) {
        write_names(own, value->items[i]);
    }
    end(own, value->kind);
}

static void write_setting(writer *own, const ssk_setting *setting, const ssk_value *value,
                          bool fill, size_t depth);

static void write_section(writer *own, const ssk_setting *section, const ssk_value *value,
                          bool fill, size_t depth)
{
    const ssk_value *map = ssk_value_unfold(&own->arena, section, value, own->root);
    if (!map) {
        return;
    }
    const int choice = ssk_section_choice(section, map);
    begin(own, SSK_MAPPING, depth > 2);
    for (const ssk_setting *setting = section; setting->name; setting++) {
        const ssk_value *given = ssk_value_get(map, setting->name);
        const bool filled =
            fill && (!setting->only || (choice >= 0 && (setting->only & ONLY(choice))));
        const bool implied =
            setting->type == SSK_SETTING_SECTION && !setting->partial && !setting->optional;
        if (given || (filled && (setting->fallback || implied))) {
            write_text(own, setting->name);
            write_setting(own, setting, given, fill && !setting->partial, depth + 1);
        }
    }
    end(own, SSK_MAPPING);
}

static void write_change(writer *own, const ssk_value *key, const ssk_value *value)
{
    /* Finding the setting copies the lists on the way to it, which may be long. */
    ssk_arena scratch = {0};
    const ssk_value *root = own->root;
    const ssk_setting *setting = NULL;
    const ssk_status status = ssk_value_set(&scratch, &root, key, value, &setting, NULL);
    own->failed |= scratch.failed;
    ssk_arena_free(&scratch);
    if (status == SSK_OK && setting) {
        write_setting(own, setting, value, false, 3);
    } else {
        write_plain(own, value);
    }
}

/* The sweep is a mapping of lists here, and the cases are a list of mappings. */
static void write_changes(writer *own, const ssk_value *changes, bool swept)
{
    begin(own, SSK_MAPPING, !swept);
    for (size_t i = 0; i < changes->count; i += 2) {
        const ssk_value *values = changes->items[i + 1];
        write_text(own, changes->items[i]->text);
        if (swept) {
            begin(own, SSK_SEQUENCE, true);
        }
        for (size_t k = 0; k < (swept ? values->count : 1); k++) {
            write_change(own, changes->items[i], swept ? values->items[k] : values);
        }
        if (swept) {
            end(own, SSK_SEQUENCE);
        }
    }
    end(own, SSK_MAPPING);
}

static void write_setting(writer *own, const ssk_setting *setting, const ssk_value *value,
                          bool fill, size_t depth)
{
    char full[PATH_MAX];
    const bool names_file =
        setting->type == SSK_SETTING_FILE || setting->type == SSK_SETTING_MATRIX;
    if (setting->type == SSK_SETTING_SECTION) {
        write_section(own, setting->section, value, fill, depth);
    } else if (!value) {
        write_text(own, setting->fallback);
    } else if (setting->type == SSK_SETTING_STUDY && value->kind == SSK_MAPPING) {
        write_changes(own, value, true);
    } else if (setting->type >= SSK_SETTING_LIST && value->kind == SSK_SEQUENCE) {
        begin(own, SSK_SEQUENCE, depth > 1);
        for (size_t i = 0; i < value->count; i++) {
            if (setting->section) {
                write_section(own, setting->section, value->items[i], fill, 3);
            } else {
                write_changes(own, value->items[i], false);
            }
        }
        end(own, SSK_SEQUENCE);
    } else if (names_file && value->kind == SSK_SCALAR) {
        const char *path = ssk_value_path(&own->arena, value);
        const char *variable = path ? ssk_path_variable(path) : NULL;
        if (variable) {
            path = ssk_arena_copy(&own->arena, path, (size_t)(variable - 1 - path));
        }
        const char *found = path ? realpath(path, full) : NULL;
        if (found && variable) {
            found = ssk_arena_print(&own->arena, "%s:%s", full, variable);
        }
        own->failed |= !found && errno == ENOMEM;
        write_text(own, found ? found : value->text);
    } else if (setting->type == SSK_SETTING_TEXT || setting->type == SSK_SETTING_NAMES) {
        write_names(own, value);
    } else {
        write_plain(own, value);
    }
}

static ssk_status write_document(const ssk_value *root, bool scenario, FILE *stream,
                                 ssk_error *error)
{
    writer own = {.root = root};
    if (!yaml_emitter_initialize(&own.yaml)) {
        return SSK_FAIL_MEMORY(error);
    }
    yaml_emitter_set_output_file(&own.yaml, stream);
    yaml_emitter_set_unicode(&own.yaml, 1);
    yaml_emitter_set_width(&own.yaml, -1);
    yaml_event_t event;
    emit(&own, yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING), &event);
    emit(&own, yaml_document_start_event_initialize(&event, NULL, NULL, NULL, 1), &event);
    if (scenario) {
        write_section(&own, ssk_top_keys, root, true, 0);
    } else {
        write_plain(&own, root);
    }
    emit(&own, yaml_document_end_event_initialize(&event, 1), &event);
    emit(&own, yaml_stream_end_event_initialize(&event), &event);
    const bool failed = own.failed || own.arena.failed;
    yaml_emitter_delete(&own.yaml);
    ssk_arena_free(&own.arena);
    return failed ? SSK_FAIL(
                        error, SSK_FAILED,
                        "cannot write the scenario: out of memory or space, or a path is not UTF-8")
                  : SSK_OK;
}

ssk_status ssk_yaml_write(const ssk_value *root, FILE *stream, ssk_error *error)
{
    return write_document(root, true, stream, error);
}

const char *ssk_value_text(ssk_arena *arena, const ssk_value *value)
{
    if (value->kind == SSK_SCALAR) {
        return value->text;
    }
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    const bool written = stream && write_document(value, false, stream, NULL) == SSK_OK;
    const bool closed = stream && fclose(stream) == 0 && text;
    const char *copy = written && closed ? ssk_arena_copy(arena, text, strcspn(text, "\n")) : NULL;
    free(text);
    return copy;
}
