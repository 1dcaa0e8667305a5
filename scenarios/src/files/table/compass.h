/* The points of the compass in a column of coordinates. West and south count as negative. */
#ifndef SSK_FILES_COMPASS_H
#define SSK_FILES_COMPASS_H

#include "files/table/columns.h"

/* 1 for east or north, and -1 for west or south, if the word is one of the column's two; else 0.
 * Single letters count only for degrees. */
int ssk_compass_sign(const ssk_column *column, const char *word, size_t length);

/* Whether a name such as "lon_W" or "latitude (deg S)" says that its numbers count west or south.
 */
bool ssk_compass_name_reverses(const ssk_column *column, const char *name);

/* Whether the words between a name's brackets give only the direction and the base unit: "N",
 * "degrees_east", "+E/-W". */
bool ssk_compass_fills_bracket(const ssk_column *column, const char *words);

/* Cuts the direction off a cell such as "9.2 W" or "S48.1", in place. Returns its sign, or 0. */
int ssk_compass_cut(const ssk_column *column, char **cell);

#endif
