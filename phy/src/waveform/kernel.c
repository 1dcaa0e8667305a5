#include "waveform/kernel.h"

#include "lanes.h"

static void scale(const ssk_sample_buffer *shared, size_t group, const float *gains)
{
    const ssk_sample_buffer buffer = *shared;
    for (size_t symbol = group * SSK_GROUP; symbol < (group + 1) * SSK_GROUP; symbol += SSK_LANES) {
        for (size_t row = 0; row < buffer.rows; row++) {
            const floats gain = load_floats(gains + row * buffer.stride + symbol);
            float *at = ssk_samples_of(&buffer, symbol) + row * SSK_GROUP;
            for (size_t n = 0; n < buffer.length; n++, at += buffer.rows * SSK_GROUP) {
                store_floats(at, load_floats(at) * gain);
            }
        }
    }
}

static void add(const ssk_sample_buffer *shared, const ssk_sample_window *window, ssk_taps taps,
                const uint32_t *pulses, const float *gains)
{
    const ssk_sample_buffer buffer = *shared;
    const size_t count = window->end_sample - window->first_sample;
    for (size_t symbol = window->first_group * SSK_GROUP; symbol < window->end_group * SSK_GROUP;
         symbol += SSK_LANES) {
        const uints pulse = load_uints(pulses + symbol);
        for (size_t row = 0; row < buffer.rows; row += 2) {
            const floats re = load_floats(gains + row * buffer.stride + symbol);
            const floats im = load_floats(gains + (row + 1) * buffer.stride + symbol);
            float *at = ssk_samples_of(&buffer, symbol) +
                        (window->first_sample * buffer.rows + row) * SSK_GROUP;
            for (size_t n = 0; n < count; n++, at += buffer.rows * SSK_GROUP) {
                const floats tap = look_up(taps.values + n * taps.pulses, taps.pulses, pulse);
                store_floats(at, load_floats(at) + re * tap);
                store_floats(at + SSK_GROUP, load_floats(at + SSK_GROUP) + im * tap);
            }
        }
    }
}

/* Up to four filters share each load of one antenna's samples. */
static ALWAYS_INLINE void filter_some(const ssk_sample_buffer *buffer, const float *at,
                                      ssk_taps taps, size_t count, float *outputs)
{
    floats sums[4][2] = {{{0}}};
    for (size_t n = 0; n < buffer->length; n++, at += buffer->rows * SSK_GROUP) {
        for (size_t k = 0; k < count; k++) {
            sums[k][0] += load_floats(at) * taps.values[n * taps.pulses + k];
            sums[k][1] += load_floats(at + SSK_GROUP) * taps.values[n * taps.pulses + k];
        }
    }
    for (size_t k = 0; k < count; k++) {
        store_floats(outputs + k * buffer->rows * buffer->stride, sums[k][0]);
        store_floats(outputs + (k * buffer->rows + 1) * buffer->stride, sums[k][1]);
    }
}

static void filter(const ssk_sample_buffer *shared, size_t groups, ssk_taps taps, float *outputs)
{
    const ssk_sample_buffer buffer = *shared;
    const size_t together = taps.pulses % 4 ? 1 : 4;
    for (size_t symbol = 0; symbol < groups * SSK_GROUP; symbol += SSK_LANES) {
        for (size_t row = 0; row < buffer.rows; row += 2) {
            for (size_t pulse = 0; pulse < taps.pulses; pulse += together) {
                const float *at = ssk_samples_of(&buffer, symbol) + row * SSK_GROUP;
                const ssk_taps some = {taps.values + pulse, taps.pulses};
                float *out = outputs + (pulse * buffer.rows + row) * buffer.stride + symbol;
                if (together == 4) {
                    filter_some(&buffer, at, some, 4, out);
                } else {
                    filter_some(&buffer, at, some, 1, out);
                }
            }
        }
    }
}

const ssk_waveform_kernels SSK_KERNEL(ssk_waveform_steps) = {scale, add, filter};
