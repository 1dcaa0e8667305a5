/* Columns that say how the numbers of another are meant: their unit, or their hemisphere. */
#ifndef SSK_FILES_SIDE_COLUMNS_H
#define SSK_FILES_SIDE_COLUMNS_H

#include "files/table/columns.h"

/* Moves what such columns say into the cells of the wanted ones, as in "0.1 km" and "9.2 W". The
 * sheet holds only rows of data by now. */
ssk_status ssk_sheet_apply_side_columns(const ssk_sheet *sheet, const ssk_row *header,
                                        ssk_column *columns, size_t count, ssk_arena *arena,
                                        ssk_error *error);

#endif
