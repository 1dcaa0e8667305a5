/* What all readers of text files share. */
#ifndef SSK_FILES_TEXT_H
#define SSK_FILES_TEXT_H

#include <ssk/scenarios/files.h>

/* A file that is past one of these can be unpacked, decoded and counted within a second. */
#define SSK_MAX_UNPACKED_BYTES ((size_t)64 << 20)
#define SSK_MAX_TEXT_BYTES ((size_t)32 << 20)
#define SSK_MAX_ROWS 1000000

/* As ssk_file_text, but refuses JSON and XML, which are no tables, by their name. */
ssk_status ssk_data_file_text(const ssk_file *file, ssk_arena *arena, char **text,
                              ssk_error *error);

/* Cuts the next line off a text. Returns NULL at its end. */
char *ssk_next_line(char **rest);

/* Fails with SSK_INVALID and the message "NAME:LINE: ...". */
ssk_status ssk_fail_at(const char *name, size_t line, ssk_error *error, const char *format, ...)
    SSK_PRINTF(4, 5);

#endif
