/* Which column of a sheet is which, and the numbers in it. */
#ifndef SSK_FILES_COLUMNS_H
#define SSK_FILES_COLUMNS_H

#include "files/table/header.h"

/* Sets the columns' places and units, and drops the header and the titles from the rows. `given` is
 * NULL, or a header to use in place of the sheet's. Without any, the columns are absent. All rows
 * that stay have as many cells as the columns need. */
ssk_status ssk_sheet_find_columns(ssk_sheet *sheet, const ssk_row *given, ssk_column *columns,
                                  size_t count);

/* After that, for a sheet without a header: takes the columns in their order. `form` lists them for
 * a message: "a time and a size". */
ssk_status ssk_sheet_place_in_order(const ssk_sheet *sheet, ssk_column *columns, size_t count,
                                    const char *form);

/* A cell's value in the column's base unit. */
ssk_status ssk_sheet_number(ssk_sheet *sheet, const ssk_row *row, const ssk_column *column,
                            double *value);

/* The columns that give a place: in metres or degrees, and with a height. */
typedef struct ssk_coordinate_columns {
    ssk_column *all; /* Those that the reader wants. */
    size_t count;
    ssk_column *xyz; /* Three of them, which get their names here. */
    /* What the key `coordinates` says. Under AUTO, it gets what the header says. */
    ssk_coordinates stated;
    const char *other_height; /* Gets NULL, or a column such as "elevation" that gave way to z. */
} ssk_coordinate_columns;

/* As ssk_sheet_find_columns. */
ssk_status ssk_sheet_find_coordinates(ssk_sheet *sheet, const ssk_row *given,
                                      ssk_coordinate_columns *columns);

#endif
