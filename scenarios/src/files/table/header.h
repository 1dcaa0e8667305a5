/* The columns that a reader wants, and which cell of a header names which. */
#ifndef SSK_FILES_HEADER_H
#define SSK_FILES_HEADER_H

#include "files/table/sheet.h"

#include <ssk/core/quantity.h>

#define SSK_ABSENT SIZE_MAX

/* Where a column of coordinates counts to. */
typedef enum ssk_compass {
    SSK_COMPASS_NONE,
    SSK_COMPASS_EAST,
    SSK_COMPASS_NORTH
} ssk_compass;

/* A column that a reader wants. */
typedef struct ssk_column {
    const char *names;    /* The words that name it, separated by spaces. */
    const char *excluded; /* NULL, or words that make a name that of another quantity. */
    ssk_unit unit;
    ssk_compass compass;
    bool required;
    bool takes_row_labels; /* If no cell names it, it is the column of labels that has no name. */
    /* What the header says: */
    bool reversed;      /* Its numbers count to the west or the south. */
    size_t place;       /* Its index in a row, or SSK_ABSENT. */
    const char *symbol; /* Its unit, or NULL. */
} ssk_column;

/* Whether none of the wanted columns is at that index of a row. */
bool ssk_place_is_unread(const ssk_column *columns, size_t count, size_t place);

/* Whether the row names all required columns. Sets their places. */
bool ssk_row_names_columns(const ssk_row *row, ssk_column *columns, size_t count);

/* The row or comment that names all required columns, or NULL. Sets their places, and leaves the
 * sheet as it is. */
const ssk_row *ssk_sheet_find_header(const ssk_sheet *sheet, ssk_column *columns, size_t count);

/* For a message: "node, time, x, y". */
#define SSK_COLUMN_NAMES_SIZE 64
const char *ssk_required_columns_text(const ssk_column *columns, size_t count, char *text);

/* Gives each column the cell that names it best, or SSK_ABSENT; earlier columns have the first
 * pick. Returns how many got one. `tie` gets NULL, or a cell that names a quantity as well as the
 * chosen one does. */
size_t ssk_row_place_columns(const ssk_row *row, ssk_column *columns, size_t count,
                             const char **tie);

/* Whether the cell is what R, pandas or a spreadsheet puts above the labels of the rows. */
bool ssk_cell_heads_row_labels(const char *cell);

/* R, pandas and MATLAB save labels in front of the rows. This gives their place to the columns that
 * take row labels, unless the header names those. */
ssk_status ssk_sheet_place_row_labels(const ssk_sheet *sheet, const ssk_row *header,
                                      ssk_column *columns, size_t count);

/* Two rows that have the same cell in one column. Both are NULL if no two have. */
typedef struct ssk_repeated_cell {
    const ssk_row *first;
    const ssk_row *second;
} ssk_repeated_cell;

ssk_status ssk_sheet_find_repeated_cell(const ssk_sheet *sheet, size_t place,
                                        ssk_repeated_cell *repeated);

#endif
