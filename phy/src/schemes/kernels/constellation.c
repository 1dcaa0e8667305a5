/* The detectors of ../qam.c and ../alamouti.c, which combine and then slice each axis, and their
 * soft values. The span, 1 or 2, tells the two apart, and is also their number of antennas. */
#include "mapper/constellation.h"
#include "schemes/kernels/batch_lanes.h"

static inline floats level_of(const ssk_scheme_params *scheme, uints word, size_t axis)
{
    return to_floats((word >> ssk_constellation_shift(scheme, axis)) &
                     (ssk_constellation_levels(scheme, axis) - 1));
}

static inline floats amplitude(const ssk_scheme_params *scheme, floats level, size_t axis)
{
    const float top = (float)(ssk_constellation_levels(scheme, axis) - 1);
    return (level + level - top) * scheme->constellation.half_distance;
}

static inline uints slice(const ssk_scheme_params *scheme, floats scaled, size_t axis)
{
    const float levels = (float)ssk_constellation_levels(scheme, axis);
    const floats place = lesser_floats(scaled + levels / 2, splat(levels - 1));
    return to_uints(greater_floats(place, splat(0))) << ssk_constellation_shift(scheme, axis);
}

/* What one receive antenna gets in one symbol, when the antennas send x[0..1] and x[2..3]. */
static ALWAYS_INLINE void receive(const ssk_batch *batch, const word_lanes *at, size_t span,
                                  size_t symbol, size_t row, const floats *x, floats *y)
{
    floats h[4]; /* The real parts from each antenna, and then the imaginary parts. */
    UNROLL(4)
    for (size_t i = 0; i < 2 * span; i++) {
        h[i] = splat(batch->h[span * row + i]);
        if (batch->slope) {
            h[i] += (at->time + (float)symbol) * batch->slope[span * row + i];
        }
    }
    y[0] = h[0] * x[0] - h[span] * x[1];
    y[1] = h[0] * x[1] + h[span] * x[0];
    if (span == 2) {
        y[0] = y[0] + h[1] * x[2] - h[3] * x[3];
        y[1] = y[1] + h[1] * x[3] + h[3] * x[2];
    }
    const size_t output = symbol * batch->scheme->rows + row;
    y[0] += noise_at(batch, at, output, row);
    y[1] += noise_at(batch, at, output + 1, row);
}

/* Adds one receive antenna's part to the combiner's outputs z, one for each axis. */
static ALWAYS_INLINE void combine(size_t span, const floats *g, const floats *y, floats *z)
{
    if (span == 1) {
        z[0] += g[0] * y[0] + g[1] * y[1];
        z[1] += g[0] * y[1] - g[1] * y[0];
        return;
    }
    z[0] += g[0] * y[0] + g[2] * y[1] + g[1] * y[2] + g[3] * y[3];
    z[1] += g[0] * y[1] - g[2] * y[0] + g[3] * y[2] - g[1] * y[3];
    z[2] += g[1] * y[0] + g[3] * y[1] - g[0] * y[2] - g[2] * y[3];
    z[3] += g[1] * y[1] - g[3] * y[0] - g[2] * y[2] + g[0] * y[3];
}

/* |h_hat|^2, over all paths. */
static inline floats estimated_energy(const ssk_batch_csi *csi, size_t paths, floats time)
{
    floats energy = {0};
    for (size_t i = 0; i < paths; i++) {
        energy += estimate_at(csi, i, time) * estimate_at(csi, i, time);
    }
    return energy;
}

static ALWAYS_INLINE void decide(ssk_batch batch, size_t span)
{
    ssk_scheme_params scheme = *batch.scheme;
    scheme.span = span;
    batch.scheme = &scheme;
    floats scale = {0}; /* Turns the combiner's outputs into steps of the constellation. */
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const floats time = csi_time(&batch.csi, &scheme, first);
        if (first == 0 || batch.csi.slope) {
            scale = 1 / (2 * scheme.constellation.half_distance *
                         estimated_energy(&batch.csi, scheme.rows * span, time));
        }
        const word_lanes at = word_lanes_at(&batch, first);
        floats s[4];
        floats z[4] = {{0}, {0}, {0}, {0}};
        UNROLL(4)
        for (size_t axis = 0; axis < 2 * span; axis++) {
            s[axis] = amplitude(&scheme, level_of(&scheme, at.sent, axis), axis);
        }
        for (size_t row = 0; row < scheme.rows; row += 2) {
            floats y[4];
            floats g[4];
            receive(&batch, &at, span, 0, row, s, y);
            if (span == 2) {
                receive(&batch, &at, span, 1, row, (floats[]){-s[2], s[3], s[0], -s[1]}, y + 2);
            }
            UNROLL(4)
            for (size_t i = 0; i < 2 * span; i++) {
                g[i] = estimate_at(&batch.csi, span * row + i, time);
            }
            combine(span, g, y, z);
        }
        uints word = {0};
        UNROLL(4)
        for (size_t axis = 0; axis < 2 * span; axis++) {
            word |= slice(&scheme, z[axis] * scale, axis);
        }
        store_uints(batch.decided + first, word);
    }
}

/* Projection leaves QAM one antenna. Under a steady channel the combiner's output, in steps of the
 * constellation, is then a linear function of the two levels and the noise. */
