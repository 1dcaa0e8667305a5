/* The unit of a column. */
#ifndef SSK_FILES_UNITS_H
#define SSK_FILES_UNITS_H

#include "files/table/header.h"

/* How many of the base unit the symbol stands for, or 0 if it is no such unit. */
double ssk_unit_factor(const char *symbol, ssk_unit unit);

/* Sets the column's symbol and direction from its name in the header, unless it has one. A unit
 * stands in brackets, or is one of the words after the first: "X (cm)", "time_ms". */
ssk_status ssk_column_read_unit(const ssk_sheet *sheet, const ssk_row *header, ssk_column *column,
                                ssk_arena *arena, ssk_error *error);

/* Fails for a title such as "Positions in km" above a column that gives no unit. */
ssk_status ssk_column_refuse_stray_units(const ssk_sheet *sheet, const ssk_column *column,
                                         ssk_error *error);

#endif
