/* The points of the compass in a column of coordinates. West and south count as negative. */
#ifndef SSK_FILES_COMPASS_H
#define SSK_FILES_COMPASS_H

#include "files/table/header.h"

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

#endif