static void decide_at_one_antenna(ssk_batch batch)
{
    const ssk_scheme_params scheme = {
        .span = 1, .outputs = 2, .constellation = batch.scheme->constellation};
    const float *h = batch.h;
    const float *h_hat = batch.csi.h_hat;
    const float step = 2 * scheme.constellation.half_distance;
    const float scale = 1 / (step * (h_hat[0] * h_hat[0] + h_hat[1] * h_hat[1]));
    const floats g[2] = {splat(scale * h_hat[0]), splat(scale * h_hat[1])};
    const floats gain[2] = {g[0] * h[0] + g[1] * h[1], g[0] * h[1] - g[1] * h[0]};
    const floats lowest[2] = {amplitude(&scheme, splat(0), 0), amplitude(&scheme, splat(0), 1)};
    const floats start[2] = {gain[0] * lowest[0] - gain[1] * lowest[1],
                             gain[1] * lowest[0] + gain[0] * lowest[1]};
    const floats weights[2][4] = {
        {step * gain[0], -step * gain[1], g[0] * batch.deviation[0], g[1] * batch.deviation[1]},
        {step * gain[1], step * gain[0], -g[1] * batch.deviation[0], g[0] * batch.deviation[1]}};
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const uints sent = load_uints(batch.sent + first);
        const float *noise = batch.noise + first_output(&scheme, first);
        const floats inputs[4] = {level_of(&scheme, sent, 0), level_of(&scheme, sent, 1),
                                  load_floats(noise), load_floats(noise + SSK_GROUP)};
        floats z[2] = {start[0], start[1]};
        UNROLL(8)
        for (size_t i = 0; i < 8; i++) {
            z[i % 2] = multiply_add(weights[i % 2][i / 2], inputs[i / 2], z[i % 2]);
        }
        store_uints(batch.decided + first, slice(&scheme, z[0], 0) | slice(&scheme, z[1], 1));
    }
}

void SSK_KERNEL(ssk_decide_constellation)(const ssk_batch *batch)
{
    if (batch->scheme->outputs == 2 && !batch->slope && !batch->csi.slope) {
        decide_at_one_antenna(*batch);
    } else if (batch->scheme->span == 1) {
        decide(*batch, 1);
    } else {
        decide(*batch, 2);
    }
}

/* The soft values of one axis's bits, from the combiner's output z. Its amplitude a adds
 * a (energy a - 2 z) to |y - h_hat x|^2, whatever the other axes hold. */
static ALWAYS_INLINE void store_sized_axis(const ssk_received_batch *batch, size_t first,
                                           size_t axis, size_t bits, floats z, floats energy)
{
    const ssk_scheme_params *scheme = &batch->codebook->scheme;
    const uint32_t shift = ssk_constellation_shift(scheme, axis);
    const uint32_t levels = 1U << bits;
    const uint32_t gray_mask = scheme->gray_mask >> shift;
    floats list[SSK_GROUP];
    UNROLL(16)
    for (uint32_t level = 0; level < levels; level++) {
        const float a =
            ((float)(2 * level + 1) - (float)levels) * scheme->constellation.half_distance;
        list[level ^ (level >> 1 & gray_mask)] = a * (energy * a - (z + z));
    }
    UNROLL(4)
    for (size_t done = 0; done < bits; done++) {
        const size_t bit = bits - 1 - done;
        floats least[2];
        fold_top_bit(list, bit, least);
        store_floats(batch->soft + (shift + bit) * batch->words + first, least[1] - least[0]);
    }
}

/* An axis has up to four bits, and each count gets loops of known length. */
static inline void store_soft_axis(const ssk_received_batch *batch, size_t first, size_t axis,
                                   floats z, floats energy)
{
    const size_t bits = batch->codebook->scheme.constellation.bits[axis % 2];
    if (bits == 1) {
        store_sized_axis(batch, first, axis, 1, z, energy);
    } else if (bits == 2) {
        store_sized_axis(batch, first, axis, 2, z, energy);
    } else if (bits == 3) {
        store_sized_axis(batch, first, axis, 3, z, energy);
    } else if (bits == 4) {
        store_sized_axis(batch, first, axis, 4, z, energy);
    }
}

static ALWAYS_INLINE void find_soft_values(const ssk_received_batch *batch, size_t span)
{
    const ssk_scheme_params *scheme = &batch->codebook->scheme;
    for (size_t first = 0; first < batch->words; first += SSK_LANES) {
        const float *outputs = batch->y + first_output(scheme, first);
        const floats time = csi_time(&batch->csi, scheme, first);
        floats energy = {0};
        floats z[4] = {{0}, {0}, {0}, {0}};
        for (size_t row = 0; row < scheme->rows; row += 2) {
            floats y[4];
            floats g[4];
            UNROLL(4)
            for (size_t i = 0; i < 2 * span; i++) {
                y[i] = load_floats(outputs + (i / 2 * scheme->rows + row + i % 2) * SSK_GROUP);
                g[i] = estimate_at(&batch->csi, span * row + i, time);
                energy += g[i] * g[i];
            }
            combine(span, g, y, z);
        }
        for (size_t axis = 0; axis < 2 * span; axis++) {
            store_soft_axis(batch, first, axis, z[axis], energy);
        }
    }
}

void SSK_KERNEL(ssk_soft_constellation)(const ssk_received_batch *batch)
{
    batch->codebook->scheme.span == 1 ? find_soft_values(batch, 1) : find_soft_values(batch, 2);
}
