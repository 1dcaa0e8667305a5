/* A table of positions, before any degrees are projected. */
#ifndef SSK_FILES_POSITIONS_H
#define SSK_FILES_POSITIONS_H

#include "files/geographic.h"
#include "files/input.h"

typedef struct ssk_positions {
    size_t count;
    ssk_point *points;
    const char **ids;   /* NULL without an id column. */
    const char *guess;  /* NULL, or how three or four columns without a header were understood. */
    const char *unused; /* NULL, or the name of a column of numbers that was not understood. */
} ssk_positions;

typedef struct ssk_position_table {
    ssk_positions positions;
    ssk_point_set points;     /* The same points. */
    const char *other_height; /* NULL, or a column such as "elevation" that gave way to z. */
} ssk_position_table;

/* `columns` is NULL, or stands in for a header: "id x y". x and y that look like degrees are
 * refused, unless the header or `stated` gives their unit. */
ssk_status ssk_read_position_table(ssk_input *input, const char *columns, ssk_coordinates stated,
                                   ssk_arena *arena, ssk_position_table *table, ssk_error *error);

#endif
