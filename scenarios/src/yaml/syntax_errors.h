/* Messages for text that is not valid YAML, each with its place. */
#ifndef SSK_YAML_SYNTAX_ERRORS_H
#define SSK_YAML_SYNTAX_ERRORS_H

#include <ssk/core/error.h>

#include <yaml.h>

#define SSK_SECOND_DOCUMENT "a second document starts here; a file holds one scenario"

typedef struct ssk_yaml_source {
    const char *text;
    const char *origin; /* The file's or the option's name. */
    bool in_file;       /* Else lines and columns are left out of messages. */
    ssk_error *error;
} ssk_yaml_source;

/* Fails with "origin:line:column: ...". A mark counts both from 0. */
ssk_status ssk_yaml_fail(const ssk_yaml_source *source, yaml_mark_t mark, const char *format, ...)
    SSK_PRINTF(3, 4);

/* Fails with libyaml's error, or with the likely mistake behind it. */
ssk_status ssk_yaml_explain(const ssk_yaml_source *source, const yaml_parser_t *yaml);

#endif
