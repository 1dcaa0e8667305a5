/* From libyaml's events to a tree, with aliases and merge keys resolved. */
#include "yaml/syntax_errors.h"
#include "yaml/value.h"

#include <ssk/core/array.h>
#include <ssk/core/map.h>
#include <ssk/core/stream.h>

#include <stdlib.h>
#include <string.h>

#define YAML_TAG "tag:yaml.org,2002:"

/* What an alias adds to the document: so many values, so many levels deep. */
typedef struct anchor {
    const ssk_value *value;
    size_t value_count;
    size_t height;
} anchor;

typedef struct tree_parser {
    yaml_parser_t yaml;
    ssk_yaml_source source;
    ssk_arena *arena;
    size_t value_count; /* So far, with aliases expanded. */
    size_t deepest;
    const ssk_value **stack; /* The items of the collections that are still open. */
    size_t stack_count;
    size_t stack_capacity;
    ssk_map anchor_numbers;
    anchor *anchors;
    size_t anchor_count;
    size_t anchor_capacity;
} tree_parser;

static yaml_mark_t mark_of(const ssk_value *value)
{
    return (yaml_mark_t){.line = (size_t)value->line - 1, .column = (size_t)value->column - 1};
}

static ssk_status next_event(tree_parser *parser, yaml_event_t *event)
{
    yaml_event_delete(event);
    return yaml_parser_parse(&parser->yaml, event)
               ? SSK_OK
               : ssk_yaml_explain(&parser->source, &parser->yaml);
}

static ssk_status push(tree_parser *parser, const ssk_value *value)
{
    if (parser->stack_count == parser->stack_capacity) {
        SSK_TRY(ssk_array_grow(&parser->stack, &parser->stack_capacity, parser->stack_count + 1,
                               sizeof(ssk_value *), parser->source.error));
    }
    parser->stack[parser->stack_count++] = value;
    return SSK_OK;
}

/* Holds the document to its limits, as if its aliases were written out. */
static ssk_status count_values(tree_parser *parser, yaml_mark_t mark, size_t value_count,
                               size_t depth)
{
    parser->value_count += value_count;
    parser->deepest = SSK_MAX(parser->deepest, depth);
    if (depth > SSK_MAX_DEPTH) {
        return ssk_yaml_fail(&parser->source, mark,
                             "nesting is deeper than the limit of 32 levels");
    }
    if (parser->value_count > SSK_MAX_VALUES) {
        return ssk_yaml_fail(
            &parser->source, mark,
            "with its aliases expanded, the document is above the limit of 2000000 values");
    }
    return SSK_OK;
}

/* Adds to the stack the keys of a mapping, or of a list of mappings, that are not yet there. */
static ssk_status merge(tree_parser *parser, const ssk_value *source, ssk_map *seen)
{
    if (source->type == SSK_SCALAR) {
        return ssk_yaml_fail(&parser->source, mark_of(source),
                             "<<: a merge key takes a mapping, or a list of them");
    }
    for (size_t i = 0; i < source->count; i += source->type == SSK_MAPPING ? 2 : 1) {
        if (source->type == SSK_SEQUENCE) {
            SSK_TRY(merge(parser, source->items[i], seen));
        } else if (!ssk_map_get(seen, ssk_hash_text(source->items[i]->text))) {
            SSK_TRY(
                ssk_map_set(seen, ssk_hash_text(source->items[i]->text), 1, parser->source.error));
            SSK_TRY(push(parser, source->items[i]));
            SSK_TRY(push(parser, source->items[i + 1]));
        }
    }
    return SSK_OK;
}

/* For the mapping whose items are on the stack from `first` on: refuses duplicate keys, and
 * replaces a merge key `<<` by what it brings. */
