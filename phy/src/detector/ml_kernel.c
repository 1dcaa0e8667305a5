#include "detector/ml_kernel.h"

#include "detector/term_lanes.h"

/* Sets tile[output * SSK_GROUP + i] to H x, for the word x = first_word + i. A codebook of less
 * than a group repeats. */
static void fill_tile(const ssk_codebook *codebook, const float *h, uint32_t first_word,
                      float *tile)
{
    const ssk_scheme_params scheme = codebook->scheme;
    const ssk_batch channel = {.scheme = &scheme, .h = h};
    const uint32_t span = (uint32_t)scheme.span;
    for (size_t lane = 0; lane < SSK_GROUP; lane += SSK_LANES) {
        for (size_t output = 0; output < scheme.outputs; output++) {
            store_floats(tile + output * SSK_GROUP + lane, splat(0));
        }
        const uints word = count_from(first_word + lane) & (ssk_word_count(&scheme) - 1);
        for (uint32_t symbol = 0; symbol < span; symbol++) {
            float *outputs = tile + symbol * scheme.pulses * scheme.rows * SSK_GROUP + lane;
            for (size_t index = 0; index < scheme.terms; index++) {
                const ssk_term_lines table = ssk_codebook_lines(codebook, index);
                add_term(&channel, &table, word * span + symbol, splat(0), outputs);
            }
        }
    }
}

/* Tries the tile's words on every word of the batch. A constant `outputs` unrolls the inner loop,
 * and keeps y in registers. The second tile holds the first one's drift. */
static ALWAYS_INLINE void try_tile(ssk_ml_batch batch, uint32_t first_word, size_t outputs,
                                   bool drifts)
{
    const ssk_scheme_params *scheme = &batch.codebook->scheme;
    const size_t candidates = SSK_MIN(ssk_word_count(scheme), SSK_GROUP);
    const float *drift = batch.tiles + outputs * SSK_GROUP;
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const float *y = batch.y + first_output(scheme, first);
        const floats time = batch.csi.offset + to_floats(count_from(first)) * (float)scheme->span;
        floats least = first_word ? load_floats(batch.least + first) : splat(INFINITY);
        uints best = first_word ? load_uints(batch.decided + first) : (uints){0};
        uints word = (uints){0} + first_word;
        for (size_t i = 0; i < candidates; i++, word += 1) {
            floats distance = {0};
#pragma GCC unroll 8
            for (size_t at = 0; at < outputs * SSK_GROUP; at += SSK_GROUP) {
                floats difference = load_floats(y + at) - batch.tiles[at + i];
                if (drifts) {
                    difference -= time * drift[at + i];
                }
                distance = at ? distance + difference * difference : difference * difference;
            }
            best = choose_where_above(least, distance, word, best);
            least = lesser_floats(distance, least);
        }
        store_floats(batch.least + first, least);
        store_uints(batch.decided + first, best);
    }
}

static void decide(const ssk_ml_batch *batch)
{
    const ssk_codebook *codebook = batch->codebook;
    const size_t outputs = codebook->scheme.outputs;
    for (uint32_t word = 0; word < ssk_word_count(&codebook->scheme); word += SSK_GROUP) {
        fill_tile(codebook, batch->csi.h_hat, word, batch->tiles);
        if (batch->csi.slope) {
            fill_tile(codebook, batch->csi.slope, word, batch->tiles + outputs * SSK_GROUP);
            try_tile(*batch, word, outputs, true);
        } else if (outputs == 2) {
            try_tile(*batch, word, 2, false);
        } else if (outputs == 4) {
            try_tile(*batch, word, 4, false);
        } else if (outputs == 8) {
            try_tile(*batch, word, 8, false);
        } else {
            try_tile(*batch, word, outputs, false);
        }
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

const ssk_ml_kernels SSK_KERNEL(ssk_ml_steps) = {decide, min_margin};
