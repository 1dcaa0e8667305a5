/* A table as a spreadsheet or a person saves it: cells separated by commas, semicolons, tabs or
 * spaces, maybe quoted, with blank rows and comments between them. */
#ifndef SSK_SHEET_H
#define SSK_SHEET_H

#include <ssk/scenarios/files.h>
#include <ssk/scenarios/quantity.h>

/* A file that is past one of these can be unpacked, decoded and counted within a second. */
#define SSK_MAX_UNPACKED_BYTES ((size_t)64 << 20)
#define SSK_MAX_TEXT_BYTES ((size_t)32 << 20)
#define SSK_MAX_ROWS 1000000
/* A header is looked for among this many rows. */
#define SSK_MAX_TITLES 32

typedef struct ssk_row {
    size_t line;
    size_t count; /* Empty cells at the end do not count. */
    char **cells;
} ssk_row;

typedef struct ssk_sheet {
    const char *name;
    char separator;
    char mark; /* The decimal mark that its numbers have used so far, or 0. */
    size_t count;
    ssk_row *rows;
    ssk_row comment;                 /* The last one above the first row, which may be a header. */
    ssk_row remarks[SSK_MAX_TITLES]; /* The first comments, each as one cell. */
    size_t remark_count;
    const char *unused; /* NULL, or the first column of numbers that its header names in vain. */
} ssk_sheet;

/* Fails if there is no row. */
ssk_status ssk_sheet_read(const ssk_file *file, ssk_arena *arena, ssk_sheet *sheet,
                          ssk_error *error);
ssk_status ssk_sheet_split(char *line, char separator, ssk_arena *arena, ssk_row *row,
                           ssk_error *error);

/* Cuts the next line off a text. Returns NULL at its end. */
char *ssk_next_line(char **rest);

/* Prefixes the message with the place. */
ssk_status ssk_fail_at(const char *name, size_t line, ssk_error *error, const char *format, ...)
    SSK_PRINTF(4, 5);

bool ssk_cell_is_numeric(const char *cell);
size_t ssk_row_count_numeric(const ssk_row *row);

/* 0 if the word is not among the names, which spaces separate; and the more, the earlier it is. */
int ssk_word_rank(const char *names, const char *word, size_t length);
/* The first word of a header's cell that is among the names, or NULL. */
const char *ssk_cell_find_word(const char *cell, const char *names);

/* A column, as a header names it. */
typedef struct ssk_column {
    const char *names; /* The words that name it, separated by spaces. */
    ssk_unit unit;
    bool required;
    size_t place;       /* SIZE_MAX if it is absent. */
    const char *symbol; /* The unit in its header, or NULL. */
} ssk_column;

/* Looks for a header that names all required columns, and drops it and the titles above it from the
 * rows. `header` is NULL, or one to use in place of the sheet's own. Without any, it drops the
 * titles, and leaves the columns absent. All rows that stay have as many cells as the columns need.
 */
ssk_status ssk_sheet_find_columns(ssk_sheet *sheet, const ssk_row *header, ssk_column *columns,
                                  size_t count, ssk_arena *arena, ssk_error *error);

ssk_status ssk_sheet_number(ssk_sheet *sheet, const ssk_row *row, const ssk_column *column,
                            double *value, ssk_error *error);

/* Fails for numbers that could mean two things. */
ssk_status ssk_sheet_refuse_doubts(const ssk_sheet *sheet, ssk_error *error);
/* Fails for a title such as "Positions in km" above a column that gives no unit of its own. */
ssk_status ssk_sheet_refuse_stray_unit(const ssk_sheet *sheet, const ssk_row *title,
                                       const ssk_column *column, ssk_error *error);

/* Whether the cell is one number and no more, with either decimal mark. */
bool ssk_cell_value(const char *cell, double *value);
/* The same for a whole number from 0, however it is written: 7, 7.0 or 7.000e+00. */
bool ssk_cell_index(const char *cell, double *value);

typedef enum ssk_first_column {
    SSK_FIRST_IS_X,
    SSK_FIRST_IS_ID,
    SSK_FIRST_IS_UNCLEAR
} ssk_first_column;

/* For positions in three or four columns without a header. */
ssk_first_column ssk_sheet_first_column(const ssk_sheet *sheet);

/* For the matrices of a scenario and of a table. */
bool ssk_complex_scan(const char *text, char point, ssk_complex *value);
ssk_status ssk_read_npy(const ssk_file *file, ssk_arena *arena, ssk_matrices *matrices,
                        ssk_error *error);

#endif
