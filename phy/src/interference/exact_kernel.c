#include "interference/exact_lines.h"

#include "mapper/codebook_lanes.h"

static void repeat(ssk_term term, size_t count, const ssk_term_lines *terms, size_t at)
{
    const ssk_term_lines lines = *terms;
    for (size_t entry = at; entry < at + count; entry += SSK_LANES) {
        store_uints(lines.antennas + entry, (uints){0} + term.antenna);
        store_uints(lines.pulses + entry, (uints){0} + term.pulse);
        store_floats(lines.re + entry, splat(term.re));
        store_floats(lines.im + entry, splat(term.im));
    }
}

static void list_data(const ssk_frame_content *frame, size_t index, size_t first, size_t count,
                      const ssk_term_lines *terms, size_t at)
{
    /* Copies, which the stores cannot change. */
    const ssk_term_lines lines = *terms;
    const uint64_t key = frame->key.words;
    const uint32_t span = (uint32_t)frame->codebook->scheme.span;
    const uint32_t shift = 32 - (uint32_t)frame->codebook->scheme.bits;
    for (size_t done = 0; done < count; done += SSK_LANES, at += SSK_LANES) {
        const uints symbol = count_from(first + done);
        uints place = symbol;
        if (span > 1) {
            place = span == 2 ? symbol >> 1 : symbol / span;
        }
        uints hash = place;
        SSK_HASH_INDEX(hash, key);
        uints entry = hash >> shift;
        if (frame->words) {
            entry = span == 1 ? load_uints(frame->words + first + done)
                              : (uints)look_up((const float *)frame->words, SIZE_MAX, place);
            /* Beyond the last word lie those of earlier frames, of any scheme. */
            entry &= UINT32_MAX >> shift;
        }
        if (span > 1) {
            entry = (entry - place) * span + symbol;
        }
        const term_lanes term = look_up_term(frame->codebook, index, entry);
        store_uints(lines.antennas + at, term.antenna);
        store_uints(lines.pulses + at, term.pulse);
        store_floats(lines.re + at, term.re);
        store_floats(lines.im + at, term.im);
    }
}

/* One line of outputs, where the interferer has a single pulse. */
static inline void correlate_one_pulse(float head, float tail, const float *gains, size_t count,
                                       float *outputs)
{
    for (size_t i = 0; i < count; i += SSK_LANES) {
        const floats sum = head * load_floats(gains + i + 1) + tail * load_floats(gains + i);
        store_floats(outputs + i, load_floats(outputs + i) + sum);
    }
}

/* All rows of one filter, where each symbol has one of several pulses. */
static inline void correlate_pulses(const ssk_interference_lines *lines, size_t rows,
                                    size_t sent_pulses, const float *head, const float *tail,
                                    size_t count, float *outputs)
{
    const size_t stride = lines->terms.stride;
    const uint32_t *pulses = lines->terms.pulses;
    const float *gains = lines->gains;
    for (size_t i = 0; i < count; i += SSK_LANES) {
        const floats of_head = look_up(head, sent_pulses, load_uints(pulses + i + 1));
        const floats of_tail = look_up(tail, sent_pulses, load_uints(pulses + i));
        for (size_t at = i; at < rows * stride; at += stride) {
            const floats sum =
                of_head * load_floats(gains + at + 1) + of_tail * load_floats(gains + at);
            store_floats(outputs + at, load_floats(outputs + at) + sum);
        }
    }
}

static void correlate(const ssk_interference_lines *lines, const ssk_scheme_params *ours,
                      size_t sent_pulses, const float *head, size_t at, size_t count)
{
    const size_t stride = lines->terms.stride;
    const float *tail = head + ours->pulses * sent_pulses;
    for (size_t p = 0; p < ours->pulses; p++, head += sent_pulses, tail += sent_pulses) {
        float *outputs = lines->outputs + p * ours->rows * stride + at;
        if (sent_pulses > 1) {
            correlate_pulses(lines, ours->rows, sent_pulses, head, tail, count, outputs);
            continue;
        }
        for (size_t row = 0; row < ours->rows; row++) {
            correlate_one_pulse(*head, *tail, lines->gains + row * stride, count,
                                outputs + row * stride);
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

static ALWAYS_INLINE void add_to_output(const float *line, size_t span, float deviation,
                                        size_t words, size_t outputs, float *noise)
{
    for (size_t word = 0; word < words; word += SSK_GROUP, noise += outputs * SSK_GROUP) {
        for (size_t lane = 0; lane < SSK_GROUP; lane += SSK_LANES) {
            store_floats(noise + lane, load_floats(noise + lane) * deviation +
                                           load_spread(line + (word + lane) * span, span));
        }
    }
}

static void add_to_noise(const ssk_interference_lines *lines, const ssk_scheme_params *scheme,
                         const float *deviations, size_t words, float *noise)
{
    for (size_t symbol = 0; symbol < scheme->span; symbol++) {
        const float *line = lines->outputs + symbol;
        for (size_t p = 0; p < scheme->pulses; p++) {
            for (size_t row = 0; row < scheme->rows;
                 row++, line += lines->terms.stride, noise += SSK_GROUP) {
                if (scheme->span == 1) {
                    add_to_output(line, 1, deviations[row], words, scheme->outputs, noise);
                } else {
                    add_to_output(line, scheme->span, deviations[row], words, scheme->outputs,
                                  noise);
                }
            }
        }
    }
}

const ssk_interference_kernels SSK_KERNEL(ssk_interference_steps) = {repeat, list_data, correlate,
                                                                     add_to_noise};
