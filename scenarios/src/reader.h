/* The state of reading one scenario from its tree. Faults, the errors in the input, are gathered,
 * so that one pass shows them all. */
#ifndef SSK_READER_H
#define SSK_READER_H

#include "files/input.h"
#include "keys/entries.h"

#include <ssk/core/map.h>
#include <ssk/scenarios/matrices.h>
#include <ssk/scenarios/study_text.h>

/* The files that a study has read, so that all its runs meet the same content. */
typedef struct ssk_file_cache {
    ssk_arena *arena; /* NULL once threads may be reading it, so that it takes no more. */
    struct ssk_cached_file *files;
    size_t count;
    ssk_map places; /* From a request's hash to its file, plus 1. */
} ssk_file_cache;

/* By any of the file's names. */
bool ssk_file_cache_holds(const ssk_file_cache *cache, const char *path);

typedef struct ssk_reader {
    ssk_arena *arena;
    ssk_file_cache *file_cache;
    const ssk_registry *registry; /* May be NULL. */
    ssk_messages *faults;
    ssk_messages *notes; /* May be NULL. */
    size_t fault_count;
    bool system_failed; /* One of the faults is the system's, not the input's. */
    ssk_digest digest;
    const char *encoding; /* Of the data files. NULL is UTF-8. */
    char path[256];       /* The dotted name of what is being read. */
    ssk_error error;      /* Of the latest failure of any function that takes the reader. */
} ssk_reader;

/* Adds to the path, and returns what ssk_reader_leave needs to undo that. */
size_t ssk_reader_enter(ssk_reader *reader, const char *name);
size_t ssk_reader_enter_item(ssk_reader *reader, size_t index);
void ssk_reader_leave(ssk_reader *reader, size_t length);

/* Adds to a list of messages, which may be NULL: at `key` of the mapping `at`, or as near to it as
 * was written. `key` may be dotted, or NULL. */
void ssk_reader_report(ssk_reader *reader, ssk_messages *messages, const ssk_value *at,
                       const char *key, const char *format, ...) SSK_PRINTF(5, 6);
#define ssk_reader_note(reader, ...) ssk_reader_report(reader, (reader)->notes, __VA_ARGS__)
#define ssk_reader_fault(reader, ...)                                                              \
    ((reader)->fault_count++, ssk_reader_report(reader, (reader)->faults, __VA_ARGS__))
/* Turns a failure, and the reader's error, into a fault. Returns whether all was well. */
bool ssk_reader_check(ssk_reader *reader, const ssk_value *at, const char *key, ssk_status status);

void ssk_messages_add_at(ssk_messages *messages, const ssk_value *at, const char *path,
                         const char *cause);

/* Copies what `parse` makes of a file to `content`, and adds the file to the digest. What the
 * content points to is shared by all of the study's scenarios, and must not be changed. The path is
 * NULL if memory ran out. */
ssk_status ssk_reader_file(ssk_reader *reader, const char *path, ssk_file_hints hints,
                           ssk_file_parser *parse, void *content, size_t content_size);

/* The matrices of a value, which lists them or names a file such as "h.mat:H". Without a
 * query, it only finds the faults that do not depend on the antennas. */
ssk_status ssk_reader_matrices(ssk_reader *reader, const ssk_value *value, ssk_matrix_query *query,
                               ssk_matrices *matrices);

/* Reads a section into its struct. `value` may be NULL. A partial section sets only what it names.
 */
void ssk_bind(ssk_reader *reader, const ssk_setting *section, const ssk_value *value,
              const ssk_value *parent, void *object, bool partial);

/* In [1,5, 2] the spaces suggest two numbers, though YAML reads three. A list that is too long for
 * its purpose needs no spaces to suggest it. */
bool ssk_list_hides_decimal_comma(const ssk_value *list, bool too_long);
#define SSK_DECIMAL_COMMA                                                                          \
    "is a comma meant as a decimal mark? Write decimals with a point, and a space after each "     \
    "comma"

/* A NAMES value is a list, or a single name. */
static inline size_t ssk_names_count(const ssk_value *names)
{
    return names->type == SSK_SCALAR ? 1 : names->count;
}

/* The names, each in quotes and after a space. NULL for NULL, and if memory runs out. */
const char *ssk_names_text(ssk_arena *arena, const ssk_value *names);

static inline const ssk_value *ssk_names_at(const ssk_value *names, size_t index)
{
    return names->type == SSK_SCALAR ? names : names->items[index];
}

/* registry.c */

/* Each entry needs a function, and a name that no other of its kind has. */
ssk_status ssk_registry_check(const ssk_registry *registry, ssk_error *error);

/* Whether a radio's setting takes registered names. */
static inline bool ssk_registry_serves(const ssk_setting *setting)
{
    return setting->choices == ssk_detector_names || setting->choices == ssk_estimator_names;
}

/* As ssk_setting_parse, for such a setting. A registered name goes into the digest. The registry
 * may be NULL. */
ssk_status ssk_registry_parse(const ssk_registry *registry, const ssk_setting *setting,
                              const char *text, ssk_radio_config *radio, ssk_digest *digest,
                              ssk_error *error);

#endif
