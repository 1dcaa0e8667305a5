/* From libyaml's events to a tree, with aliases and merge keys resolved. */
#include "yaml/value.h"

#include <ssk/core/array.h>
#include <ssk/core/map.h>
#include <ssk/core/stream.h>

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#define YAML_TAG "tag:yaml.org,2002:"
#define SECOND_DOCUMENT "a second document starts here; a file holds one scenario"

typedef struct anchor {
    const ssk_value *value;
    size_t weight;
    size_t height;
} anchor;

typedef struct parser {
    yaml_parser_t yaml;
    const char *text;
    const char *origin;
    bool in_file;
    ssk_arena *arena;
    size_t weight;
    size_t deepest;
    const ssk_value **stack; /* The items of the collections that are still open. */
    size_t stack_count;
    size_t stack_capacity;
    ssk_map anchor_places;
    anchor *anchors;
    size_t anchor_count;
    size_t anchor_capacity;
} parser;

static ssk_status refuse(const parser *own, size_t line, size_t column, const char *cause,
                         const char *word, ssk_error *error)
{
    char place[48] = "";
    if (own->in_file) {
        snprintf(place, sizeof place, ":%zu:%zu", line, column);
    }
    return SSK_FAIL(error, SSK_INVALID, "%s%s: %.60s%s%s", own->origin, place, word,
                    *word ? ": " : "", cause);
}

static ssk_status refuse_at(const parser *own, yaml_mark_t mark, const char *cause,
                            const char *word, ssk_error *error)
{
    return refuse(own, mark.line + 1, mark.column + 1, cause, word, error);
}

/* What pasting from a page or another language leaves in a line, or NULL. */
static const char *foreign_in(const char *line)
{
    const size_t length = strcspn(line, "#\n");
    const char *start = line + strspn(line, " ");
    if (strncmp(start, "```", 3) == 0) {
        return "this is a Markdown fence; remove the line";
    }
    if (ssk_is_foreign_comment(start)) {
        return SSK_FOREIGN_COMMENT;
    }
    for (size_t i = 0; i < length; i++) {
        if (strncmp(line + i, "\u00a0", 2) == 0 && (i == 0 || strchr(" :-", line[i - 1]))) {
            return "this line has a no-break space; YAML needs plain spaces";
        }
    }
    return NULL;
}

static ssk_status explain(const parser *own, ssk_error *error)
{
    const yaml_parser_t *yaml = &own->yaml;
    if (yaml->error == YAML_MEMORY_ERROR || !yaml->problem) {
        return SSK_FAIL_MEMORY(error);
    }
    yaml_mark_t mark = yaml->problem_mark;
    const char *line = own->text;
    for (size_t i = 0; yaml->error == YAML_READER_ERROR && i < yaml->problem_offset; i++) {
        mark.line += own->text[i] == '\n';
    }
    if (foreign_in(line) && mark.line > 0) {
        return refuse(own, 1, 1, foreign_in(line), "", error);
    }
    /* Such a line may only show in the next one. */
    const char *before = line;
    for (size_t i = 0; i < mark.line && strchr(line, '\n'); i++) {
        before = line;
        line = strchr(line, '\n') + 1;
    }
    if (foreign_in(before) || foreign_in(line)) {
        const bool earlier = before != line && foreign_in(before);
        return refuse(own, mark.line + !earlier, 1, foreign_in(earlier ? before : line), "", error);
    }
    if (line[strspn(line, " -")] == '\t' && yaml->error == YAML_SCANNER_ERROR) {
        return refuse_at(own, mark, "a tab is used for indentation; YAML needs spaces", "", error);
    }
    if (strstr(yaml->problem, "<document start>") && strncmp(before, "...", 3) == 0) {
        return refuse_at(own, mark, SECOND_DOCUMENT, "", error);
    }
    char cause[256];
    snprintf(cause, sizeof cause, "not valid YAML: %s", yaml->problem);
    if (yaml->context && own->in_file) {
        snprintf(cause + strlen(cause), sizeof cause - strlen(cause), " (%s from line %zu)",
                 yaml->context, yaml->context_mark.line + 1);
    }
    return refuse_at(own, mark, cause, "", error);
}

