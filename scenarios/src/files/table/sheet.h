/* A table as a spreadsheet or a person saves it: cells separated by commas, semicolons, tabs or
 * spaces, maybe quoted, with blank rows and comments between them. */
#ifndef SSK_FILES_SHEET_H
#define SSK_FILES_SHEET_H

#include "files/table/cells.h"
#include "files/text.h"

/* A header is looked for among this many rows. */
#define SSK_MAX_TITLES 32

typedef struct ssk_sheet {
    const char *name;
    ssk_arena *arena;
    ssk_error *error; /* Gets the failure of any function that takes the sheet. */
    char separator;
    char decimal_mark; /* That which its numbers have used so far, or 0. */
    size_t count;
    ssk_row *rows;
    ssk_row *comments; /* Each as one cell, which starts behind its mark. */
    size_t comment_count;
    ssk_row *headings; /* The comments above the numbers, cut into cells. One may be the header. */
    size_t heading_count;
    ssk_row *titles; /* Once the columns are found: all rows and comments above the data but the
                        header. */
    size_t title_count;
    const char *unused; /* NULL, or the name of the first column of numbers that is not read. */
} ssk_sheet;

#define SSK_SHEET_FAIL(sheet, line, ...)                                                           \
    ssk_fail_at((sheet)->name, line, (sheet)->error, __VA_ARGS__)

/* Fails if there is no row. */
ssk_status ssk_sheet_read(ssk_input *input, ssk_arena *arena, ssk_sheet *sheet, ssk_error *error);
/* The same from decoded text, which it cuts up. */
ssk_status ssk_sheet_parse(const char *name, char *text, ssk_arena *arena, ssk_sheet *sheet,
                           ssk_error *error);

#endif
