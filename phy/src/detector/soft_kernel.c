/* The vector form of ssk_codebook_receive, and the quantiser. */
#include "detector/soft_kernel.h"

#include "detector/term_lanes.h"

typedef ssk_soft soft_values __attribute__((vector_size(SSK_LANES * sizeof(ssk_soft))));

/* It takes copies, which the stores cannot change. */
static ALWAYS_INLINE void send_sized(ssk_batch batch, const ssk_codebook *codebook,
                                     ssk_scheme_params scheme, float *y)
{
    batch.scheme = &scheme;
    const uint32_t span = (uint32_t)scheme.span;
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const size_t start = first_output(&scheme, first);
        for (size_t filter = 0, at = start; filter < span * scheme.pulses; filter++) {
            for (size_t row = 0; row < scheme.rows; row++, at += SSK_GROUP) {
                store_floats(y + at, load_floats(batch.noise + at) * batch.deviation[row]);
            }
        }
        for (uint32_t symbol = 0; symbol < span; symbol++) {
            const uints entry = load_uints(batch.sent + first) * span + symbol;
            const floats time = batch.offset + to_floats(count_from(first) * span + symbol);
            float *outputs = y + start + symbol * scheme.pulses * scheme.rows * SSK_GROUP;
            for (size_t index = 0; index < scheme.terms; index++) {
                add_term(&batch, look_up_term(codebook, index, entry), time, outputs);
            }
        }
    }
}

/* y = h_q + deviation * noise, for the antenna q. */
static ALWAYS_INLINE void send_antenna_index(ssk_batch batch, size_t nt, size_t rows, float *y)
{
    const ssk_scheme_params scheme = {.antennas = nt, .rows = rows, .outputs = rows};
    batch.scheme = &scheme;
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const uints antenna = load_uints(batch.sent + first);
        const floats time = batch.offset + to_floats(count_from(first));
        for (size_t row = 0, at = first_output(&scheme, first); row < rows;
             row++, at += SSK_GROUP) {
            store_floats(y + at, load_floats(batch.noise + at) * batch.deviation[row] +
                                     path_gain(&batch, row, antenna, time));
        }
    }
}

/* Most words are one symbol on one pulse, and many are one term. Told so, the compiler drops two or
 * three loops. */
static void send(const ssk_batch *batch, const ssk_codebook *codebook, float *y)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    ssk_scheme_params vector = {.antennas = scheme->antennas,
                                .rows = scheme->rows,
                                .outputs = scheme->rows,
                                .terms = 1,
                                .span = 1,
                                .pulses = 1};
    if (scheme->is_antenna_index && scheme->antennas <= 8 && scheme->rows == 4 && !batch->slope) {
        ssk_batch still = *batch;
        still.slope = NULL;
        send_antenna_index(still, scheme->antennas, 4, y);
    } else if (scheme->is_antenna_index) {
        send_antenna_index(*batch, scheme->antennas, scheme->rows, y);
    } else if (scheme->span > 1 || scheme->pulses > 1) {
        send_sized(*batch, codebook, *scheme, y);
    } else if (scheme->terms == 1) {
        send_sized(*batch, codebook, vector, y);
    } else {
        vector.terms = scheme->terms;
        send_sized(*batch, codebook, vector, y);
    }
}

static void sign(const ssk_received_batch *shared, const uint32_t *sent)
{
    const ssk_received_batch batch = *shared;
    const size_t bits = batch.codebook->scheme.bits;
    const uint32_t gray_mask = batch.codebook->scheme.gray_mask;
    for (size_t first = 0; first < batch.words; first += SSK_LANES) {
        const uints word = load_uints(sent + first);
        uints label = word ^ (word >> 1 & gray_mask);
        for (size_t bit = 0; bit < bits; bit++, label >>= 1) {
            float *soft = batch.soft + bit * batch.words + first;
            store_floats(soft, (floats)((uints)load_floats(soft) ^ label << 31));
        }
    }
}

/* The sign bit decides, so that -0 counts as negative. */
static void quantise(const float *values, size_t count, float scale, ssk_soft *quantised)
{
    for (size_t at = 0; at < count; at += SSK_LANES) {
        const ints value = (ints)load_floats(values + at);
        const ints negative = value >> 31;
        const floats scaled = (floats)(value & INT32_MAX) * scale + 0.5F;
        const ints rounded = (ints)to_uints(lesser_floats(scaled, splat(SSK_SOFT_MAX)));
        const ints magnitude = rounded - (rounded == 0);
        const soft_values result =
            __builtin_convertvector((magnitude ^ negative) - negative, soft_values);
        memcpy(quantised + at, &result, sizeof result);
    }
}

const ssk_soft_kernels SSK_KERNEL(ssk_soft_steps) = {send, sign, quantise};
