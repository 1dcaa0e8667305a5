#include "schemes/kernel.h"

#include "lanes.h"
#include "schemes/grid.h"

/* The words in the lanes, from `first` on. */
typedef struct lanes {
    uints sent;
    floats time;
    const float *noise;
} lanes;

static inline lanes lanes_at(const ssk_batch *batch, size_t first)
{
    const size_t lane = first % SSK_GROUP;
    const floats word = to_floats(count_from(first));
    return (lanes){load_uints(batch->sent + first),
                   batch->offset + word * (float)batch->shape->span,
                   batch->noise + (first - lane) * batch->shape->outputs + lane};
}

static inline floats noise_at(const ssk_batch *batch, const lanes *at, size_t output, size_t row)
{
    return load_floats(at->noise + output * SSK_GROUP) * batch->deviation[row];
}

/* The channel from the antenna that each lane's word names. */
static inline floats keyed_gain(const ssk_batch *batch, const lanes *at, size_t row)
{
    const size_t nt = batch->shape->antennas;
    const floats gain = look_up(batch->channel + row * nt, nt, at->sent);
    return batch->slope ? gain + at->time * look_up(batch->slope + row * nt, nt, at->sent) : gain;
}

static inline floats gain_at(const ssk_batch *batch, size_t index, floats time)
{
    const floats gain = splat(batch->channel[index]);
    return batch->slope ? gain + time * batch->slope[index] : gain;
}

static ALWAYS_INLINE uints nearest_of_many(const float *estimate, size_t nt, size_t rows,
                                           const floats *y)
{
    ints least = {0};
    uints best = {0};
    /* Two antennas at a time, whose sums do not wait for each other. */
    for (uint32_t t = 0; t < nt; t += 2) {
        floats distance[2] = {{0}, {0}};
        for (size_t row = 0; row < rows; row++) {
            const floats even = y[row] - estimate[row * nt + t];
            const floats odd = y[row] - estimate[row * nt + t + 1];
            distance[0] = row ? distance[0] + even * even : even * even;
            distance[1] = row ? distance[1] + odd * odd : odd * odd;
        }
        /* Distances order as their bits do, and comparing those leaves the adders free. */
        for (uint32_t i = 0; i < 2; i++) {
            const ints bits = (ints)distance[i];
            best = t + i ? choose_where_less(bits, least, (uints){0} + t + i, best) : best;
            least = t + i ? lesser(bits, least) : bits;
        }
    }
    return best;
}

#define BORDER_ROWS 4

/* The plane halfway between two antennas' estimates. Beyond it, the second is nearer. */
typedef struct border {
    floats line[BORDER_ROWS];
    floats level;
} border;

static ALWAYS_INLINE border border_between(const float *estimate, uints first, uints second)
{
    border plane = {0};
    for (size_t row = 0; row < BORDER_ROWS; row++) {
        const floats from = look_up(estimate + 4 * row, 4, first);
        const floats to = look_up(estimate + 4 * row, 4, second);
        plane.line[row] = to - from;
        plane.level += plane.line[row] * (to + from);
    }
    plane.level *= 0.5F;
    return plane;
}

static ALWAYS_INLINE floats along(const floats *line, const floats *y)
{
    return (line[0] * y[0] + line[1] * y[1]) + (line[2] * y[2] + line[3] * y[3]);
}

/* What the noise must add along the line to carry each lane's word beyond the plane. */
static ALWAYS_INLINE floats margin_to(const border *plane, const float *channel, uints sent)
{
    floats signal[BORDER_ROWS];
    for (size_t row = 0; row < BORDER_ROWS; row++) {
        signal[row] = look_up(channel + 4 * row, 4, sent);
    }
    return plane->level - along(plane->line, signal);
}

static ALWAYS_INLINE floats noise_along(const floats *line, const float *noise)
{
    floats values[BORDER_ROWS];
    for (size_t row = 0; row < BORDER_ROWS; row++) {
        values[row] = load_floats(noise + row * SSK_GROUP);
    }
    return along(line, values);
}

/* The default radio has four antennas and two receivers. Two semi-finals and a final find its
 * nearest estimate with half the arithmetic of four distances. Each is linear in signal and noise,
 * so the signal's part is worked out once. */