static ssk_status next(parser *own, yaml_event_t *event, ssk_error *error)
{
    yaml_event_delete(event);
    return yaml_parser_parse(&own->yaml, event) ? SSK_OK : explain(own, error);
}

static ssk_status push(parser *own, const ssk_value *value, ssk_error *error)
{
    if (own->stack_count == own->stack_capacity) {
        SSK_TRY(ssk_array_grow(&own->stack, &own->stack_capacity, own->stack_count + 1,
                               sizeof(ssk_value *), error));
    }
    own->stack[own->stack_count++] = value;
    return SSK_OK;
}

static ssk_status weigh(parser *own, yaml_mark_t mark, size_t weight, size_t depth,
                        ssk_error *error)
{
    own->weight += weight;
    own->deepest = SSK_MAX(own->deepest, depth);
    if (depth > SSK_MAX_DEPTH) {
        return refuse_at(own, mark, "nesting is deeper than the limit of 32 levels", "", error);
    }
    return own->weight > SSK_MAX_VALUES
               ? refuse_at(
                     own, mark,
                     "with its aliases expanded, the document is above the limit of 2000000 values",
                     "", error)
               : SSK_OK;
}

/* Adds to the stack the keys of a mapping, or of a list of mappings, that are not yet there. */
static ssk_status merge(parser *own, const ssk_value *source, ssk_map *seen, ssk_error *error)
{
    if (source->kind == SSK_SCALAR) {
        return refuse(own, source->line, source->column,
                      "a merge key takes a mapping, or a list of them", "<<", error);
    }
    for (size_t i = 0; i < source->count; i += source->kind == SSK_MAPPING ? 2 : 1) {
        if (source->kind == SSK_SEQUENCE) {
            SSK_TRY(merge(own, source->items[i], seen, error));
        } else if (!ssk_map_get(seen, ssk_hash_text(source->items[i]->text))) {
            SSK_TRY(ssk_map_set(seen, ssk_hash_text(source->items[i]->text), 1, error));
            SSK_TRY(push(own, source->items[i], error));
            SSK_TRY(push(own, source->items[i + 1], error));
        }
    }
    return SSK_OK;
}

static ssk_status resolve_keys(parser *own, size_t first, ssk_map *seen, ssk_error *error)
{
    const ssk_value *merged = NULL;
    size_t kept = first;
    for (size_t i = first; i < own->stack_count; i += 2) {
        const ssk_value *key = own->stack[i];
        if (key->kind != SSK_SCALAR) {
            return refuse(own, key->line, key->column, "a key must be plain text", "", error);
        }
        const uint64_t earlier = ssk_map_get(seen, ssk_hash_text(key->text));
        /* A number without a value is the tail of a decimal comma, for the reader to explain. */
        if (earlier && !own->stack[i + 1]->null) {
            char cause[64];
            snprintf(cause, sizeof cause, "duplicate key; the first is on line %zu",
                     (size_t)earlier - 1);
            return refuse(own, key->line, key->column, cause, key->text, error);
        }
        SSK_TRY(ssk_map_set(seen, ssk_hash_text(key->text), key->line + 1, error));
        if (strcmp(key->text, "<<") == 0 && !merged) {
            merged = own->stack[i + 1];
        } else {
            own->stack[kept++] = key;
            own->stack[kept++] = own->stack[i + 1];
        }
    }
    own->stack_count = kept;
    return merged ? merge(own, merged, seen, error) : SSK_OK;
}

static ssk_status read_value(parser *own, yaml_event_t *event, size_t depth, ssk_error *error);

