/* The vector forms of the detector in ../ssk.c. */
#include "schemes/kernels/batch_lanes.h"

SSK_DECLARE_KERNELS(ssk_batch_kernel, ssk_decide_ssk);

/* The antenna whose estimate is nearest to y. */
static ALWAYS_INLINE uints nearest_of_many(const ssk_batch_csi *csi, floats time, size_t nt,
                                           size_t rows, const floats *y)
{
    ints least = {0};
    uints best = {0};
    /* Two antennas at a time, whose sums do not wait for each other. */
    for (uint32_t t = 0; t < nt; t += 2) {
        floats distance[2] = {{0}, {0}};
        for (size_t row = 0; row < rows; row++) {
            const floats even = y[row] - estimate_at(csi, row * nt + t, time);
            const floats odd = y[row] - estimate_at(csi, row * nt + t + 1, time);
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

#define ROWS_4X2 4

/* The plane halfway between two antennas' estimates. Beyond it, the second is nearer. */
typedef struct boundary {
    floats line[ROWS_4X2];
    floats level;
} boundary;

static ALWAYS_INLINE boundary boundary_between(const float *h_hat, uints first, uints second)
{
    boundary plane = {0};
    for (size_t row = 0; row < ROWS_4X2; row++) {
        const floats from = look_up(h_hat + 4 * row, 4, first);
        const floats to = look_up(h_hat + 4 * row, 4, second);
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
static ALWAYS_INLINE floats margin_to(const boundary *plane, const float *h, uints sent)
{
    floats signal[ROWS_4X2];
    for (size_t row = 0; row < ROWS_4X2; row++) {
        signal[row] = look_up(h + 4 * row, 4, sent);
    }
    return plane->level - along(plane->line, signal);
}

static ALWAYS_INLINE floats noise_along(const floats *line, const float *noise)
{
    floats values[ROWS_4X2];
    for (size_t row = 0; row < ROWS_4X2; row++) {
        values[row] = load_floats(noise + row * SSK_GROUP);
    }
    return along(line, values);
}

/* The default radio has four antennas and two receivers. Two semi-finals and a final find its
 * nearest h_hat with half the arithmetic of four distances. Each is linear in signal and noise,
 * so the signal's part is worked out once. */
static void detect_ssk_4x2(const ssk_batch *shared)
{
    const ssk_scheme_params scheme = {
        .antennas = 4, .rows = ROWS_4X2, .span = 1, .outputs = ROWS_4X2};
    ssk_batch batch = *shared;
    batch.scheme = &scheme;
    const uints none = {0};
    const uints lane = count_from(0);
    boundary low = boundary_between(batch.csi.h_hat, none, none + 1);
    boundary high = boundary_between(batch.csi.h_hat, none + 2, none + 3);
    /* Lane i holds the final that follows if bits 0 and 1 of i tell the semi-finals' results. */
    boundary finals = boundary_between(batch.csi.h_hat, lane & 1, 2 + (lane >> 1 & 1));
    const floats low_margins = margin_to(&low, batch.h, lane & 3);
    const floats high_margins = margin_to(&high, batch.h, lane & 3);
    float final_margins[16]; /* Four for each word. */
    for (size_t at = 0; at < 16; at += SSK_LANES) {
        store_floats(final_margins + at, margin_to(&finals, batch.h, count_from(at) >> 2));
    }
    for (size_t row = 0; row < ROWS_4X2; row++) {
        low.line[row] *= batch.deviation[row];
        high.line[row] *= batch.deviation[row];
        finals.line[row] *= batch.deviation[row];
    }
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const word_lanes at = word_lanes_at(&batch, first);
        const uints one = choose_where_above(noise_along(low.line, at.noise),
                                             pick_of_four(low_margins, at.sent), none + 1, none);
        store_uints(batch.decided + first,
                    choose_where_above(noise_along(high.line, at.noise),
                                       pick_of_four(high_margins, at.sent), one | 2, one));
    }
    /* As a pass of their own, the finals do not wait for the semi-finals. */
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const word_lanes at = word_lanes_at(&batch, first);
        const uints final = load_uints(batch.decided + first);
        floats line[ROWS_4X2];
        for (size_t row = 0; row < ROWS_4X2; row++) {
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
    const size_t nt = batch.scheme->antennas;
    const ssk_scheme_params scheme = {.antennas = nt, .rows = rows, .span = 1, .outputs = rows};
    batch.scheme = &scheme;
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const word_lanes at = word_lanes_at(&batch, first);
        floats y[2 * SSK_MAX_NR];
        UNROLL(4)
        for (size_t row = 0; row < rows; row++) {
            y[row] = path_gain(&batch, row, at.sent, at.time) + noise_at(&batch, &at, row, row);
        }
        store_uints(batch.decided + first,
                    nearest_of_many(&batch.csi, csi_time(&batch.csi, &scheme, first), nt, rows, y));
    }
}

/* With few receivers, loops of known length unroll, and the outputs stay in registers. */
void SSK_KERNEL(ssk_decide_ssk)(const ssk_batch *batch)
{
    const size_t rows = batch->scheme->rows;
    if (batch->csi.slope) {
        detect_ssk_sized(*batch, rows);
    } else if (rows == ROWS_4X2 && batch->scheme->antennas == 4 && !batch->slope) {
        detect_ssk_4x2(batch);
    } else if (rows == 2) {
        detect_ssk_sized(under_still_estimate(*batch), 2);
    } else if (rows == 4) {
        detect_ssk_sized(under_still_estimate(*batch), 4);
    } else if (rows == 8) {
        detect_ssk_sized(under_still_estimate(*batch), 8);
    } else {
        detect_ssk_sized(under_still_estimate(*batch), rows);
    }
}
