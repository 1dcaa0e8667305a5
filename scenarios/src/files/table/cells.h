/* The rows of a table, and what can be told from one cell alone. */
#ifndef SSK_FILES_CELLS_H
#define SSK_FILES_CELLS_H

#include <ssk/core/word_list.h>

/* These separate the words of a column's name, as in "pos_x (cm)". */
#define SSK_WORD_BREAKS " _-.()[]/#"

typedef struct ssk_row {
    size_t line;
    size_t count; /* Up to the last cell that is not empty. */
    char **cells;
    size_t width; /* With the empty cells at the end. */
} ssk_row;

/* "" beyond the row's end. */
static inline const char *ssk_row_cell(const ssk_row *row, size_t place)
{
    return place < row->count ? row->cells[place] : "";
}

/* Whether the cell starts with a number. */
bool ssk_cell_is_numeric(const char *cell);
size_t ssk_row_count_numeric(const ssk_row *row);

/* Whether the cell is one number and no more, with either decimal mark. */
bool ssk_cell_value(const char *cell, double *value);
/* The same for a whole number, however it is written: 7, 7.0 or 7.000e+00. */
bool ssk_cell_integer(const char *cell, double *value);
/* The same for a whole number from 0. */
bool ssk_cell_index(const char *cell, double *value);
/* Whether it is written like 1,234 or 1.234, which may be a fraction or over a thousand. */
bool ssk_cell_could_group_thousands(const char *number);

/* Whether a word of the cell is in the list, in any letter case. */
bool ssk_cell_has_word(const char *cell, const char *names);
/* Whether the part is anywhere in the cell, even within a word. */
bool ssk_cell_contains(const char *cell, const char *part);

#endif