static ssk_status read_items(parser *own, yaml_event_t *event, size_t depth, ssk_value *value,
                             ssk_error *error)
{
    const size_t first = own->stack_count;
    for (;;) {
        SSK_TRY(next(own, event, error));
        if (event->type == YAML_SEQUENCE_END_EVENT || event->type == YAML_MAPPING_END_EVENT) {
            break;
        }
        if (value->kind == SSK_MAPPING && (own->stack_count - first) / 2 == SSK_MAX_KEYS) {
            return refuse_at(own, event->start_mark,
                             "the keys of this mapping are more than the limit of 250000", "",
                             error);
        }
        SSK_TRY(read_value(own, event, depth + 1, error));
    }
    if (value->kind == SSK_MAPPING) {
        ssk_map seen = {0};
        const ssk_status status = resolve_keys(own, first, &seen, error);
        ssk_map_free(&seen);
        SSK_TRY(status);
    }
    value->count = (uint32_t)(own->stack_count - first);
    value->items = ssk_arena_take(own->arena, value->count, sizeof(ssk_value *));
    for (size_t i = 0; value->items && i < value->count; i++) {
        value->items[i] = own->stack[first + i];
    }
    own->stack_count = first;
    return value->items ? SSK_OK : SSK_FAIL_MEMORY(error);
}

static ssk_status read_scalar(parser *own, const yaml_event_t *event, ssk_value *value,
                              ssk_error *error)
{
    const char *text = (const char *)event->data.scalar.value;
    if (strlen(text) != event->data.scalar.length) {
        return refuse_at(own, event->start_mark, "text cannot hold a NUL character", "", error);
    }
    value->text = ssk_arena_copy(own->arena, text, event->data.scalar.length);
    value->null = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
                  (!*text || !strcmp(text, "~") || !strcmp(text, "null"));
    return value->text ? SSK_OK : SSK_FAIL_MEMORY(error);
}

static ssk_status read_alias(parser *own, const yaml_event_t *event, size_t depth, ssk_error *error)
{
    const char *name = (const char *)event->data.alias.anchor;
    const uint64_t place = ssk_map_get(&own->anchor_places, ssk_hash_text(name));
    if (!place) {
        return refuse_at(own, event->start_mark,
                         "no finished anchor of this name comes before the alias", name, error);
    }
    const anchor *found = &own->anchors[place - 1];
    SSK_TRY(weigh(own, event->start_mark, found->weight, depth + found->height, error));
    return push(own, found->value, error);
}

/* YAML's own tags change nothing here, as a key's type says how its text is read. PyYAML's dump
 * adds Python's: on a tuple, which is a plain list, and on objects such as NumPy's numbers. */
static ssk_status check_tag(const parser *own, yaml_mark_t mark, const char *tag, ssk_error *error)
{
    if (!tag || strcmp(tag, YAML_TAG "python/tuple") == 0) {
        return SSK_OK;
    }
    if (strncmp(tag, YAML_TAG "python/", strlen(YAML_TAG "python/")) == 0) {
        return refuse_at(own, mark,
                         "this tag is not understood; give PyYAML plain values, from float(), "
                         "str() or NumPy's tolist()",
                         tag, error);
    }
    if (strncmp(tag, YAML_TAG, strlen(YAML_TAG)) != 0 || strchr(tag, '/')) {
        return refuse_at(own, mark, "this tag is not understood", tag, error);
    }
    return SSK_OK;
}

