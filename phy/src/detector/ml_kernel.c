#include "detector/ml_kernel.h"

#include "detector/term_lanes.h"

/* The vector form of ssk_word_of. */
static inline uints words_of(const ssk_scheme_params *scheme, uints labels)
{
    uints words = labels;
    for (size_t pass = 0; scheme->gray_mask && pass < scheme->bits; pass++) {
        words = labels ^ (words >> 1 & scheme->gray_mask);
    }
    return words;
}

/* Sets tile[output * SSK_GROUP + i] to H x, for the word x with the label first_label + i. A
 * codebook of less than a group repeats. */
static void fill_tile(const ssk_codebook *codebook, const float *h, uint32_t first_label,
                      float *tile)
{
    const ssk_scheme_params scheme = codebook->scheme;
    const ssk_batch channel = {.scheme = &scheme, .h = h};
    const uint32_t span = (uint32_t)scheme.span;
    if (scheme.is_antenna_index && scheme.antennas >= SSK_GROUP) {
        for (size_t row = 0; row < scheme.rows; row++) {
            memcpy(tile + row * SSK_GROUP, h + row * scheme.antennas + first_label,
                   SSK_GROUP * sizeof *tile);
        }
        return;
    }
    for (size_t lane = 0; lane < SSK_GROUP; lane += SSK_LANES) {
        for (size_t output = 0; output < scheme.outputs; output++) {
            store_floats(tile + output * SSK_GROUP + lane, splat(0));
        }
        const uints word =
            words_of(&scheme, count_from(first_label + lane) & (ssk_word_count(&scheme) - 1));
        for (uint32_t symbol = 0; symbol < span; symbol++) {
            float *outputs = tile + symbol * scheme.pulses * scheme.rows * SSK_GROUP + lane;
            for (size_t index = 0; index < scheme.terms; index++) {
                add_term(&channel, look_up_term(codebook, index, word * span + symbol), splat(0),
                         outputs);
            }
        }
    }
}

/* |y - h_hat x|^2 for two words x of a tile, whose sums do not wait for each other. The next tile
 * holds their drift in a symbol. */
static ALWAYS_INLINE void find_two_distances(const float *y, const float *expected, size_t outputs,
                                             bool drifts, floats time, floats *distances)
{
    const float *drift = expected + outputs * SSK_GROUP;
    floats sums[2];
    UNROLL(2)
    for (size_t i = 0; i < 2; i++) {
        const floats miss = load_floats(y) - expected[i];
        const floats difference = drifts ? miss - time * drift[i] : miss;
        sums[i] = difference * difference;
    }
    UNROLL(8)
    for (size_t at = SSK_GROUP; at < outputs * SSK_GROUP; at += SSK_GROUP) {
        UNROLL(2)
        for (size_t i = 0; i < 2; i++) {
            const floats miss = load_floats(y + at) - expected[at + i];
            const floats difference = drifts ? miss - time * drift[at + i] : miss;
            sums[i] += difference * difference;
        }
    }
    distances[0] = sums[0];
    distances[1] = sums[1];
}

static inline void lower(float *least, floats distance)
{
    store_floats(least, lesser_floats(distance, load_floats(least)));
}

/* Counts the list of a tile's distances towards the soft values of the batch's words from `first`
 * on. If it is not the only tile, `least` has the least distances so far of the labels with a 0 in
 * each bit, and those with a 1 stand in the place of the soft values. */
static ALWAYS_INLINE void count_sized_tile(const ssk_received_batch *batch, size_t first,
                                           uint32_t first_label, size_t tile_bits, floats *list,
                                           float *least)
{
    const size_t bits = batch->codebook->scheme.bits;
    float *const so_far[2] = {least + first, batch->soft + first};
    UNROLL(4)
    for (size_t done = 0; done < tile_bits; done++) {
        const size_t bit = tile_bits - 1 - done;
        floats halves[2];
        fold_top_bit(list, bit, halves);
        if (tile_bits < 4 || bits == 4) {
            store_floats(so_far[1] + bit * batch->words, halves[1] - halves[0]);
        } else {
            lower(so_far[0] + bit * batch->words, halves[0]);
            lower(so_far[1] + bit * batch->words, halves[1]);
        }
    }
    for (size_t bit = tile_bits; bit < bits; bit++) {
        lower(so_far[first_label >> bit & 1] + bit * batch->words, list[0]);
    }
}

static void count_tile(const ssk_received_batch *batch, size_t first, uint32_t first_label,
                       floats *list, float *least)
{
    const size_t bits = batch->codebook->scheme.bits;
    if (bits >= 4) {
        count_sized_tile(batch, first, first_label, 4, list, least);
    } else if (bits == 3) {
        count_sized_tile(batch, first, 0, 3, list, least);
    } else if (bits == 2) {
        count_sized_tile(batch, first, 0, 2, list, least);
    } else {
        count_sized_tile(batch, first, 0, 1, list, least);
    }
}

/* Tries the tile's words on every word of the batch. For decisions, which it leaves as labels,
 * `least` has the least distances so far. A constant `outputs` unrolls the inner loop, and keeps y
 * in registers. */
