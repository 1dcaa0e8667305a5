/* Min-sum decoding as the textbooks give it, one check at a time. */
#include "code/min_sum.h"

#include <stdlib.h>
#include <string.h>

/* `turns` holds the bit with which each column starts. */
static uint16_t place_of(const ssk_ldpc_graph *graph, const uint8_t *turns, size_t column,
                         size_t bit)
{
    return (uint16_t)(column * SSK_LDPC_COLUMN_ROOM + bit +
                      (bit < turns[column] ? graph->size.z : 0) - turns[column]);
}

/* Follows the turns of the columns through one iteration. */
static void find_places(const ssk_ldpc_graph *graph, uint8_t *turns, ssk_ldpc_places *places)
{
    const size_t blocks = graph->first_block[graph->size.layers];
    for (size_t column = 0; column < SSK_LDPC_COLUMNS; column++) {
        places->unshifted[column] = place_of(graph, turns, column, 0);
    }
    for (size_t b = 0; b < blocks; b++) {
        places->at_start[b] = place_of(graph, turns, graph->column[b], graph->shift[b]);
    }
    for (size_t b = 0; b < blocks; b++) {
        places->at_update[b] = place_of(graph, turns, graph->column[b], graph->shift[b]);
        turns[graph->column[b]] = graph->shift[b];
    }
}

void ssk_ldpc_graph_build(ssk_ldpc_graph *graph, ssk_code_length length, ssk_code_rate rate)
{
    const ssk_ldpc_layer *matrix = ssk_ldpc_base_matrix(length, rate);
    graph->size = ssk_ldpc_size_of(length, rate);
    size_t block = 0;
    for (size_t layer = 0; layer < graph->size.layers; layer++) {
        graph->first_block[layer] = block;
        for (uint8_t column = 0; column < SSK_LDPC_COLUMNS; column++) {
            if (matrix[layer][column] >= 0) {
                graph->column[block] = column;
                graph->shift[block++] = (uint8_t)matrix[layer][column];
            }
        }
    }
    graph->first_block[graph->size.layers] = block;
    uint8_t turns[SSK_LDPC_COLUMNS] = {0};
    find_places(graph, turns, &graph->places[0]);
    find_places(graph, turns, &graph->places[1]);
}

/* The posterior of the bit that a check reads through a block of its layer. */
static int16_t *posterior_at(ssk_min_sum *state, size_t block, size_t check)
{
    const ssk_ldpc_graph *graph = &state->graph;
    const size_t z = graph->size.z;
    return &state->posteriors[graph->column[block] * z + (check + graph->shift[block]) % z];
}

static bool syndrome_is_zero(ssk_min_sum *state)
{
    const ssk_ldpc_graph *graph = &state->graph;
    for (size_t layer = 0; layer < graph->size.layers; layer++) {
        for (size_t check = 0; check < graph->size.z; check++) {
            bool odd = false;
            for (size_t b = graph->first_block[layer]; b < graph->first_block[layer + 1]; b++) {
                odd ^= *posterior_at(state, b, check) < 0;
            }
            if (odd) {
                return false;
            }
        }
    }
    return true;
}

static void update_check(ssk_min_sum *state, size_t layer, size_t check)
{
    const size_t first = state->graph.first_block[layer];
    const size_t degree = state->graph.first_block[layer + 1] - first;
    int q[SSK_LDPC_MAX_DEGREE];
    for (size_t n = 0; n < degree; n++) {
        q[n] = *posterior_at(state, first + n, check) - state->messages[first + n][check];
    }
    for (size_t n = 0; n < degree; n++) {
        int sign = 1;
        int least = SSK_MIN_SUM_LIMIT;
        for (size_t k = 0; k < degree; k++) {
            if (k != n) {
                sign = q[k] < 0 ? -sign : sign;
                least = SSK_MIN(least, abs(q[k]));
            }
        }
        const int message = sign * SSK_MIN_SUM_NORMALISE(least);
        state->messages[first + n][check] = (int16_t)message;
        *posterior_at(state, first + n, check) = (int16_t)(q[n] + message);
    }
}

void ssk_min_sum_decode_plain(ssk_min_sum *state, unsigned iterations, const ssk_soft *soft,
                              size_t info_bits, uint8_t *info)
{
    ssk_min_sum_start(state, soft, info_bits);
    memset(state->messages, 0, sizeof state->messages);
    for (unsigned done = 0; done < iterations && !syndrome_is_zero(state); done++) {
        for (size_t layer = 0; layer < state->graph.size.layers; layer++) {
            for (size_t check = 0; check < state->graph.size.z; check++) {
                update_check(state, layer, check);
            }
        }
    }
    for (size_t n = 0; n < info_bits; n++) {
        info[n] = state->posteriors[n] < 0;
    }
}
