/* Formats that are given in place of a text or a table. Each is refused by its name, with what to
 * convert it to. */
#ifndef SSK_FILES_OTHER_FORMATS_H
#define SSK_FILES_OTHER_FORMATS_H

#include <ssk/scenarios/files.h>

#include <string.h>

/* `magic` is a string literal, and may hold zeros. */
#define SSK_FILE_STARTS_WITH(file, magic)                                                          \
    ((file)->size >= sizeof(magic) - 1 && memcmp((file)->bytes, magic, sizeof(magic) - 1) == 0)

/* A MAT-file of version 5 to 7.3, whose header of text goes on in binary. */
bool ssk_file_is_mat(const ssk_file *file);

ssk_status ssk_refuse_binary_format(const ssk_file *file, ssk_error *error);
/* JSON, k7 and XML. */
ssk_status ssk_refuse_other_text_format(const char *name, const char *text, ssk_error *error);

#endif