static ALWAYS_INLINE void try_tile(const ssk_received_batch *shared, uint32_t first_label,
                                   size_t outputs, bool drifts, float *least)
{
    const ssk_received_batch batch = *shared;
    const ssk_scheme_params *scheme = &batch.codebook->scheme;
    const size_t labels = SSK_MIN(ssk_word_count(scheme), SSK_GROUP);
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const float *y = batch.y + first_output(scheme, first);
        const floats time = csi_time(&batch.csi, scheme, first);
        floats list[SSK_GROUP];
        if (shared->soft) {
            size_t i = 0;
            do {
                find_two_distances(y, batch.scratch + i, outputs, drifts, time, list + i);
            } while ((i += 2) < labels);
            count_tile(shared, first, first_label, list, least);
            continue;
        }
        floats nearest = first_label ? load_floats(least + first) : splat(INFINITY);
        uints best = first_label ? load_uints(batch.decided + first) : (uints){0};
        uints label = (uints){0} + first_label;
        for (size_t i = 0; i < labels; i += 2, label += 2) {
            floats two[2];
            find_two_distances(y, batch.scratch + i, outputs, drifts, time, two);
            best = choose_where_above(nearest, two[0], label, best);
            nearest = lesser_floats(two[0], nearest);
            best = choose_where_above(nearest, two[1], label + 1, best);
            nearest = lesser_floats(two[1], nearest);
        }
        store_floats(least + first, nearest);
        store_uints(batch.decided + first, best);
    }
}

static void search(const ssk_received_batch *batch)
{
    const ssk_codebook *codebook = batch->codebook;
    const size_t outputs = codebook->scheme.outputs;
    const bool has_many_tiles = ssk_word_count(&codebook->scheme) > SSK_GROUP;
    const size_t soft_values =
        batch->soft && has_many_tiles ? codebook->scheme.bits * batch->words : 0;
    float *least = batch->scratch + SSK_ML_TILES * SSK_GROUP * outputs;
    for (size_t at = 0; at < soft_values; at += SSK_LANES) {
        store_floats(least + at, splat(INFINITY));
        store_floats(batch->soft + at, splat(INFINITY));
    }
    for (uint32_t label = 0; label < ssk_word_count(&codebook->scheme); label += SSK_GROUP) {
        fill_tile(codebook, batch->csi.h_hat, label, batch->scratch);
        if (batch->csi.slope) {
            fill_tile(codebook, batch->csi.slope, label, batch->scratch + outputs * SSK_GROUP);
            try_tile(batch, label, outputs, true, least);
        } else if (outputs == 2) {
            try_tile(batch, label, 2, false, least);
        } else if (outputs == 4) {
            try_tile(batch, label, 4, false, least);
        } else if (outputs == 8) {
            try_tile(batch, label, 8, false, least);
        } else {
            try_tile(batch, label, outputs, false, least);
        }
    }
    for (size_t at = 0; at < soft_values; at += SSK_LANES) {
        store_floats(batch->soft + at, load_floats(batch->soft + at) - load_floats(least + at));
    }
    for (size_t at = 0; !batch->soft && codebook->scheme.gray_mask && at < batch->words;
         at += SSK_LANES) {
        store_uints(batch->decided + at,
                    words_of(&codebook->scheme, load_uints(batch->decided + at)));
    }
}

/* The squared margins of the words in some lanes against one competitor, or 0 where it wins.
 * The tiles hold H x, h_hat x and h_hat x'. */
static inline floats squared_margins(const float *received, const float *expected,
                                     const float *competing, size_t outputs)
{
    floats gap = {0};
    floats d_squared = {0};
    for (size_t at = 0; at < outputs * SSK_GROUP; at += SSK_GROUP) {
        const floats own = load_floats(expected + at);
        const floats d = competing[at] - own;
        gap += d * (own - load_floats(received + at) + 0.5F * d);
        d_squared += d * d;
    }
    return choose_floats(gap > 0, gap * (gap / d_squared), splat(0));
}

static float min_margin(const ssk_codebook *codebook, const float *h, const float *h_hat,
                        float *tiles)
{
    const size_t outputs = codebook->scheme.outputs;
    const uint32_t words = ssk_word_count(&codebook->scheme);
    float *received = tiles;
    float *expected = received + outputs * SSK_GROUP;
    float *competing = expected + outputs * SSK_GROUP;
    floats least = splat(INFINITY);
    for (uint32_t first = 0; first < words; first += SSK_GROUP) {
        fill_tile(codebook, h, first, received);
        fill_tile(codebook, h_hat, first, expected);
        for (uint32_t competitor = 0; competitor < words; competitor++) {
            if (competitor % SSK_GROUP == 0) {
                fill_tile(codebook, h_hat, competitor, competing);
            }
            for (size_t lane = 0; lane < SSK_GROUP; lane += SSK_LANES) {
                const floats squared = squared_margins(received + lane, expected + lane,
                                                       competing + competitor % SSK_GROUP, outputs);
                const ints is_itself = (count_from(first + lane) & (words - 1)) == competitor;
                least = choose_floats(is_itself, least, lesser_floats(squared, least));
            }
        }
    }
    return sqrtf(least_lane(least));
}

const ssk_ml_kernels SSK_KERNEL(ssk_ml_steps) = {search, min_margin};