static void detect_ssk_4x2(const ssk_batch *shared)
{
    const ssk_shape shape = {.antennas = 4, .rows = BORDER_ROWS, .span = 1, .outputs = BORDER_ROWS};
    ssk_batch batch = *shared;
    batch.shape = &shape;
    const uints none = {0};
    const uints lane = count_from(0);
    border low = border_between(batch.estimate, none, none + 1);
    border high = border_between(batch.estimate, none + 2, none + 3);
    /* Lane i holds the final that follows if bits 0 and 1 of i tell the semi-finals' results. */
    border finals = border_between(batch.estimate, lane & 1, 2 + (lane >> 1 & 1));
    const floats low_margins = margin_to(&low, batch.channel, lane & 3);
    const floats high_margins = margin_to(&high, batch.channel, lane & 3);
    float final_margins[16]; /* Four for each word. */
    for (size_t at = 0; at < 16; at += SSK_LANES) {
        store_floats(final_margins + at, margin_to(&finals, batch.channel, count_from(at) >> 2));
    }
    for (size_t row = 0; row < BORDER_ROWS; row++) {
        low.line[row] *= batch.deviation[row];
        high.line[row] *= batch.deviation[row];
        finals.line[row] *= batch.deviation[row];
    }
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const lanes at = lanes_at(&batch, first);
        const uints one = choose_where_above(noise_along(low.line, at.noise),
                                             pick_of_four(low_margins, at.sent), none + 1, none);
        store_uints(batch.decided + first,
                    choose_where_above(noise_along(high.line, at.noise),
                                       pick_of_four(high_margins, at.sent), one | 2, one));
    }
    /* As a pass of their own, the finals do not wait for the semi-finals. */
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const lanes at = lanes_at(&batch, first);
        const uints final = load_uints(batch.decided + first);
        floats line[BORDER_ROWS];
        for (size_t row = 0; row < BORDER_ROWS; row++) {
            line[row] = pick_of_four(finals.line[row], final);
        }
        store_uints(batch.decided + first,
                    choose_where_above(noise_along(line, at.noise),
                                       look_up(final_margins, 16, at.sent << 2 | final),
                                       final >> 1 | 2, final & 1));
    }
}

static ALWAYS_INLINE void detect_ssk_sized(ssk_batch batch, size_t rows)
{
    /* A copy, which no store can change, so that the compiler knows its sizes. */
    const size_t nt = batch.shape->antennas;
    const ssk_shape shape = {.antennas = nt, .rows = rows, .span = 1, .outputs = rows};
    batch.shape = &shape;
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const lanes at = lanes_at(&batch, first);
        floats y[2 * SSK_MAX_NR];
#pragma GCC unroll 4
        for (size_t row = 0; row < rows; row++) {
            y[row] = keyed_gain(&batch, &at, row) + noise_at(&batch, &at, row, row);
        }
        store_uints(batch.decided + first, nearest_of_many(batch.estimate, nt, rows, y));
    }
}

/* With few receivers, loops of known length unroll, and the outputs stay in registers. */
static void detect_ssk(const ssk_batch *batch)
{
    const size_t rows = batch->shape->rows;
    if (rows == BORDER_ROWS && batch->shape->antennas == 4 && !batch->slope) {
        detect_ssk_4x2(batch);
    } else if (rows == 2) {
        detect_ssk_sized(*batch, 2);
    } else if (rows == 4) {
        detect_ssk_sized(*batch, 4);
    } else if (rows == 8) {
        detect_ssk_sized(*batch, 8);
    } else {
        detect_ssk_sized(*batch, rows);
    }
}

static void detect_tosd(const ssk_batch *shared)
{
    const ssk_batch batch = *shared;
    const size_t nt = batch.shape->antennas;
    const size_t rows = batch.shape->rows;
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const lanes at = lanes_at(&batch, first);
        floats gain[2 * SSK_MAX_NR];
        for (size_t row = 0; row < rows; row++) {
            gain[row] = keyed_gain(&batch, &at, row);
        }
        floats most = splat(-INFINITY);
        uints best = {0};
        for (uint32_t t = 0; t < nt; t++) {
            floats metric = {0};
            for (size_t row = 0; row < rows; row++) {
                const float g = batch.estimate[row * nt + t];
                const floats y = choose_floats(at.sent == t, gain[row], splat(0)) +
                                 noise_at(&batch, &at, t * rows + row, row);
                metric += g * (y - g / 2);
            }
            best = choose_where_above(metric, most, (uints){0} + t, best);
            most = choose_floats(metric > most, metric, most);
        }
        store_uints(batch.decided + first, best);
    }
}

static inline floats amplitude(const ssk_shape *shape, uints word, size_t axis)
{
    const uint32_t top = ssk_grid_levels(shape, axis) - 1;
    const floats level = to_floats((word >> ssk_grid_shift(shape, axis)) & top);
    return (level + level - (float)top) * shape->grid.half_gap;
}

static inline uints slice(const ssk_shape *shape, floats scaled, size_t axis)
{
    const float levels = (float)ssk_grid_levels(shape, axis);
    const floats place = scaled + levels / 2;
    const floats capped = choose_floats(place < levels - 1, place, splat(levels - 1));
    return to_uints(choose_floats(place > 0, capped, splat(0))) << ssk_grid_shift(shape, axis);
}

/* What turns a combiner's output into steps of the grid. */
static float grid_scale(const ssk_batch *batch)
{
    float energy = 0;
    for (size_t i = 0; i < batch->shape->rows * batch->shape->antennas; i++) {
        energy += batch->estimate[i] * batch->estimate[i];
    }
    return 1 / (2 * batch->shape->grid.half_gap * energy);
}

