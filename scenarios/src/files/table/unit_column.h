/* Columns that give the unit of the numbers in others, such as "unit" and "time_unit". */
#ifndef SSK_FILES_UNIT_COLUMN_H
#define SSK_FILES_UNIT_COLUMN_H

#include "files/table/header.h"

bool ssk_row_names_unit_column(const ssk_row *header);

/* Gives the wanted columns, or their cells, those units. Fails where a unit would change a number
 * that is read, but may be that of a column that is not. */
ssk_status ssk_sheet_apply_unit_columns(const ssk_sheet *sheet, const ssk_row *header,
                                        ssk_column *columns, size_t count, ssk_arena *arena,
                                        ssk_error *error);

#endif