static ssk_status resolve_keys(tree_parser *parser, size_t first, ssk_map *seen)
{
    const ssk_value *merged = NULL;
    size_t kept = first;
    for (size_t i = first; i < parser->stack_count; i += 2) {
        const ssk_value *key = parser->stack[i];
        if (key->type != SSK_SCALAR) {
            return ssk_yaml_fail(&parser->source, mark_of(key), "a key must be plain text");
        }
        const uint64_t earlier = ssk_map_get(seen, ssk_hash_text(key->text));
        /* A number without a value is the tail of a decimal comma, for the reader to explain. */
        if (earlier && !parser->stack[i + 1]->null) {
            return ssk_yaml_fail(&parser->source, mark_of(key),
                                 "%.60s%sduplicate key; the first is on line %zu", key->text,
                                 *key->text ? ": " : "", (size_t)earlier - 1);
        }
        SSK_TRY(ssk_map_set(seen, ssk_hash_text(key->text), key->line + 1, parser->source.error));
        if (strcmp(key->text, "<<") == 0 && !merged) {
            merged = parser->stack[i + 1];
        } else {
            parser->stack[kept++] = key;
            parser->stack[kept++] = parser->stack[i + 1];
        }
    }
    parser->stack_count = kept;
    return merged ? merge(parser, merged, seen) : SSK_OK;
}

static ssk_status read_value(tree_parser *parser, yaml_event_t *event, size_t depth);

static ssk_status read_items(tree_parser *parser, yaml_event_t *event, size_t depth,
                             ssk_value *value)
{
    const size_t first = parser->stack_count;
    for (;;) {
        SSK_TRY(next_event(parser, event));
        if (event->type == YAML_SEQUENCE_END_EVENT || event->type == YAML_MAPPING_END_EVENT) {
            break;
        }
        if (value->type == SSK_MAPPING && (parser->stack_count - first) / 2 == SSK_MAX_KEYS) {
            return ssk_yaml_fail(&parser->source, event->start_mark,
                                 "the keys of this mapping are more than the limit of 250000");
        }
        SSK_TRY(read_value(parser, event, depth + 1));
    }
    if (value->type == SSK_MAPPING) {
        ssk_map seen = {0};
        const ssk_status status = resolve_keys(parser, first, &seen);
        ssk_map_free(&seen);
        SSK_TRY(status);
    }
    value->count = (uint32_t)(parser->stack_count - first);
    value->items = ssk_arena_take(parser->arena, value->count, sizeof(ssk_value *));
    for (size_t i = 0; value->items && i < value->count; i++) {
        value->items[i] = parser->stack[first + i];
    }
    parser->stack_count = first;
    return value->items ? SSK_OK : SSK_FAIL_MEMORY(parser->source.error);
}

static ssk_status read_scalar(tree_parser *parser, const yaml_event_t *event, ssk_value *value)
{
    const char *text = (const char *)event->data.scalar.value;
    if (strlen(text) != event->data.scalar.length) {
        return ssk_yaml_fail(&parser->source, event->start_mark,
                             "text cannot hold a NUL character");
    }
    value->text = ssk_arena_copy(parser->arena, text, event->data.scalar.length);
    value->null = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
                  (!*text || !strcmp(text, "~") || !strcmp(text, "null"));
    return value->text ? SSK_OK : SSK_FAIL_MEMORY(parser->source.error);
}

static ssk_status read_alias(tree_parser *parser, const yaml_event_t *event, size_t depth)
{
    const char *name = (const char *)event->data.alias.anchor;
    const uint64_t place = ssk_map_get(&parser->anchor_numbers, ssk_hash_text(name));
    if (!place) {
        return ssk_yaml_fail(&parser->source, event->start_mark,
                             "%.60s: no finished anchor of this name comes before the alias", name);
    }
    const anchor *found = &parser->anchors[place - 1];
    SSK_TRY(count_values(parser, event->start_mark, found->value_count, depth + found->height));
    return push(parser, found->value);
}

/* YAML's parser tags change nothing here, as a key's type says how its text is read. PyYAML's dump
 * adds Python's: on a tuple, which is a plain list, and on objects such as NumPy's numbers. */
static ssk_status check_tag(const tree_parser *parser, yaml_mark_t mark, const char *tag)
{
    if (!tag || strcmp(tag, YAML_TAG "python/tuple") == 0) {
        return SSK_OK;
    }
    if (strncmp(tag, YAML_TAG "python/", strlen(YAML_TAG "python/")) == 0) {
        return ssk_yaml_fail(
            &parser->source, mark,
            "%.60s: this tag is not understood; give PyYAML plain values, from float(), "
            "str() or NumPy's tolist()",
            tag);
    }
    if (strncmp(tag, YAML_TAG, strlen(YAML_TAG)) != 0 || strchr(tag, '/')) {
        return ssk_yaml_fail(&parser->source, mark, "%.60s: this tag is not understood", tag);
    }
    return SSK_OK;
}

