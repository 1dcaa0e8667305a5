/* The labels that R, pandas and MATLAB save in front of a table's rows. */
#ifndef SSK_FILES_ROW_LABELS_H
#define SSK_FILES_ROW_LABELS_H

#include "files/table/header.h"

/* Gives their place to the columns that take row labels, unless the header names those. */
ssk_status ssk_sheet_place_row_labels(const ssk_sheet *sheet, const ssk_row *header,
                                      ssk_column *columns, size_t count, ssk_error *error);

/* Two rows that have the same cell in one column. Both are NULL if no two have. */
typedef struct ssk_repeated_cell {
    const ssk_row *first;
    const ssk_row *second;
} ssk_repeated_cell;

ssk_status ssk_sheet_find_repeated_cell(const ssk_sheet *sheet, size_t place,
                                        ssk_repeated_cell *repeated, ssk_error *error);

#endif
