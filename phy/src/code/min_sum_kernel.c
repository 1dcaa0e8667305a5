/* Min-sum decoding with one check of a layer in each vector lane. A layer's checks share no bit, so
 * their order does not matter. The lanes beyond Z repeat the work of the first ones. */
#include "code/min_sum.h"
#include "code/short_lanes.h"

#define MAX_VECTORS (SSK_LDPC_PADDED_Z / SHORT_LANES)
/* So many vectors of checks fit the registers. */
#define VECTORS_AT_ONCE (SHORT_LANES == 32 ? 3 : 2)

static inline size_t vectors_for(size_t z)
{
    return (z + SHORT_LANES - 1) / SHORT_LANES;
}

static ALWAYS_INLINE void fill_columns(ssk_min_sum *state, size_t z)
{
    for (size_t column = 0; column < SSK_LDPC_COLUMNS; column++) {
        const int16_t *from = state->posteriors + column * z;
        int16_t *to = state->columns + column * SSK_LDPC_COLUMN_ROOM;
        memcpy(to, from, z * sizeof *to);
        memcpy(to + z, from, z * sizeof *to);
        memcpy(to + 2 * z, from, (vectors_for(z) * SHORT_LANES - z) * sizeof *to);
    }
}

static ALWAYS_INLINE bool syndrome_is_zero(const ssk_min_sum *state, const ssk_ldpc_places *places,
                                           size_t z)
{
    const ssk_ldpc_graph *graph = &state->graph;
    for (size_t layer = 0; layer < graph->size.layers; layer++) {
        shorts parity[MAX_VECTORS] = {{0}};
        for (size_t b = graph->first_block[layer]; b < graph->first_block[layer + 1]; b++) {
#pragma GCC unroll 12
            for (size_t v = 0; v < vectors_for(z); v++) {
                parity[v] ^= load_shorts(state->columns + places->at_start[b] + v * SHORT_LANES);
            }
        }
#pragma GCC unroll 12
        for (size_t v = 1; v < vectors_for(z); v++) {
            parity[0] |= parity[v];
        }
        if (any_negative(parity[0])) {
            return false;
        }
    }
    return true;
}

/* What a check needs of all its Q to answer each bit. */
typedef struct check_summary {
    shorts least;
    shorts second_least;
    shorts sign; /* The exclusive or of all Q, whose top bit counts. */
} check_summary;

/* Some vectors of a layer's checks. */
typedef struct layer_part {
    size_t first_block;
    size_t end_block;
    size_t lane;
    size_t vectors;
} layer_part;

/* Turns the messages into Q. Those of the first iteration are 0, whatever their memory holds. */
static ALWAYS_INLINE void gather(ssk_min_sum *state, bool is_first, layer_part part,
                                 check_summary *summaries)
{
    const uint16_t *places = state->graph.places[!is_first].at_update;
    check_summary checks[VECTORS_AT_ONCE];
#pragma GCC unroll 3
    for (size_t v = 0; v < part.vectors; v++) {
        checks[v] =
            (check_summary){splat_short(SSK_MIN_SUM_LIMIT), splat_short(SSK_MIN_SUM_LIMIT), {0}};
    }
    for (size_t b = part.first_block; b < part.end_block; b++) {
        const int16_t *posteriors = state->columns + places[b];
#pragma GCC unroll 3
        for (size_t v = 0; v < part.vectors; v++) {
            const size_t lane = part.lane + v * SHORT_LANES;
            const shorts q = load_shorts(posteriors + lane) -
                             (is_first ? (shorts){0} : load_shorts(state->messages[b] + lane));
            const shorts magnitude = magnitude_of(q);
            store_shorts(state->messages[b] + lane, q);
            checks[v].second_least =
                min_shorts(checks[v].second_least, max_shorts(checks[v].least, magnitude));
            checks[v].least = min_shorts(checks[v].least, magnitude);
            checks[v].sign ^= q;
        }
    }
#pragma GCC unroll 3
    for (size_t v = 0; v < part.vectors; v++) {
        summaries[v] = checks[v];
    }
}

