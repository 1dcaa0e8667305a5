/* The readers of data files, on bytes in memory. Degrees are not projected. */
#ifndef TEST_READERS_H
#define TEST_READERS_H

#include "files/matrix/array.h"
#include "files/movement/movement.h"
#include "files/tables.h"
#include "files/text.h"

static inline ssk_status positions_in(const ssk_file *file, const char *columns, ssk_arena *arena,
                                      ssk_node_file *positions, ssk_error *error)
{
    ssk_input input = ssk_input_of(file, NULL);
    input.hints.columns = columns;
    *positions = (ssk_node_file){0};
    return ssk_parse_positions(&input, arena, positions, error);
}

static inline ssk_status movements_in(const ssk_file *file, ssk_file_parser *parse,
                                      ssk_arena *arena, ssk_node_file *movements, ssk_error *error)
{
    ssk_input input = ssk_input_of(file, NULL);
    input.scratch = arena;
    *movements = (ssk_node_file){0};
    return parse(&input, arena, movements, error);
}

static inline ssk_status offers_in(const ssk_file *file, ssk_arena *arena, ssk_traffic *traffic,
                                   ssk_error *error)
{
    ssk_input input = ssk_input_of(file, NULL);
    ssk_traffic_trace trace;
    SSK_TRY(ssk_parse_traffic(&input, arena, &trace, error));
    traffic->trace = trace.offers;
    traffic->trace_count = trace.count;
    return SSK_OK;
}

static inline ssk_status losses_in(const ssk_file *file, ssk_arena *arena, ssk_loss_table *read,
                                   ssk_error *error)
{
    ssk_input input = ssk_input_of(file, NULL);
    return ssk_parse_losses(&input, arena, read, error);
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
    input.hints.variable = variable;
    SSK_TRY(ssk_parse_array(&input, arena, &array, error));
    return ssk_array_to_matrices(&array, query ? query : &nothing_known, arena, matrices, error);
}

#endif