/* Leaves the value that starts with this event on the stack. */
static ssk_status read_value(parser *own, yaml_event_t *event, size_t depth, ssk_error *error)
{
    if (event->type == YAML_ALIAS_EVENT) {
        return read_alias(own, event, depth, error);
    }
    const bool scalar = event->type == YAML_SCALAR_EVENT;
    const char *name =
        (const char *)(scalar ? event->data.scalar.anchor : event->data.sequence_start.anchor);
    const char *tag =
        (const char *)(scalar ? event->data.scalar.tag : event->data.sequence_start.tag);
    SSK_TRY(check_tag(own, event->start_mark, tag, error));
    const uint64_t anchor_key = name ? ssk_hash_text(name) : 0;
    const size_t weight_before = own->weight;
    const size_t deepest_before = own->deepest;
    own->deepest = 0;
    /* A long text weighs more, so that aliases cannot multiply it freely. */
    SSK_TRY(weigh(own, event->start_mark, 1 + (scalar ? event->data.scalar.length / 64 : 0), depth,
                  error));
    ssk_value *value = ssk_arena_take(own->arena, 1, sizeof *value);
    if (!value) {
        return SSK_FAIL_MEMORY(error);
    }
    *value = (ssk_value){.origin = own->origin,
                         .line = own->in_file ? (uint32_t)event->start_mark.line + 1 : 0,
                         .column = (uint32_t)event->start_mark.column + 1,
                         .kind = scalar                                    ? SSK_SCALAR
                                 : event->type == YAML_MAPPING_START_EVENT ? SSK_MAPPING
                                                                           : SSK_SEQUENCE};
    SSK_TRY(scalar ? read_scalar(own, event, value, error)
                   : read_items(own, event, depth, value, error));
    if (anchor_key) {
        if (own->anchor_count == SSK_MAX_ANCHORS) {
            return refuse(own, value->line, value->column,
                          "the anchors are more than the limit of 250000", "", error);
        }
        SSK_TRY(SSK_RESERVE(own->anchors, own->anchor_capacity, own->anchor_count + 1, error));
        own->anchors[own->anchor_count++] =
            (anchor){value, own->weight - weight_before, own->deepest - depth};
        SSK_TRY(ssk_map_set(&own->anchor_places, anchor_key, own->anchor_count, error));
    }
    own->deepest = SSK_MAX(own->deepest, deepest_before);
    return push(own, value, error);
}

static ssk_status read_document(parser *own, yaml_event_t *event, const ssk_value **root,
                                ssk_error *error)
{
    *root = NULL;
    while (event->type != YAML_STREAM_END_EVENT) {
        SSK_TRY(next(own, event, error));
        if (event->type == YAML_DOCUMENT_START_EVENT) {
            const yaml_mark_t start = event->start_mark;
            SSK_TRY(next(own, event, error));
            SSK_TRY(read_value(own, event, 0, error));
            const ssk_value *read = own->stack[--own->stack_count];
            if (*root && !(*root)->null && !read->null) {
                return refuse_at(own, start, SECOND_DOCUMENT, "", error);
            }
            *root = *root && read->null ? *root : read;
        }
    }
    const ssk_value nothing = {.origin = own->origin, .line = own->in_file, .column = 1};
    *root = *root ? *root : ssk_value_scalar(own->arena, &nothing, "");
    return *root ? SSK_OK : SSK_FAIL_MEMORY(error);
}

/* The value of an escape with four digits, or 0. */
static unsigned long escaped_unit(const char *at)
{
    char digits[5] = "";
    if (at[0] == '\\' && at[1] == 'u') {
        memcpy(digits, at + 2, strnlen(at + 2, 4));
    }
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtoul(digits, NULL, 16) : 0;
}

void ssk_json_join_surrogates(char *text)
{
    char *out = text[strspn(text, " \t\n")] == '{' ? strchr(text, '\\') : NULL;
    if (!out) {
        return;
    }
    for (const char *at = out; *at;) {
        const unsigned long high = escaped_unit(at) - 0xd800;
        const unsigned long low = high < 0x400 ? escaped_unit(at + 6) - 0xdc00 : ULONG_MAX;
        if (low < 0x400) {
            out += snprintf(out, 11, "\\U%08lx", 0x10000 + (high << 10) + low);
            at += 12;
            continue;
        }
        if (at[0] == '\\' && at[1] == '\\') {
            *out++ = *at++;
        }
        *out++ = *at++;
    }
    *out = '\0';
}

ssk_status ssk_yaml_parse(const char *text, const char *origin, bool in_file, ssk_arena *arena,
                          const ssk_value **root, ssk_error *error)
{
    parser own = {.text = text, .origin = origin, .in_file = in_file, .arena = arena};
    if (!yaml_parser_initialize(&own.yaml)) {
        return SSK_FAIL_MEMORY(error);
    }
    yaml_parser_set_input_string(&own.yaml, (const unsigned char *)text, strlen(text));
    yaml_event_t event = {0};
    const ssk_status status = read_document(&own, &event, root, error);
    yaml_event_delete(&event);
    yaml_parser_delete(&own.yaml);
    ssk_map_free(&own.anchor_places);
    free(own.anchors);
    free(own.stack);
    return status;
}
