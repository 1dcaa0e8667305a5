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
    ssk_arena arena;
    struct ssk_cached_file *files;
    size_t count;
    size_t capacity;
    ssk_map places; /* From a request's hash to its file, plus 1. */
    bool closed;    /* Threads are reading it, so it takes no more. */
} ssk_file_cache;

void ssk_file_cache_free(ssk_file_cache *cache);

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
} ssk_reader;

/* Adds to the path, and returns what ssk_reader_leave needs to undo that. */
size_t ssk_reader_enter(ssk_reader *reader, const char *name);
size_t ssk_reader_enter_item(ssk_reader *reader, size_t index);
void ssk_reader_leave(ssk_reader *reader, size_t length);

/* At `key` of the mapping `at`, or as near to it as was written. `key` may be dotted, or NULL. */
void ssk_reader_fault(ssk_reader *reader, const ssk_value *at, const char *key, const char *format,
                      ...) SSK_PRINTF(4, 5);
void ssk_reader_note(ssk_reader *reader, const ssk_value *at, const char *key, const char *format,
                     ...) SSK_PRINTF(4, 5);
/* Turns a failure into a fault. Returns whether all was well. */
bool ssk_reader_check(ssk_reader *reader, const ssk_value *at, const char *key, ssk_status status,
                      const ssk_error *error);

void ssk_messages_add_at(ssk_messages *messages, const ssk_value *at, const char *path,
                         const char *cause);

/* A data file, and how to read it. */
typedef struct ssk_file_request {
    const char *path;   /* This and the next are NULL if memory ran out. */
    const char *manner; /* A text that differs wherever `parse` or the options do. */
    /* Fills the content, which starts zeroed, and keeps nothing of the options. */
    ssk_status (*parse)(ssk_input *input, const void *options, ssk_arena *arena, void *content,
                        ssk_error *error);
    const void *options;
    size_t content_size;
} ssk_file_request;

/* Copies the file's content to `content`, and adds the file to the digest. What the content points
 * to is shared by all of the study's scenarios, and must not be changed. */
ssk_status ssk_reader_file(ssk_reader *reader, const ssk_file_request *request, void *content,
                           ssk_error *error);

/* The matrices of a value, which lists them or names a file such as "h.mat:H". */
ssk_status ssk_reader_matrices(ssk_reader *reader, const ssk_value *value, ssk_matrix_query *query,
                               ssk_matrices *matrices, ssk_error *error);
/* Finds the faults of such a value that do not depend on the antennas. */
ssk_status ssk_reader_check_array(ssk_reader *reader, const ssk_value *value, ssk_error *error);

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

#endif
