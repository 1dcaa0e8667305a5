/* From a tree to YAML, along the table of keys. */
#include "keys/entries.h"

#include <ssk/core/word_list.h>
#include <ssk/scenarios/matrices.h>

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

typedef struct yaml_writer {
    yaml_emitter_t yaml;
    ssk_arena arena;
    const ssk_value *root;
    ssk_path_style paths;
    bool failed;
} yaml_writer;

static void emit(yaml_writer *writer, int initialized, yaml_event_t *event)
{
    if (initialized && writer->failed) {
        yaml_event_delete(event);
    }
    writer->failed = writer->failed || !initialized || !yaml_emitter_emit(&writer->yaml, event);
}

/* Whether a YAML 1.1 reader would take the plain text for another thing than we do: a boolean, or
 * a number in base 8 or 60. */
static bool needs_quotes(const char *text)
{
    const char *digits = text + (*text == '-' || *text == '+');
    const bool numeric = !digits[strspn(digits, "0123456789_:.")];
    const bool octal = digits[0] == '0' && digits[1] && digits[1] != '.';
    return !*text || ssk_is_listed("~ null yes no on off = <<", text) ||
           (numeric && (octal || strchr(digits, ':')));
}

/* A name must keep its very letters, where a number may be spelt anew: 1.10 as 1.1, 0x1f as 31. */
static bool name_needs_quotes(const char *text)
{
    const bool whole = *text != '0' && !text[strspn(text, "0123456789")];
    const bool numeric =
        strchr("+-.0123456789", *text) && !text[strspn(text, "+-._:0123456789abcdefABCDEFxT")];
    return needs_quotes(text) || ssk_is_listed("true false .inf -.inf +.inf .nan", text) ||
           (numeric && !whole);
}

static void write_scalar(yaml_writer *writer, const char *text, bool quoted)
{
    yaml_event_t event;
    emit(writer,
         yaml_scalar_event_initialize(&event, NULL, NULL, (yaml_char_t *)text, -1, !quoted, 1,
                                      YAML_ANY_SCALAR_STYLE),
         &event);
}

static void write_text(yaml_writer *writer, const char *text)
{
    write_scalar(writer, text, needs_quotes(text));
}

static void begin(yaml_writer *writer, ssk_value_type type, bool one_line)
{
    yaml_event_t event;
    if (type == SSK_MAPPING) {
        const yaml_mapping_style_t style =
            one_line ? YAML_FLOW_MAPPING_STYLE : YAML_BLOCK_MAPPING_STYLE;
        emit(writer, yaml_mapping_start_event_initialize(&event, NULL, NULL, 1, style), &event);
    } else {
        const yaml_sequence_style_t style =
            one_line ? YAML_FLOW_SEQUENCE_STYLE : YAML_BLOCK_SEQUENCE_STYLE;
        emit(writer, yaml_sequence_start_event_initialize(&event, NULL, NULL, 1, style), &event);
    }
}

static void end(yaml_writer *writer, ssk_value_type type)
{
    yaml_event_t event;
    if (type == SSK_MAPPING) {
        emit(writer, yaml_mapping_end_event_initialize(&event), &event);
    } else {
        emit(writer, yaml_sequence_end_event_initialize(&event), &event);
    }
}

/* As it is, on one line. */
static void write_tree(yaml_writer *writer, const ssk_value *value,
                       bool (*must_quote)(const char *))
{
    if (value->type == SSK_SCALAR) {
        write_scalar(writer, value->text, must_quote(value->text));
        return;
    }
    begin(writer, value->type, true);
    for (size_t i = 0; i < value->count; i++) {
        write_tree(writer, value->items[i], must_quote);
    }
    end(writer, value->type);
}

/* Both are full paths without links, so each ".." leads where the text says. */
static const char *relative_path(ssk_arena *arena, const char *folder, const char *file)
{
    const char *base = ssk_arena_print(arena, "%s%s", folder, folder[1] ? "/" : "");
    size_t shared = 0;
    for (size_t i = 0; base && base[i] && base[i] == file[i]; i++) {
        shared = base[i] == '/' ? i + 1 : shared;
    }
    const char *path = base ? file + shared : NULL;
    for (size_t i = shared; path && base[i]; i++) {
        path = base[i] == '/' ? ssk_arena_print(arena, "../%s", path) : path;
    }
    return path;
}

/* The text of a value that names a file, in a style. The name of a variable in the file, as in
 * h.mat:H, is kept. A file that is not there keeps its text, as does any if the arena fails. */
static const char *path_to_write(ssk_arena *arena, const ssk_value *value, ssk_path_style style)
{
    if (!style.folder) {
        return value->text;
    }
    const char *variable = NULL;
    const char *path = ssk_path_split(arena, ssk_value_path(arena, value), &variable);
    char file[PATH_MAX];
    char folder[PATH_MAX];
    if (!path || !realpath(path, file) || !realpath(style.folder, folder)) {
        arena->failed |= errno == ENOMEM;
        return value->text;
    }
    path = relative_path(arena, folder, file);
    path =
        path ? ssk_arena_print(arena, "%s%s%s", path, variable ? ":" : "", variable ? variable : "")
             : NULL;
    return path ? path : value->text;
}

static void write_setting(yaml_writer *writer, const ssk_setting *setting, const ssk_value *value,
                          bool with_defaults, size_t depth);

