/* The readers of data files, on bytes in memory. Degrees are not projected. */
#ifndef TEST_READERS_H
#define TEST_READERS_H

#include "files/matrix/array.h"
#include "files/movement/movement.h"
#include "files/tables.h"
#include "files/text.h"

static inline ssk_status positions_in(const ssk_file *file, const char *columns, ssk_arena *arena,
                                      ssk_positions *positions, ssk_error *error)
{
    ssk_input input = ssk_input_of(file, NULL);
    ssk_position_table read;
    const ssk_status status =
        ssk_read_position_table(&input, columns, SSK_COORDINATES_AUTO, arena, &read, error);
    *positions = read.positions;
    return status;
}

static inline ssk_status movements_in(const ssk_file *file, ssk_movement_parser *parse,
                                      ssk_arena *arena, ssk_movements *movements, ssk_error *error)
{
    ssk_input input = ssk_input_of(file, NULL);
    ssk_movement_trace trace;
    const ssk_status status =
        ssk_read_movement_trace(&input, parse, SSK_COORDINATES_AUTO, arena, &trace, error);
    *movements = trace.movements;
    return status;
}

static inline ssk_status offers_in(const ssk_file *file, ssk_arena *arena, ssk_traffic *traffic,
                                   ssk_error *error)
{
    ssk_input input = ssk_input_of(file, NULL);
    ssk_traffic_trace trace;
    SSK_TRY(ssk_read_traffic_trace(&input, arena, &trace, error));
    traffic->trace = trace.offers;
    traffic->trace_count = trace.count;
    return SSK_OK;
}

static inline ssk_status losses_in(const ssk_file *file, ssk_arena *arena, ssk_loss_table *read,
                                   ssk_error *error)
{
    ssk_input input = ssk_input_of(file, NULL);
    return ssk_read_loss_table(&input, arena, read, error);
}

/* `variable` and `query` may be NULL. */
static inline ssk_status matrices_in(const ssk_file *file, const char *variable,
                                     ssk_matrix_query *query, ssk_arena *arena,
                                     ssk_matrices *matrices, ssk_error *error)
{
    ssk_input input = ssk_input_of(file, NULL);
    ssk_matrix_query nothing_known = {0};
    ssk_array array;
    *matrices = (ssk_matrices){0};
    SSK_TRY(ssk_read_array(&input, variable, arena, &array, error));
    return ssk_array_to_matrices(&array, query ? query : &nothing_known, arena, matrices, error);
}

#endif