/* Turns Q into the new messages and posteriors. The bit that has the least |Q| gets the second
 * least, and all others get the least. */
static ALWAYS_INLINE void scatter(ssk_min_sum *state, layer_part part, const check_summary *checks,
                                  size_t z)
{
    shorts to_others[VECTORS_AT_ONCE];
    shorts to_least[VECTORS_AT_ONCE];
#pragma GCC unroll 3
    for (size_t v = 0; v < part.vectors; v++) {
        to_others[v] = times_sign(SSK_MIN_SUM_NORMALISE(checks[v].least), checks[v].sign | 1);
        to_least[v] = times_sign(SSK_MIN_SUM_NORMALISE(checks[v].second_least), checks[v].sign | 1);
    }
    for (size_t b = part.first_block; b < part.end_block; b++) {
        int16_t *posteriors = state->columns + state->graph.column[b] * SSK_LDPC_COLUMN_ROOM;
#pragma GCC unroll 3
        for (size_t v = 0; v < part.vectors; v++) {
            const size_t lane = part.lane + v * SHORT_LANES;
            const shorts q = load_shorts(state->messages[b] + lane);
            const shorts message = times_sign(
                choose_if_equal(magnitude_of(q), checks[v].least, to_least[v], to_others[v]), q);
            store_shorts(state->messages[b] + lane, message);
            store_shorts(posteriors + lane, q + message);
            store_shorts(posteriors + lane + z, q + message);
        }
    }
}

static ALWAYS_INLINE void update_layers(ssk_min_sum *state, bool is_first, size_t z)
{
    const size_t vectors = vectors_for(z);
    for (size_t layer = 0; layer < state->graph.size.layers; layer++) {
        const size_t first = state->graph.first_block[layer];
        const size_t end = state->graph.first_block[layer + 1];
        check_summary checks[MAX_VECTORS];
#pragma GCC unroll 6
        for (size_t v = 0; v < vectors; v += VECTORS_AT_ONCE) {
            const layer_part part = {first, end, v * SHORT_LANES,
                                     SSK_MIN(vectors - v, VECTORS_AT_ONCE)};
            gather(state, is_first, part, checks + v);
        }
#pragma GCC unroll 6
        for (size_t v = 0; v < vectors; v += VECTORS_AT_ONCE) {
            const layer_part part = {first, end, v * SHORT_LANES,
                                     SSK_MIN(vectors - v, VECTORS_AT_ONCE)};
            scatter(state, part, checks + v, z);
        }
    }
}

/* From the state's posteriors to its posteriors. */
static ALWAYS_INLINE void iterate(ssk_min_sum *state, unsigned iterations, size_t z)
{
    const ssk_ldpc_places *places = &state->graph.places[0];
    fill_columns(state, z);
    for (unsigned done = 0; done < iterations && !syndrome_is_zero(state, places, z); done++) {
        if (done == 0) {
            update_layers(state, true, z);
        } else {
            update_layers(state, false, z);
        }
        places = &state->graph.places[1];
    }
    for (size_t column = 0; column < SSK_LDPC_COLUMNS - state->graph.size.layers; column++) {
        memcpy(state->posteriors + column * z, state->columns + places->unshifted[column],
               z * sizeof(int16_t));
    }
}

void SSK_KERNEL(ssk_min_sum_decode)(ssk_min_sum *state, unsigned iterations, const ssk_soft *soft,
                                    size_t info_bits, uint8_t *info)
{
    ssk_min_sum_start(state, soft, info_bits);
    if (state->graph.size.z == 27) {
        iterate(state, iterations, 27);
    } else if (state->graph.size.z == 54) {
        iterate(state, iterations, 54);
    } else {
        iterate(state, iterations, SSK_LDPC_MAX_Z);
    }
    for (size_t n = 0; n < info_bits; n++) {
        info[n] = state->posteriors[n] < 0;
    }
}