/* In the order of the table. Below the second level, a section takes one line. */
static void write_section(yaml_writer *writer, const ssk_setting *section, const ssk_value *value,
                          bool with_defaults, size_t depth)
{
    const ssk_value *map = ssk_value_as_mapping(&writer->arena, section, value, writer->root);
    if (!map) {
        return;
    }
    const int choice = ssk_section_choice(section, map);
    begin(writer, SSK_MAPPING, depth > 2);
    for (const ssk_setting *setting = section; setting->name; setting++) {
        const ssk_value *given = ssk_value_get(map, setting->name);
        const bool filled = with_defaults && (!setting->only || setting->chooser ||
                                              (choice >= 0 && (setting->only & ONLY(choice))));
        const bool implied =
            setting->type == SSK_SETTING_SECTION && !setting->partial && !setting->optional;
        if (given || (filled && (setting->fallback || implied))) {
            write_text(writer, setting->name);
            write_setting(writer, setting, given, with_defaults && !setting->partial, depth + 1);
        }
    }
    end(writer, SSK_MAPPING);
}

/* The value that the sweep or a case gives a dotted key. */
static void write_change(yaml_writer *writer, const ssk_value *key, const ssk_value *value)
{
    /* Finding the setting copies the lists on the way to it, which may be long. */
    ssk_arena scratch = {0};
    const ssk_value *root = writer->root;
    const ssk_setting *setting = NULL;
    const ssk_status status = ssk_value_set(&scratch, &root, key, value, &setting, NULL);
    writer->failed |= scratch.failed;
    ssk_arena_free(&scratch);
    if (status == SSK_OK && setting) {
        write_setting(writer, setting, value, false, 3);
    } else {
        write_tree(writer, value, needs_quotes);
    }
}

/* The sweep is a mapping of lists here, and the cases are a list of mappings. */
static void write_changes(yaml_writer *writer, const ssk_value *changes, bool swept)
{
    begin(writer, SSK_MAPPING, !swept);
    for (size_t i = 0; i < changes->count; i += 2) {
        const ssk_value *values = changes->items[i + 1];
        write_text(writer, changes->items[i]->text);
        if (swept) {
            begin(writer, SSK_SEQUENCE, true);
        }
        for (size_t k = 0; k < (swept ? values->count : 1); k++) {
            write_change(writer, changes->items[i], swept ? values->items[k] : values);
        }
        if (swept) {
            end(writer, SSK_SEQUENCE);
        }
    }
    end(writer, SSK_MAPPING);
}

static void write_setting(yaml_writer *writer, const ssk_setting *setting, const ssk_value *value,
                          bool with_defaults, size_t depth)
{
    const bool names_file =
        setting->type == SSK_SETTING_FILE || setting->type == SSK_SETTING_MATRIX;
    if (setting->type == SSK_SETTING_SECTION) {
        write_section(writer, setting->section, value, with_defaults, depth);
    } else if (!value) {
        write_text(writer, setting->fallback);
    } else if (setting->type == SSK_SETTING_STUDY && value->type == SSK_MAPPING) {
        write_changes(writer, value, true);
    } else if (setting->type >= SSK_SETTING_LIST && value->type == SSK_SEQUENCE) {
        begin(writer, SSK_SEQUENCE, depth > 1);
        for (size_t i = 0; i < value->count; i++) {
            if (setting->section) {
                write_section(writer, setting->section, value->items[i], with_defaults, 3);
            } else {
                write_changes(writer, value->items[i], false);
            }
        }
        end(writer, SSK_SEQUENCE);
    } else if (names_file && value->type == SSK_SCALAR) {
        write_text(writer, path_to_write(&writer->arena, value, writer->paths));
    } else if (setting->type == SSK_SETTING_TEXT || setting->type == SSK_SETTING_NAMES) {
        write_tree(writer, value, name_needs_quotes);
    } else {
        write_tree(writer, value, needs_quotes);
    }
}

ssk_status ssk_yaml_write(const ssk_value *root, const ssk_path_style *paths, FILE *stream,
                          ssk_error *error)
{
    yaml_writer writer = {.root = root};
    if (!yaml_emitter_initialize(&writer.yaml)) {
        return SSK_FAIL_MEMORY(error);
    }
    yaml_emitter_set_output_file(&writer.yaml, stream);
    yaml_emitter_set_unicode(&writer.yaml, 1);
    yaml_emitter_set_width(&writer.yaml, -1);
    yaml_event_t event;
    emit(&writer, yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING), &event);
    emit(&writer, yaml_document_start_event_initialize(&event, NULL, NULL, NULL, 1), &event);
    if (paths) {
        writer.paths = *paths;
        write_section(&writer, ssk_top_keys, root, true, 0);
    } else {
        write_tree(&writer, root, needs_quotes);
    }
    emit(&writer, yaml_document_end_event_initialize(&event, 1), &event);
    emit(&writer, yaml_stream_end_event_initialize(&event), &event);
    const bool failed = writer.failed || writer.arena.failed;
    yaml_emitter_delete(&writer.yaml);
    ssk_arena_free(&writer.arena);
    if (failed) {
        return SSK_FAIL(
            error, SSK_FAILED,
            "cannot write the scenario: out of memory or space, or a path is not UTF-8");
    }
    return SSK_OK;
}

const char *ssk_value_text(ssk_arena *arena, const ssk_value *value)
{
    if (value->type == SSK_SCALAR) {
        return value->text;
    }
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    const bool written = stream && ssk_yaml_write(value, NULL, stream, NULL) == SSK_OK;
    const bool closed = stream && fclose(stream) == 0 && text;
    const char *copy = written && closed ? ssk_arena_copy(arena, text, strcspn(text, "\n")) : NULL;
    free(text);
    return copy;
}
