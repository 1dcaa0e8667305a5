/* A YAML document as a tree. Values never change, so trees share their parts. */
#ifndef SSK_VALUE_H
#define SSK_VALUE_H

#include <ssk/core/arena.h>
#include <ssk/scenarios/keys.h>

#include <stdio.h>

#define SSK_MAX_DEPTH 32
/* With every alias counted as what it stands for. */
#define SSK_MAX_VALUES 2000000
#define SSK_MAX_ANCHORS 250000
#define SSK_MAX_KEYS 250000 /* Of one mapping. */

typedef enum ssk_value_type {
    SSK_SCALAR,
    SSK_SEQUENCE,
    SSK_MAPPING
} ssk_value_type;

typedef struct ssk_value {
    const char *origin; /* The file or the option that it was written in. */
    union {
        const char *text;
        const struct ssk_value **items; /* A mapping holds key, value, key, value. */
    };
    uint32_t count; /* Of items, so twice a mapping's keys. */
    uint32_t line;  /* From 1; 0 in an option. */
    uint32_t column;
    uint8_t type;
    bool null;
    bool set_by_change; /* A key that ssk_value_set has put into its mapping. */
    bool varied; /* A dotted key of the sweep or of a case, which must not undo such a one. */
} ssk_value;

/* The message of a failure starts with its place. An empty text gives a null value. */
ssk_status ssk_yaml_parse(const char *text, const char *origin, bool in_file, ssk_arena *arena,
                          const ssk_value **root, ssk_error *error);

/* JSON escapes a character beyond U+FFFF as two halves, which YAML refuses. If the text is JSON,
 * this gives each pair YAML's escape. */
void ssk_json_join_surrogates(char *text);

static inline bool ssk_is_foreign_comment(const char *text)
{
    return text[0] == '/' && (text[1] == '/' || text[1] == '*');
}
#define SSK_FOREIGN_COMMENT "a comment starts with #, not // or /*"

/* The index of a key among a mapping's items, or SIZE_MAX. Any other value has no keys. */
size_t ssk_value_key_index(const ssk_value *map, const char *key);
/* NULL if there is no such key. */
const ssk_value *ssk_value_get(const ssk_value *map, const char *key);

/* For a limit that is checked early: the count that a value gives, if it is from 1 to `most`. Any
 * other is refused when its key is read. */
double ssk_value_count(const ssk_value *value, double most, double otherwise);

/* Where a message about a dotted key belongs: at that key, or else at the nearest section that is
 * written above it. `found` tells which. */
const ssk_value *ssk_value_nearest(const ssk_value *at, const char *key, bool *found);

/* A new value is placed, for messages, where `like` was written.
 * These return NULL if memory runs out, or if they are given NULL for that reason. */
ssk_value *ssk_value_scalar(ssk_arena *arena, const ssk_value *like, const char *text);
ssk_value *ssk_value_list(ssk_arena *arena, const ssk_value *like, size_t count);
/* With room for two more items. A scalar becomes an empty mapping. */
ssk_value *ssk_value_copy(ssk_arena *arena, const ssk_value *value);
/* The mapping with one key set. Anything else counts as an empty mapping. */
const ssk_value *ssk_value_with(ssk_arena *arena, const ssk_value *map, const ssk_value *key,
                                const ssk_value *value);
const ssk_value *ssk_value_without(ssk_arena *arena, const ssk_value *map, const char *key);
/* YAML 1.1 takes the keys `on` and `off` for booleans, so PyYAML writes them back as `true` and
 * `false`. This gives the section's key that was meant, or else the name as it is. */
const char *ssk_key_meant(const ssk_setting *section, const char *name);
/* A section as a mapping, even if it is absent or written as its first key's value alone. Its keys
 * are those that ssk_key_meant gives. */
const ssk_value *ssk_value_as_mapping(ssk_arena *arena, const ssk_setting *section,
                                      const ssk_value *value, const ssk_value *like);

/* Sets the key that a dotted path names, or merges a mapping into that section. List entries go by
 * name or index. `setting` gets the key's entry in the table. */
ssk_status ssk_value_set(ssk_arena *arena, const ssk_value **root, const ssk_value *path,
                         const ssk_value *value, const ssk_setting **setting, ssk_error *error);

/* The file that a value names: beside the file that it was written in, or else in the working
 * folder. */
const char *ssk_value_path(ssk_arena *arena, const ssk_value *value);

/* Zeroed, paths stay as they were given. */
typedef struct ssk_path_style {
    const char *folder; /* If not NULL, they lead from there. */
} ssk_path_style;

/* Writes a scenario with its defaults. Without a style for its paths, the tree is no scenario, and
 * is written as it is. */
ssk_status ssk_yaml_write(const ssk_value *root, const ssk_path_style *paths, FILE *stream,
                          ssk_error *error);

/* On one line, as YAML would have it. */
const char *ssk_value_text(ssk_arena *arena, const ssk_value *value);

#endif
