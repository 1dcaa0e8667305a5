#include "waveform/sampler.h"

#include "interference/exact_lines.h"
#include "pulses/set.h"
#include "waveform/modem.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const ssk_waveform_kernels *const kernels[] = {SSK_KERNELS(ssk_waveform_steps)};

/* A frame on the receiver's grid of samples. It starts in `symbol`. */
typedef struct placed_frame {
    const ssk_transmission *frame;
    ssk_frame_content content;
    int64_t symbol;
    ssk_pulse_part head;  /* Of each pulse, in the receiver's symbol in which it starts. */
    ssk_pulse_part tail;  /* In the next one. */
    ssk_sample amplitude; /* Of an interferer. */
} placed_frame;

void ssk_sampler_free(ssk_sampler *sampler)
{
    for (size_t i = 0; i < sampler->pulse_capacity; i++) {
        free(sampler->pulses[i].taps);
    }
    free(sampler->pulses);
    ssk_delayed_pulses_free(&sampler->delayed);
    free(sampler->memory);
    free(sampler->values);
    free(sampler->in_order.values);
}

static ssk_sampled_pulses *wanted_pulses(const ssk_sampler *sampler)
{
    return &sampler->pulses[sampler->wanted->prepared->number];
}

static ssk_taps filters_of(const ssk_sampler *sampler)
{
    return (ssk_taps){wanted_pulses(sampler)->taps, sampler->wanted->layout.pulses};
}

ssk_status ssk_sampler_prepare(ssk_sampler *sampler, const ssk_transmission *wanted, size_t length,
                               ssk_error *error)
{
    ssk_prepared_format *prepared = wanted->prepared;
    const size_t nr = prepared->codebook.scheme.rows / 2;
    const size_t pulses = prepared->codebook.scheme.pulses;
    SSK_TRY(ssk_check_sampling(length, nr, error));
    if (wanted->layout.symbols > SSK_MAX_SAMPLES / length / nr) {
        return SSK_FAIL_KEY(
            error, "radio.fidelity",
            "a frame of %zu symbols of %zu samples on %zu antennas is above the limit of "
            "%zu samples; use the fidelity symbol, or smaller frames",
            wanted->layout.symbols, length, nr, SSK_MAX_SAMPLES);
    }
    SSK_TRY(SSK_RESERVE(sampler->pulses, sampler->pulse_capacity, prepared->number + 1, error));
    sampler->wanted = wanted;
    ssk_sampled_pulses *sampled = wanted_pulses(sampler);
    if (sampled->length == length) {
        return SSK_OK;
    }
    SSK_TRY(ssk_prepared_format_need_pulses(prepared, error));
    SSK_TRY(SSK_RESERVE(sampler->values, sampler->value_capacity, pulses * length, error));
    SSK_TRY(ssk_pulses_sample(prepared->pulses, length, sampler->values, error));
    SSK_TRY(SSK_RESERVE(sampled->taps, sampled->capacity, pulses * length + SSK_PADDING, error));
    for (size_t i = 0; i < pulses * length; i++) {
        sampled->taps[i % length * pulses + i / length] = (float)sampler->values[i];
    }
    sampled->length = length;
    return SSK_OK;
}

static ssk_status reserve_buffers(ssk_sampler *sampler, ssk_error *error)
{
    const ssk_scheme_params *scheme = &sampler->wanted->prepared->codebook.scheme;
    const size_t rows = scheme->rows;
    const size_t length = wanted_pulses(sampler)->length;
    sampler->in_order.length = 0;
    sampler->groups = ssk_divide_up(sampler->wanted->layout.symbols, SSK_GROUP);
    const size_t stride = (sampler->groups + 2 + scheme->span) * SSK_GROUP;
    const size_t samples = sampler->groups * SSK_GROUP * length * rows;
    SSK_TRY(SSK_RESERVE(sampler->memory, sampler->capacity,
                        SSK_GROUP + samples + (4 + rows + rows * scheme->pulses) * stride, error));
    sampler->buffer = (ssk_sample_buffer){ssk_align_floats(sampler->memory), length, rows, stride};
    float *lines = sampler->buffer.samples + samples;
    sampler->terms = ssk_term_lines_in(lines, stride);
    sampler->gains = lines + 4 * stride;
    sampler->outputs = sampler->gains + rows * stride;

    /* Its pages cost nothing until they are written. */
    const size_t in_order = rows / 2 * sampler->wanted->layout.symbols * length;
    if (sampler->in_order_capacity < in_order) {
        free(sampler->in_order.values);
        sampler->in_order_capacity = 0;
        sampler->in_order.values = malloc(in_order * sizeof(ssk_sample));
        if (!sampler->in_order.values) {
            return SSK_FAIL_MEMORY(error);
        }
        sampler->in_order_capacity = in_order;
    }
    sampler->in_order.antennas = rows / 2;
    sampler->in_order.length = sampler->wanted->layout.symbols * length;
    return SSK_OK;
}