static void detect_qam(const ssk_batch *shared)
{
    const ssk_batch batch = *shared;
    const ssk_shape shape = *batch.shape;
    const float scale = grid_scale(&batch);
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const lanes at = lanes_at(&batch, first);
        const floats s[2] = {amplitude(&shape, at.sent, 0), amplitude(&shape, at.sent, 1)};
        floats z[2] = {{0}, {0}};
        for (size_t row = 0; row < shape.rows; row += 2) {
            const floats h[2] = {gain_at(&batch, row, at.time), gain_at(&batch, row + 1, at.time)};
            const floats re = h[0] * s[0] - h[1] * s[1] + noise_at(&batch, &at, row, row);
            const floats im = h[0] * s[1] + h[1] * s[0] + noise_at(&batch, &at, row + 1, row);
            const float *g = batch.estimate + row;
            z[0] += g[0] * re + g[1] * im;
            z[1] += g[0] * im - g[1] * re;
        }
        store_uints(batch.decided + first,
                    slice(&shape, z[0] * scale, 0) | slice(&shape, z[1] * scale, 1));
    }
}

/* What one receive antenna gets in one symbol, when the two antennas send x[0..1] and x[2..3]. */
static inline void receive_pair(const ssk_batch *batch, const lanes *at, size_t symbol, size_t row,
                                const floats *x, floats *y)
{
    floats h[4]; /* Re h1, Re h2, Im h1, Im h2. */
    for (size_t i = 0; i < 4; i++) {
        h[i] = gain_at(batch, 2 * row + i, at->time + (float)symbol);
    }
    const size_t output = symbol * batch->shape->rows + row;
    y[0] = h[0] * x[0] - h[2] * x[1] + h[1] * x[2] - h[3] * x[3] + noise_at(batch, at, output, row);
    y[1] = h[0] * x[1] + h[2] * x[0] + h[1] * x[3] + h[3] * x[2] +
           noise_at(batch, at, output + 1, row);
}

static void detect_alamouti(const ssk_batch *shared)
{
    const ssk_batch batch = *shared;
    const ssk_shape shape = *batch.shape;
    const float scale = grid_scale(&batch);
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const lanes at = lanes_at(&batch, first);
        floats s[4];
        for (size_t axis = 0; axis < 4; axis++) {
            s[axis] = amplitude(&shape, at.sent, axis);
        }
        const floats turned[4] = {-s[2], s[3], s[0], -s[1]};
        floats z[4] = {{0}, {0}, {0}, {0}};
        for (size_t row = 0; row < shape.rows; row += 2) {
            floats y[4];
            receive_pair(&batch, &at, 0, row, s, y);
            receive_pair(&batch, &at, 1, row, turned, y + 2);
            const float *g = batch.estimate + 2 * row;
            z[0] += g[0] * y[0] + g[2] * y[1] + g[1] * y[2] + g[3] * y[3];
            z[1] += g[0] * y[1] - g[2] * y[0] + g[3] * y[2] - g[1] * y[3];
            z[2] += g[1] * y[0] + g[3] * y[1] - g[0] * y[2] - g[2] * y[3];
            z[3] += g[1] * y[1] - g[3] * y[0] - g[2] * y[2] + g[0] * y[3];
        }
        uints word = {0};
        for (size_t axis = 0; axis < 4; axis++) {
            word |= slice(&shape, z[axis] * scale, axis);
        }
        store_uints(batch.decided + first, word);
    }
}

/* Of 16 bits. */
static inline uints count_ones(uints bits)
{
    bits -= bits >> 1 & 0x5555;
    bits = (bits & 0x3333) + (bits >> 2 & 0x3333);
    bits = (bits + (bits >> 4)) & 0x0f0f;
    return (bits + (bits >> 8)) & 0x1f;
}

static inline uints wrong_words(const ssk_batch *batch, size_t first)
{
    return load_uints(batch->sent + first) ^ load_uints(batch->decided + first);
}

static size_t count_wrong_bits(const ssk_batch *batch)
{
    /* Most batches have none. Looking from both ends at once halves the wait to learn that. */
    uints front = {0};
    uints back = {0};
    for (size_t at = 0; 2 * at < batch->words; at += SSK_LANES) {
        front |= wrong_words(batch, at);
        back |= wrong_words(batch, batch->words - SSK_LANES - at);
    }
    if (all_zero(front | back)) {
        return 0;
    }
    uints counts = {0};
    for (size_t at = 0; at < batch->words; at += SSK_LANES) {
        const uints wrong = wrong_words(batch, at);
        counts += count_ones(wrong ^ (wrong >> 1 & batch->shape->gray_mask));
    }
    uint32_t count = 0;
    for (int lane = 0; lane < SSK_LANES; lane++) {
        count += counts[lane];
    }
    return count;
}

#if SSK_LANES == 16
const ssk_scheme_kernels ssk_scheme_kernels_avx512 =
#elif SSK_LANES == 8
const ssk_scheme_kernels ssk_scheme_kernels_avx2 =
#else
const ssk_scheme_kernels ssk_scheme_kernels_scalar =
#endif
    {{NULL, detect_ssk, detect_tosd, detect_qam, detect_alamouti}, count_wrong_bits};
