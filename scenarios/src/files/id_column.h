/* Whether positions without a header start with an id or with x. */
#ifndef SSK_FILES_ID_COLUMN_H
#define SSK_FILES_ID_COLUMN_H

#include "files/table/sheet.h"

typedef enum ssk_first_column {
    SSK_FIRST_IS_X,
    SSK_FIRST_IS_ID,
    SSK_FIRST_IS_UNCLEAR
} ssk_first_column;

/* For a sheet of three or four columns. */
ssk_first_column ssk_sheet_first_column(const ssk_sheet *sheet);

#endif
