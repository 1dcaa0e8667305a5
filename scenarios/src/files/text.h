/* From a file's bytes to UTF-8 text with plain line ends, whole or line by line. */
#ifndef SSK_FILES_TEXT_H
#define SSK_FILES_TEXT_H

#include "files/input.h"

/* A file that is past one of these can be unpacked, decoded and counted within a second. */
#define SSK_MAX_UNPACKED_BYTES ((size_t)64 << 20)
#define SSK_MAX_TEXT_BYTES ((size_t)32 << 20)
#define SSK_MAX_ROWS 1000000

/* Fails for a name that iconv does not know. */
ssk_status ssk_encoding_check(const char *encoding, ssk_error *error);

/* A scenario's text. It must be UTF-8, or start with a byte-order mark. */
ssk_status ssk_file_text(const ssk_file *file, ssk_arena *arena, char **text, ssk_error *error);

/* The whole text of a data file, which without such a mark has the input's encoding. JSON and XML,
 * which are no tables, are refused by their name. */
ssk_status ssk_data_file_text(ssk_input *input, ssk_arena *arena, char **text, ssk_error *error);

/* Gets each line without its end, and may change it. Lines count from 1. */
typedef ssk_status ssk_line_handler(void *context, char *line, size_t number, ssk_error *error);
/* As ssk_data_file_text, but holds little more than a line at a time. */
ssk_status ssk_data_file_lines(ssk_input *input, ssk_line_handler *handle, void *context,
                               ssk_error *error);

#endif