ssk_status ssk_sampler_begin(ssk_sampler *sampler, const ssk_reception *reception, ssk_noise *noise,
                             ssk_simd simd, ssk_error *error)
{
    sampler->reception = reception;
    sampler->simd = simd;
    SSK_TRY(reserve_buffers(sampler, error));
    const ssk_sample_buffer *buffer = &sampler->buffer;
    const size_t symbols = sampler->wanted->layout.symbols;
    for (size_t from = 0, to = 0; from < symbols; from = to) {
        to = ssk_noise_steady_until(noise, from, symbols, 1);
        ssk_noise_set_deviations(noise, from, to);
        for (size_t row = 0; row < buffer->rows; row++) {
            const float deviation = noise->deviations[row];
            for (size_t symbol = from; symbol < to + SSK_GROUP; symbol++) {
                sampler->gains[row * buffer->stride + symbol] = deviation;
            }
        }
    }
    /* A group at a time, while it is in the cache. */
    const size_t size = SSK_GROUP * buffer->length * buffer->rows;
    for (size_t group = 0; group < sampler->groups; group++) {
        ssk_bulk_normals(ssk_noise_bulk(noise), buffer->samples + group * size, size);
        kernels[simd]->scale(buffer, group, sampler->gains);
    }
    return SSK_OK;
}

/* Lists term `index` of each of the frame's symbols from `first` to `end`, from entry `at` of the
 * lines on. */
static void list_terms(ssk_sampler *sampler, const placed_frame *placed, size_t index, size_t first,
                       size_t end, size_t at)
{
    const ssk_term_lines lines = sampler->terms;
    const ssk_sample amplitude = placed->amplitude;
    memset(lines.antennas, 0, 4 * lines.stride * sizeof(float));
    ssk_list_terms(sampler->simd, &placed->content, &placed->frame->layout, index, first, end,
                   lines, at);
    for (size_t i = at; placed->frame != sampler->wanted && i < at + end - first; i++) {
        const ssk_sample term = {lines.re[i], lines.im[i]};
        lines.re[i] = amplitude.re * term.re - amplitude.im * term.im;
        lines.im[i] = amplitude.re * term.im + amplitude.im * term.re;
    }
}

