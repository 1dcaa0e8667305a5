/* Result files. One appears under its name only once it is whole. */
#ifndef SSK_ENGINE_OUTPUT_H
#define SSK_ENGINE_OUTPUT_H

#include <ssk/core/error.h>

#include <stdio.h>

SSK_BEGIN_DECLS

#define SSK_PATH_SIZE 4096
/* What follows a file's name while it is being written: the process's id, and a count. */
#define SSK_TEMPORARY_SUFFIX ".ssksim-draft"
#define SSK_TEMPORARY_FORMAT ".%ld-%d" SSK_TEMPORARY_SUFFIX

/* For one thread at a time. Zeroed, it can be discarded. */
typedef struct ssk_output {
    FILE *stream;
    char path[SSK_PATH_SIZE];
    char temporary[SSK_PATH_SIZE];
} ssk_output;

/* Formats a path into SSK_PATH_SIZE bytes. */
ssk_status ssk_path_print(char *path, ssk_error *error, const char *format, ...) SSK_PRINTF(3, 4);

/* The path is `start` and then `end`. */
ssk_status ssk_output_open(ssk_output *output, const char *start, const char *end,
                           ssk_error *error);
/* Finishes the temporary file, and fails if any write did. */
ssk_status ssk_output_close(ssk_output *output, ssk_error *error);
/* Closes the temporary file if need be, and moves it into place. */
ssk_status ssk_output_commit(ssk_output *output, ssk_error *error);
/* Removes a temporary file that was not committed. */
void ssk_output_discard(ssk_output *output);

/* If this is the name of a temporary file, the length of its final name; and else 0. */
size_t ssk_temporary_stem(const char *name);

/* One CSV cell. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
void ssk_csv_text(FILE *stream, const char *text);
/* To 10 digits; NaN leaves the cell empty. */
void ssk_csv_number(FILE *stream, double value);

SSK_END_DECLS
#endif
