#include "interference/exact_lines.h"

#include <stdlib.h>
#include <string.h>

static const ssk_interference_kernels *const kernels[] = {SSK_KERNELS(ssk_interference_steps)};

ssk_status ssk_interference_lines_prepare(ssk_interference_lines *lines,
                                          const ssk_scheme_params *scheme, size_t most,
                                          ssk_simd simd, ssk_error *error)
{
    /* There is one entry more than symbols, and a group of zeros after them. */
    const size_t stride = most + 3 * SSK_GROUP;
    const size_t count = 4 + scheme->rows + scheme->pulses * scheme->rows;
    SSK_TRY(SSK_RESERVE(lines->memory, lines->capacity, SSK_GROUP + count * stride, error));
    float *memory = ssk_align_floats(lines->memory);
    lines->simd = simd;
    lines->most = most;
    lines->terms = ssk_term_lines_in(memory, stride);
    lines->gains = memory + 4 * stride;
    lines->outputs = lines->gains + scheme->rows * stride;
    return SSK_OK;
}

void ssk_interference_lines_free(ssk_interference_lines *lines)
{
    free(lines->memory);
}

/* Clears a group of entries in so many lines. */
static void clear_group(void *first, size_t lines, size_t stride)
{
    for (size_t line = 0; line < lines; line++) {
        memset((float *)first + line * stride, 0, SSK_GROUP * sizeof(float));
    }
}

/* Lists term `index` of the preamble's symbols and the pilots from `symbol` to `end`, from entry
 * `at` on. Shared pilots are all alike until the next antenna's begin. */
static void list_known_symbols(ssk_simd simd, const ssk_frame_content *frame,
                               const ssk_block *block, size_t index, size_t symbol, size_t end,
                               ssk_term_lines terms, size_t at)
{
    const bool shared = frame->format->pilot_sequence == SSK_PILOTS_SHARED;
    while (symbol < end) {
        const ssk_term term = ssk_frame_term(frame, block, symbol, index);
        size_t alike_until = symbol + 1;
        if (index > 0) {
            alike_until = end;
        } else if (shared && symbol >= block->pilots) {
            alike_until = SSK_MIN(block->pilots + (term.antenna + 1) * frame->format->pilots, end);
        }
        if (alike_until > symbol + 1) {
            kernels[simd]->repeat(term, alike_until - symbol, &terms, at);
        } else {
            ssk_term_lines_set(&terms, at, term);
        }
        at += alike_until - symbol;
        symbol = alike_until;
    }
}

void ssk_list_terms(ssk_simd simd, const ssk_frame_content *frame, const ssk_layout *layout,
                    size_t index, size_t symbol, size_t end, ssk_term_lines terms, size_t at)
{
    for (size_t number = ssk_block_of(layout, symbol); symbol < end; number++) {
        const ssk_block block = ssk_block_at(layout, number);
        const size_t data = SSK_MAX(symbol, SSK_MIN(block.data, end));
        list_known_symbols(simd, frame, &block, index, symbol, data, terms, at);
        at += data - symbol;
        symbol = SSK_MIN(block.end, end);
        if (symbol > data) {
            kernels[simd]->list_data(frame, index, block.earlier_data + data - block.data,
                                     symbol - data, &terms, at);
            at += symbol - data;
        }
    }
    clear_group(terms.antennas + at, 4, terms.stride);
}

/* Adds a frame to `count` of our symbols that it reaches, from entry `at` of the outputs on. Entry
 * 0 of the terms is the frame's symbol whose tail falls into the first of them. */
static void add_frame(ssk_interference_lines *lines, const ssk_exact_interference *exact,
                      const ssk_interfering_frame *frame, size_t from, size_t count, size_t at)
{
    const ssk_scheme_params *ours = exact->scheme;
    const ssk_scheme_params *theirs = &frame->content.codebook->scheme;
    const size_t stride = lines->terms.stride;
    const size_t head_symbol = (size_t)((int64_t)from - frame->delay);
    const size_t first_entry = head_symbol == 0 || !frame->has_tail ? 1 : 0;
    const size_t first = head_symbol + first_entry - 1;
    const size_t end = SSK_MIN(head_symbol + count, frame->transmission->layout.symbols);
    for (size_t index = 0; index < theirs->terms; index++) {
        if (first_entry > 0) {
            lines->terms.pulses[0] = 0;
            clear_group(lines->gains, ours->rows, stride);
        }
        ssk_list_terms(lines->simd, &frame->content, &frame->transmission->layout, index, first,
                       end, lines->terms, first_entry);
        const ssk_interfering_segment *segment = ssk_exact_segment_at(exact, frame, first);
        for (size_t symbol = first; symbol < end; symbol = segment++->channel.end) {
            const ssk_faded_symbols symbols = {&segment->channel, symbol,
                                               SSK_MIN(segment->channel.end, end) - symbol,
                                               first_entry + symbol - first};
            ssk_fade_symbols(lines->simd, &symbols, &lines->terms, lines->gains);
        }
        clear_group(lines->gains + first_entry + end - first, ours->rows, stride);
        kernels[lines->simd]->correlate(lines, ours, theirs->pulses,
                                        exact->values + frame->correlations, at, count);
    }
}

void ssk_interference_lines_compute(ssk_interference_lines *lines,
                                    const ssk_exact_interference *exact, size_t from, size_t count)
{
    const ssk_scheme_params *ours = exact->scheme;
    const size_t cleared = SSK_MIN(count + ours->span * SSK_GROUP, lines->terms.stride);
    for (size_t line = 0; line < ours->pulses * ours->rows; line++) {
        memset(lines->outputs + line * lines->terms.stride, 0, cleared * sizeof(float));
    }
    for (size_t i = 0; i < exact->count; i++) {
        const ssk_interfering_frame *frame = &exact->frames[i];
        const size_t first = SSK_MAX(from, frame->from);
        const size_t end = SSK_MIN(from + count, frame->to);
        if (first < end) {
            add_frame(lines, exact, frame, first, end - first, first - from);
        }
    }
}

void ssk_interference_lines_add_to_noise(const ssk_interference_lines *lines,
                                         const ssk_scheme_params *scheme, const float *deviations,
                                         size_t words, float *noise)
{
    kernels[lines->simd]->add_to_noise(lines, scheme, deviations, words, noise);
}
