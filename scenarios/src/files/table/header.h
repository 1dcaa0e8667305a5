/* The columns that a reader wants, and what a header says of them: their places, units and
 * directions. */
#ifndef SSK_FILES_HEADER_H
#define SSK_FILES_HEADER_H

#include "files/table/sheet.h"

#include <ssk/core/quantity.h>

#define SSK_ABSENT SIZE_MAX

/* Where a column of coordinates counts to. */
typedef enum ssk_compass {
    SSK_COMPASS_NONE,
    SSK_COMPASS_EAST,
    SSK_COMPASS_NORTH
} ssk_compass;

/* A column that a reader wants. */
typedef struct ssk_column {
    const char *names;    /* The words that name it, separated by spaces. */
    const char *excluded; /* NULL, or words that make a name that of another quantity. */
    ssk_unit unit;
    ssk_compass compass;
    bool required;
    bool takes_row_labels; /* If no cell names it, it is the column of labels that has no name. */
    /* What the header says: */
    bool reversed;      /* Its numbers count to the west or the south. */
    size_t place;       /* Its index in a row, or SSK_ABSENT. */
    const char *symbol; /* Its unit, or NULL. */
} ssk_column;

/* Whether none of the wanted columns is at that index of a row. */
bool ssk_place_is_unread(const ssk_column *columns, size_t count, size_t place);

/* Whether the row names all required columns. Sets their places. */
bool ssk_row_names_columns(const ssk_row *row, ssk_column *columns, size_t count);

/* The row or comment that names all required columns, or NULL. Sets their places, and leaves the
 * sheet as it is. */
const ssk_row *ssk_sheet_find_header(const ssk_sheet *sheet, ssk_column *columns, size_t count);

/* For a message: "node, time, x, y". */
#define SSK_COLUMN_NAMES_SIZE 64
const char *ssk_required_columns_text(const ssk_column *columns, size_t count, char *text);

/* Gives each column the cell that names it best, or SSK_ABSENT; earlier columns have the first
 * pick. Returns how many got one. `tie` gets NULL, or a cell that names a quantity as well as the
 * chosen one does. */
size_t ssk_row_place_columns(const ssk_row *row, ssk_column *columns, size_t count,
                             const char **tie);

/* Whether the cell is what R, pandas or a spreadsheet puts above the labels of the rows. */
bool ssk_cell_heads_row_labels(const char *cell);

/* R, pandas and MATLAB save labels in front of the rows. This gives their place to the columns that
 * take row labels, unless the header names those. */
ssk_status ssk_sheet_place_row_labels(const ssk_sheet *sheet, const ssk_row *header,
                                      ssk_column *columns, size_t count);

/* Two rows that have the same cell in one column. Both are NULL if no two have. */
typedef struct ssk_repeated_cell {
    const ssk_row *first;
    const ssk_row *second;
} ssk_repeated_cell;

ssk_status ssk_sheet_find_repeated_cell(const ssk_sheet *sheet, size_t place,
                                        ssk_repeated_cell *repeated);

/* compass.c. West and south count as negative. */

/* Whether a name such as "lon_W" or "latitude (deg S)" says that its numbers count west or south.
 */
bool ssk_compass_name_reverses(const ssk_column *column, const char *name);

/* Whether the words between a name's brackets give only the direction and the base unit: "N",
 * "degrees_east", "+E/-W". */
bool ssk_compass_fills_bracket(const ssk_column *column, const char *words);

/* Cuts the direction off a cell such as "9.2 W" or "S48.1", in place. Returns its sign, or 0. */
int ssk_compass_cut(const ssk_column *column, char **cell);

/* Moves what any columns of N and S, or E and W, say into the cells of their coordinates, as in
 * "9.2 W". The sheet holds only rows of data by now. */
ssk_status ssk_sheet_apply_hemispheres(const ssk_sheet *sheet, const ssk_row *header,
                                       const ssk_column *columns, size_t count);

/* units.c and unit_column.c */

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

/* comments.c */

/* For a sheet that holds only rows of data by now. `header` may be NULL. Fails for a line such as
 * "#3 Pump,20,0" if the first column can hold names. */
ssk_status ssk_sheet_refuse_marked_rows(const ssk_sheet *sheet, const ssk_row *header);

/* For columns that got their places without a header. Fails for a comment that is not understood as
 * a header, but gives some of them another place or unit. */
ssk_status ssk_sheet_refuse_contrary_headings(const ssk_sheet *sheet, const ssk_column *columns,
                                              size_t count);

#endif