static ssk_status add_frame(ssk_sampler *sampler, const placed_frame *placed, ssk_error *error)
{
    const ssk_waveform_kernels *kernel = kernels[sampler->simd];
    const ssk_sample_buffer *buffer = &sampler->buffer;
    ssk_prepared_format *prepared = placed->frame->prepared;
    const size_t pulses = prepared->codebook.scheme.pulses;

    SSK_TRY(ssk_transmission_follow(placed->frame, sampler->reception, error));

    /* The frame's symbols that reach into the wanted one, and the first one's entry in the lines.
     */
    const size_t first = (size_t)SSK_MAX(0, -1 - placed->symbol);
    const size_t end = (size_t)SSK_MIN((int64_t)sampler->wanted->layout.symbols - placed->symbol,
                                       (int64_t)placed->frame->layout.symbols);
    const size_t at = (size_t)(placed->symbol + (int64_t)(first + SSK_GROUP));
    const ssk_sample_window head = {SSK_MAX(at / SSK_GROUP, 1) - 1,
                                    SSK_MIN((at + end - first) / SSK_GROUP, sampler->groups),
                                    placed->head.first_sample, placed->head.end_sample};
    const ssk_sample_window tail = {head.first_group, head.end_group, placed->tail.first_sample,
                                    placed->tail.end_sample};
    const ssk_taps head_taps = {placed->head.taps, pulses};
    const ssk_taps tail_taps = {placed->tail.taps, pulses};

    for (size_t index = 0; index < prepared->codebook.scheme.terms; index++) {
        list_terms(sampler, placed, index, first, end, at);
        memset(sampler->gains, 0, buffer->rows * buffer->stride * sizeof *sampler->gains);
        for (size_t from = first, to = 0; from < end; from = to) {
            const ssk_channel_segment *channel = ssk_channel_process_seek(&prepared->channel, from);
            to = SSK_MIN(channel->end, end);
            const ssk_faded_symbols symbols = {channel, from, to - from, at + from - first};
            ssk_fade_symbols(sampler->simd, &symbols, &sampler->terms, sampler->gains);
        }
        kernel->add(buffer, &head, head_taps, sampler->terms.pulses + SSK_GROUP,
                    sampler->gains + SSK_GROUP);
        if (placed->tail.taps) {
            kernel->add(buffer, &tail, tail_taps, sampler->terms.pulses + SSK_GROUP - 1,
                        sampler->gains + SSK_GROUP - 1);
        }
    }
    return SSK_OK;
}

ssk_status ssk_sampler_add_interferer(ssk_sampler *sampler, const ssk_interferer *interferer,
                                      bool removes_aliasing, ssk_error *error)
{
    const ssk_transmission *frame = &interferer->transmission;
    const ssk_signal *signal = frame->signal;
    ssk_delayed_pulses *delayed = &sampler->delayed;
    SSK_TRY(ssk_delayed_pulses_sample(delayed, frame->prepared->pulses, sampler->buffer.length,
                                      ssk_transmission_fraction(frame), error));
    if (removes_aliasing) {
        SSK_TRY(ssk_delayed_pulses_remove_aliasing(delayed, filters_of(sampler),
                                                   interferer->correlation, error));
    }
    const ssk_frame_key key =
        ssk_frame_key_of(&sampler->reception->seed, signal->sender, signal->id);
    const placed_frame placed = {.frame = frame,
                                 .content = {signal->format, &frame->prepared->codebook, key, NULL},
                                 .symbol = (int64_t)floor(signal->start),
                                 .head = delayed->head,
                                 .tail = delayed->tail,
                                 .amplitude =
                                     ssk_relative_amplitude(frame, &key, sampler->reception)};
    return add_frame(sampler, &placed, error);
}

ssk_status ssk_sampler_finish(ssk_sampler *sampler, const ssk_frame_key *key, const uint32_t *words,
                              ssk_error *error)
{
    const ssk_prepared_format *prepared = sampler->wanted->prepared;
    const placed_frame placed = {.frame = sampler->wanted,
                                 .content = {&prepared->format, &prepared->codebook, *key, words},
                                 .head = {filters_of(sampler).values, 0, sampler->buffer.length}};
    SSK_TRY(add_frame(sampler, &placed, error));
    kernels[sampler->simd]->filter(&sampler->buffer, sampler->groups, filters_of(sampler),
                                   sampler->outputs);
    return SSK_OK;
}

ssk_samples ssk_sampler_in_order(ssk_sampler *sampler)
{
    const ssk_sample_buffer *buffer = &sampler->buffer;
    const ssk_samples in_order = sampler->in_order;
    for (size_t i = 0; i < in_order.length; i++) {
        const size_t symbol = i / buffer->length;
        const size_t n = i % buffer->length;
        const float *at = ssk_samples_of(buffer, symbol) + n * buffer->rows * SSK_GROUP;
        for (size_t r = 0; r < in_order.antennas; r++) {
            in_order.values[r * in_order.length + i] =
                (ssk_sample){at[2 * r * SSK_GROUP], at[(2 * r + 1) * SSK_GROUP]};
        }
    }
    return in_order;
}
