#include "interference/exact_lines.h"

#include "lanes.h"

static void list_data(const ssk_frame_content *frame, size_t index, size_t first, size_t count,
                      const ssk_term_lines *terms, size_t at)
{
    /* Copies, which the stores cannot change. */
    const ssk_term_lines table = ssk_codebook_lines(frame->codebook, index);
    const ssk_term_lines lines = *terms;
    const uint64_t key = frame->key.words;
    const uint32_t span = (uint32_t)frame->codebook->scheme.span;
    const uint32_t shift = 32 - (uint32_t)frame->codebook->scheme.bits;
    const size_t size = table.stride - SSK_PADDING;
    for (size_t done = 0; done < count; done += SSK_LANES, at += SSK_LANES) {
        const uints symbol = count_from(first + done);
        uints place = symbol;
        if (span > 1) {
            place = span == 2 ? symbol >> 1 : symbol / span;
        }
        uints hash = place;
        SSK_HASH_INDEX(hash, key);
        uints entry = hash >> shift;
        if (span > 1) {
            entry = (entry - place) * span + symbol;
        }
        store_uints(lines.antennas + at, look_up_uints(table.antennas, size, entry));
        store_uints(lines.pulses + at, look_up_uints(table.pulses, size, entry));
        store_floats(lines.re + at, look_up(table.re, size, entry));
        store_floats(lines.im + at, look_up(table.im, size, entry));
    }
}

static void correlate(const ssk_interference_lines *lines, const ssk_scheme_params *ours,
                      size_t sent_pulses, const float *head, size_t at, size_t count)
{
    const size_t stride = lines->terms.stride;
    const size_t rows = ours->rows;
    const size_t filters = ours->pulses;
    const uint32_t *pulses = lines->terms.pulses;
    const float *tail = head + filters * sent_pulses;
    const float *gains = lines->gains;
    float *outputs = lines->outputs + at;
    for (size_t i = 0; i < count; i += SSK_LANES) {
        const uints earlier_pulse = load_uints(pulses + i);
        const uints pulse = load_uints(pulses + i + 1);
        for (size_t p = 0; p < filters; p++) {
            const floats of_tail = look_up(tail + p * sent_pulses, sent_pulses, earlier_pulse);
            const floats of_head = look_up(head + p * sent_pulses, sent_pulses, pulse);
            for (size_t row = 0; row < rows; row++) {
                const float *gain = gains + row * stride + i;
                float *output = outputs + (p * rows + row) * stride + i;
                store_floats(output, load_floats(output) + (of_head * load_floats(gain + 1) +
                                                            of_tail * load_floats(gain)));
            }
        }
    }
}

/* Every span-th value, from the first on. */
static inline floats load_spread(const float *from, size_t span)
{
    if (span == 1) {
        return load_floats(from);
    }
    floats values = {0};
    for (size_t lane = 0; lane < SSK_LANES; lane++) {
        values[lane] = from[lane * span];
    }
    return values;
}

static void add_to_noise(const ssk_interference_lines *lines, const ssk_scheme_params *shared,
                         const float *deviations, size_t words, float *noise)
{
    const ssk_scheme_params scheme = *shared;
    const size_t stride = lines->terms.stride;
    const float *outputs = lines->outputs;
    for (size_t word = 0; word < words; word += SSK_LANES) {
        const size_t lane = word % SSK_GROUP;
        float *value = noise + (word - lane) * scheme.outputs + lane;
        for (size_t symbol = 0; symbol < scheme.span; symbol++) {
            const float *line = outputs + word * scheme.span + symbol;
            for (size_t p = 0; p < scheme.pulses; p++) {
                for (size_t row = 0; row < scheme.rows; row++, line += stride, value += SSK_GROUP) {
                    store_floats(value, load_floats(value) * deviations[row] +
                                            load_spread(line, scheme.span));
                }
            }
        }
    }
}

const ssk_interference_kernels SSK_KERNEL(ssk_interference_steps) = {list_data, correlate,
                                                                     add_to_noise};
