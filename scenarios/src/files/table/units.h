/* The unit of a column. */
#ifndef SSK_FILES_UNITS_H
#define SSK_FILES_UNITS_H

#include "files/table/header.h"

/* How many of the base unit the symbol stands for, or 0 if it is no such unit. */
double ssk_unit_factor(const char *symbol, ssk_unit unit);

/* Sets the column's symbol and direction from its name in the header, unless it has one. A unit
 * stands in brackets, or is one of the words after the first: "X (cm)", "time_ms". */
ssk_status ssk_column_read_unit(const ssk_sheet *sheet, const ssk_row *header, ssk_column *column);

/* Fails for a title such as "Positions in km" above a column that gives no unit. */
ssk_status ssk_column_refuse_stray_units(const ssk_sheet *sheet, const ssk_column *column);

/* Whether a column such as "unit" or "time_unit" gives the unit of the numbers in others. */
bool ssk_row_names_unit_column(const ssk_row *header);

/* Gives the wanted columns, or their cells, those units. Fails where a unit would change a number
 * that is read, but may be that of a column that is not. */
ssk_status ssk_sheet_apply_unit_columns(const ssk_sheet *sheet, const ssk_row *header,
                                        ssk_column *columns, size_t count);

#endif
