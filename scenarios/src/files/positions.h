/* A table of positions, before any degrees are projected. */
#ifndef SSK_FILES_POSITIONS_H
#define SSK_FILES_POSITIONS_H

#include "files/geographic.h"
#include "files/input.h"

typedef struct ssk_position_table {
    ssk_positions positions;
    ssk_point_set points;     /* The same points. */
    const char *other_height; /* NULL, or a column such as "elevation" that gave way to z. */
} ssk_position_table;

/* `columns` as for ssk_read_positions. */
ssk_status ssk_read_position_table(ssk_input *input, const char *columns, ssk_coordinates stated,
                                   ssk_arena *arena, ssk_position_table *table, ssk_error *error);

#endif
