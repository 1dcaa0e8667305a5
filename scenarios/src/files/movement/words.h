/* What the readers of ns-2 and BonnMotion share. */
#ifndef SSK_FILES_WORDS_H
#define SSK_FILES_WORDS_H

#include "files/text.h"

#include <ssk/scenarios/quantity.h>

#include <math.h>
#include <string.h>

/* Lines that are neither blank nor a comment. */
static inline size_t count_filled_lines(const char *text)
{
    size_t count = 0;
    for (text += strspn(text, " \t\n"); *text; text += strspn(text, " \t\n")) {
        count += *text != '#';
        text += strcspn(text, "\n");
    }
    return count;
}

/* Decodes the file, and counts its filled lines. `what` they are goes into the message for too
 * many. */
static inline ssk_status read_lines(const ssk_file *file, const char *what, int limit,
                                    ssk_arena *arena, char **text, size_t *count, ssk_error *error)
{
    SSK_TRY(ssk_data_file_text(file, arena, text, error));
    *count = count_filled_lines(*text);
    if (*count > (size_t)limit) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the %s are more than the limit of %d", file->name,
                        what, limit);
    }
    return SSK_OK;
}

/* Reads a number and moves behind it, or stays. */
static inline bool take_number(const char **at, double *value)
{
    const char *end = ssk_number_scan(*at + strspn(*at, " \t"), '.', value);
    const bool found = end && strchr(" \t\"};)", *end) && fabs(*value) <= SSK_MAX_COORDINATE_M;
    *at = found ? end : *at;
    return found;
}

#endif
