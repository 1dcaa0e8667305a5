/* Which cell of a header names which column. */
#ifndef SSK_FILES_HEADER_H
#define SSK_FILES_HEADER_H

#include "files/table/columns.h"

#define SSK_NUMBER_SIGNS "# \u2116 n\u00ba n\u00b0"

/* Gives each column the cell that names it best, or SSK_ABSENT; earlier columns have the first
 * pick. Returns how many got one. `tie` gets NULL, or a cell that names a quantity as well as the
 * chosen one does. */
size_t ssk_row_place_columns(const ssk_row *row, ssk_column *columns, size_t count,
                             const char **tie);

/* Whether the cell is what R, pandas or a spreadsheet puts above the labels of the rows. */
bool ssk_cell_heads_row_labels(const char *cell);

#endif