static ssk_value_type type_of(const yaml_event_t *event)
{
    if (event->type == YAML_SCALAR_EVENT) {
        return SSK_SCALAR;
    }
    return event->type == YAML_MAPPING_START_EVENT ? SSK_MAPPING : SSK_SEQUENCE;
}

/* Leaves the value that starts with this event on the stack. */
static ssk_status read_value(tree_parser *parser, yaml_event_t *event, size_t depth)
{
    if (event->type == YAML_ALIAS_EVENT) {
        return read_alias(parser, event, depth);
    }
    const bool scalar = event->type == YAML_SCALAR_EVENT;
    const char *name =
        (const char *)(scalar ? event->data.scalar.anchor : event->data.sequence_start.anchor);
    const char *tag =
        (const char *)(scalar ? event->data.scalar.tag : event->data.sequence_start.tag);
    SSK_TRY(check_tag(parser, event->start_mark, tag));
    const uint64_t anchor_key = name ? ssk_hash_text(name) : 0;
    const size_t count_before = parser->value_count;
    const size_t deepest_before = parser->deepest;
    parser->deepest = 0;
    /* A long text counts as several values, so that aliases cannot multiply it freely. */
    SSK_TRY(count_values(parser, event->start_mark,
                         1 + (scalar ? event->data.scalar.length / 64 : 0), depth));
    ssk_value *value = NULL;
    SSK_TRY(SSK_TAKE(parser->arena, value, 1, parser->source.error));
    *value = (ssk_value){.origin = parser->source.origin,
                         .line = parser->source.in_file ? (uint32_t)event->start_mark.line + 1 : 0,
                         .column = (uint32_t)event->start_mark.column + 1,
                         .type = (uint8_t)type_of(event)};
    SSK_TRY(scalar ? read_scalar(parser, event, value) : read_items(parser, event, depth, value));
    if (anchor_key) {
        if (parser->anchor_count == SSK_MAX_ANCHORS) {
            return ssk_yaml_fail(&parser->source, mark_of(value),
                                 "the anchors are more than the limit of 250000");
        }
        SSK_TRY(SSK_RESERVE(parser->anchors, parser->anchor_capacity, parser->anchor_count + 1,
                            parser->source.error));
        parser->anchors[parser->anchor_count++] =
            (anchor){value, parser->value_count - count_before, parser->deepest - depth};
        SSK_TRY(ssk_map_set(&parser->anchor_numbers, anchor_key, parser->anchor_count,
                            parser->source.error));
    }
    parser->deepest = SSK_MAX(parser->deepest, deepest_before);
    return push(parser, value);
}

static ssk_status read_document(tree_parser *parser, yaml_event_t *event, const ssk_value **root)
{
    *root = NULL;
    while (event->type != YAML_STREAM_END_EVENT) {
        SSK_TRY(next_event(parser, event));
        if (event->type == YAML_DOCUMENT_START_EVENT) {
            const yaml_mark_t start = event->start_mark;
            SSK_TRY(next_event(parser, event));
            SSK_TRY(read_value(parser, event, 0));
            const ssk_value *read = parser->stack[--parser->stack_count];
            if (*root && !(*root)->null && !read->null) {
                return ssk_yaml_fail(&parser->source, start, SSK_SECOND_DOCUMENT);
            }
            *root = *root && read->null ? *root : read;
        }
    }
    const ssk_value nothing = {
        .origin = parser->source.origin, .line = parser->source.in_file, .column = 1};
    *root = *root ? *root : ssk_value_scalar(parser->arena, &nothing, "");
    return *root ? SSK_OK : SSK_FAIL_MEMORY(parser->source.error);
}

ssk_status ssk_yaml_parse(const char *text, const char *origin, bool in_file, ssk_arena *arena,
                          const ssk_value **root, ssk_error *error)
{
    tree_parser parser = {.source = {text, origin, in_file, error}, .arena = arena};
    if (!yaml_parser_initialize(&parser.yaml)) {
        return SSK_FAIL_MEMORY(error);
    }
    yaml_parser_set_input_string(&parser.yaml, (const unsigned char *)text, strlen(text));
    yaml_event_t event = {0};
    const ssk_status status = read_document(&parser, &event, root);
    yaml_event_delete(&event);
    yaml_parser_delete(&parser.yaml);
    ssk_map_free(&parser.anchor_numbers);
    free(parser.anchors);
    free(parser.stack);
    return status;
}
