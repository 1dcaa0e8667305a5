/* The columns of a table that give a place: in metres or degrees, and with a height. */
#ifndef SSK_FILES_COORDINATE_COLUMNS_H
#define SSK_FILES_COORDINATE_COLUMNS_H

#include "files/geographic.h"
#include "files/table/columns.h"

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
