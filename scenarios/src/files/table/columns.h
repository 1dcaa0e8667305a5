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

#endif
