/* Min-sum decoding with one check of a layer in each vector lane. A layer's checks share no bit, so
 * their order does not matter.
 *
 * A column's Z posteriors are stored over and over, so that any cyclic shift of them can be loaded
 * in one piece. A layer writes them back in the order in which it read them, and the column
 * remembers that rotation. The lanes beyond Z repeat the work of the first ones. */
#include "code/min_sum.h"
#include "code/short_lanes.h"

#define MAX_VECTORS (SSK_LDPC_PADDED_Z / SHORT_LANES)

typedef struct decoding {
    ssk_min_sum *state;
    size_t z;
    size_t rotation[SSK_LDPC_COLUMNS]; /* The bit with which each column now starts. */
} decoding;

/* A column's posteriors, from bit `shift` on. */
static inline const int16_t *shifted_column(const decoding *run, size_t column, size_t shift)
{
    const size_t rotation = run->rotation[column];
    return run->state->columns[column] + shift + (shift < rotation ? run->z : 0) - rotation;
}

static ALWAYS_INLINE void fill_columns(ssk_min_sum *state, size_t z)
{
    for (size_t column = 0; column < SSK_LDPC_COLUMNS; column++) {
        const int16_t *from = state->posteriors + column * z;
        int16_t *to = state->columns[column];
        memcpy(to, from, z * sizeof *to);
        memcpy(to + z, from, z * sizeof *to);
        store_shorts(to + 2 * z, load_shorts(from));
    }
}

static ALWAYS_INLINE bool syndrome_is_zero(const decoding *run, size_t vectors)
{
    const ssk_ldpc_graph *graph = &run->state->graph;
    for (size_t layer = 0; layer < graph->size.layers; layer++) {
        shorts parity[MAX_VECTORS] = {{0}};
        for (size_t b = graph->first_block[layer]; b < graph->first_block[layer + 1]; b++) {
            const int16_t *posteriors = shifted_column(run, graph->column[b], graph->shift[b]);
            for (size_t v = 0; v < vectors; v++) {
                parity[v] ^= load_shorts(posteriors + v * SHORT_LANES);
            }
        }
        for (size_t v = 1; v < vectors; v++) {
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

/* Turns a layer's messages into Q, for the checks from `lane` on. */
static inline check_summary gather(const int16_t *const *posteriors,
                                   int16_t (*messages)[SSK_LDPC_PADDED_Z], size_t degree,
                                   size_t lane)
{
    check_summary check = {splat_short(SSK_MIN_SUM_LIMIT), splat_short(SSK_MIN_SUM_LIMIT), {0}};
    for (size_t n = 0; n < degree; n++) {
        const shorts q = load_shorts(posteriors[n] + lane) - load_shorts(messages[n] + lane);
        const shorts magnitude = times_sign(q, q);
        store_shorts(messages[n] + lane, q);
        check.second_least = min_shorts(check.second_least, max_shorts(check.least, magnitude));
        check.least = min_shorts(check.least, magnitude);
        check.sign ^= q;
    }
    return check;
}

/* Turns Q into the new messages and posteriors. The bit that has the least |Q| gets the second
 * least, and all others get the least. */
static inline void scatter(check_summary check, int16_t *const *columns,
                           int16_t (*messages)[SSK_LDPC_PADDED_Z], size_t degree, size_t lane,
                           size_t z)
{
    const shorts to_others = times_sign(SSK_MIN_SUM_NORMALISE(check.least), check.sign | 1);
    const shorts to_least = times_sign(SSK_MIN_SUM_NORMALISE(check.second_least), check.sign | 1);
    for (size_t n = 0; n < degree; n++) {
        const shorts q = load_shorts(messages[n] + lane);
        const shorts is_least = times_sign(q, q) == check.least;
        const shorts message = times_sign(choose_shorts(is_least, to_least, to_others), q);
        int16_t *posteriors = columns[n] + lane;
        store_shorts(messages[n] + lane, message);
        store_shorts(posteriors, q + message);
        store_shorts(posteriors + z, q + message);
    }
}

static ALWAYS_INLINE void update_layer(decoding *run, size_t layer, size_t z, size_t vectors)
{
    ssk_min_sum *state = run->state;
    const size_t first = state->graph.first_block[layer];
    const size_t degree = state->graph.first_block[layer + 1] - first;
    const int16_t *posteriors[SSK_LDPC_MAX_DEGREE];
    int16_t *columns[SSK_LDPC_MAX_DEGREE];
    for (size_t n = 0; n < degree; n++) {
        const size_t column = state->graph.column[first + n];
        const size_t shift = state->graph.shift[first + n];
        posteriors[n] = shifted_column(run, column, shift);
        columns[n] = state->columns[column];
        run->rotation[column] = shift;
    }
    check_summary checks[MAX_VECTORS];
    for (size_t v = 0; v < vectors; v++) {
        checks[v] = gather(posteriors, &state->messages[first], degree, v * SHORT_LANES);
    }
    for (size_t v = 0; v < vectors; v++) {
        scatter(checks[v], columns, &state->messages[first], degree, v * SHORT_LANES, z);
    }
}

/* From the state's posteriors to its posteriors. */
static ALWAYS_INLINE void iterate(ssk_min_sum *state, unsigned iterations, size_t z)
{
    const size_t vectors = (z + SHORT_LANES - 1) / SHORT_LANES;
    const size_t layers = state->graph.size.layers;
    decoding run = {.state = state, .z = z};
    fill_columns(state, z);
    for (unsigned done = 0; done < iterations && !syndrome_is_zero(&run, vectors); done++) {
        if (done == 0) {
            memset(state->messages, 0, sizeof state->messages);
        }
        for (size_t layer = 0; layer < layers; layer++) {
            update_layer(&run, layer, z, vectors);
        }
    }
    for (size_t column = 0; column < SSK_LDPC_COLUMNS - layers; column++) {
        memcpy(state->posteriors + column * z, shifted_column(&run, column, 0),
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
