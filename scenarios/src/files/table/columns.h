/* Which column of a sheet is which, and the numbers in it. */
#ifndef SSK_FILES_COLUMNS_H
#define SSK_FILES_COLUMNS_H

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

/* Sets the columns' places and units, and drops the header and the titles from the rows. `given` is
 * NULL, or a header to use in place of the sheet's. Without any, the columns are absent. All rows
 * that stay have as many cells as the columns need. */
ssk_status ssk_sheet_find_columns(ssk_sheet *sheet, const ssk_row *given, ssk_column *columns,
                                  size_t count, ssk_arena *arena, ssk_error *error);

/* After that, for a sheet without a header: takes the columns in their order. `form` lists them for
 * a message: "a time and a size". */
ssk_status ssk_sheet_place_in_order(const ssk_sheet *sheet, ssk_column *columns, size_t count,
                                    const char *form, ssk_arena *arena, ssk_error *error);

/* For a message: "node, time, x, y". */
#define SSK_COLUMN_NAMES_SIZE 64
const char *ssk_required_columns_text(const ssk_column *columns, size_t count, char *text);

/* A cell's value in the column's base unit. */
ssk_status ssk_sheet_number(ssk_sheet *sheet, const ssk_row *row, const ssk_column *column,
                            double *value, ssk_error *error);

#endif
