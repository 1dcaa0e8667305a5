#include "waveform/kernel.h"

#include "lanes.h"

/* The first sample of the lanes that start at a symbol. */
static inline float *samples_of(const ssk_canvas *canvas, size_t symbol)
{
    const size_t lane = symbol % SSK_GROUP;
    return canvas->samples + (symbol - lane) * canvas->length * canvas->rows + lane;
}

static void fade(const ssk_canvas *canvas, const ssk_passage *passage, const ssk_terms *terms,
                 float *gains)
{
    const size_t nt = passage->antennas;
    for (size_t symbol = passage->from; symbol < passage->to; symbol += SSK_LANES) {
        const floats time = passage->offset + to_floats(count_from(symbol - passage->from));
        const uints antenna = load_uints(terms->antennas + symbol);
        const floats x[2] = {load_floats(terms->re + symbol), load_floats(terms->im + symbol)};
        for (size_t row = 0; row < canvas->rows; row += 2) {
            floats h[2];
            for (size_t i = 0; i < 2; i++) {
                h[i] = look_up(passage->channel + (row + i) * nt, nt, antenna);
                h[i] = passage->slope
                           ? h[i] + time * look_up(passage->slope + (row + i) * nt, nt, antenna)
                           : h[i];
            }
            store_floats(gains + row * canvas->stride + symbol, h[0] * x[0] - h[1] * x[1]);
            store_floats(gains + (row + 1) * canvas->stride + symbol, h[0] * x[1] + h[1] * x[0]);
        }
    }
}

static void scale(const ssk_canvas *shared, const ssk_window *window, const float *gains)
{
    const ssk_canvas canvas = *shared;
    for (size_t symbol = window->first_group * SSK_GROUP; symbol < window->end_group * SSK_GROUP;
         symbol += SSK_LANES) {
        for (size_t row = 0; row < canvas.rows; row++) {
            const floats gain = load_floats(gains + row * canvas.stride + symbol);
            float *at = samples_of(&canvas, symbol) + row * SSK_GROUP;
            for (size_t n = 0; n < canvas.length; n++, at += canvas.rows * SSK_GROUP) {
                store_floats(at, load_floats(at) * gain);
            }
        }
    }
}

static void add(const ssk_canvas *shared, const ssk_window *window, ssk_taps taps,
                const uint32_t *pulses, const float *gains)
{
    const ssk_canvas canvas = *shared;
    const size_t count = window->end_sample - window->first_sample;
    for (size_t symbol = window->first_group * SSK_GROUP; symbol < window->end_group * SSK_GROUP;
         symbol += SSK_LANES) {
        const uints pulse = load_uints(pulses + symbol);
        for (size_t row = 0; row < canvas.rows; row += 2) {
            const floats re = load_floats(gains + row * canvas.stride + symbol);
            const floats im = load_floats(gains + (row + 1) * canvas.stride + symbol);
            float *at = samples_of(&canvas, symbol) +
                        (window->first_sample * canvas.rows + row) * SSK_GROUP;
            for (size_t n = 0; n < count; n++, at += canvas.rows * SSK_GROUP) {
                const floats tap = look_up(taps.values + n * taps.pulses, taps.pulses, pulse);
                store_floats(at, load_floats(at) + re * tap);
                store_floats(at + SSK_GROUP, load_floats(at + SSK_GROUP) + im * tap);
            }
        }
    }
}

/* Up to four filters share each load of one antenna's samples. */
static ALWAYS_INLINE void filter_some(const ssk_canvas *canvas, const float *at, ssk_taps taps,
                                      size_t count, float *outputs)
{
    floats sums[4][2] = {{{0}}};
    for (size_t n = 0; n < canvas->length; n++, at += canvas->rows * SSK_GROUP) {
        for (size_t k = 0; k < count; k++) {
            sums[k][0] += load_floats(at) * taps.values[n * taps.pulses + k];
            sums[k][1] += load_floats(at + SSK_GROUP) * taps.values[n * taps.pulses + k];
        }
    }
    for (size_t k = 0; k < count; k++) {
        store_floats(outputs + k * canvas->rows * canvas->stride, sums[k][0]);
        store_floats(outputs + (k * canvas->rows + 1) * canvas->stride, sums[k][1]);
    }
}

static void filter(const ssk_canvas *shared, const ssk_window *window, ssk_taps taps,
                   float *outputs)
{
    const ssk_canvas canvas = *shared;
    const size_t together = taps.pulses % 4 ? 1 : 4;
    for (size_t symbol = window->first_group * SSK_GROUP; symbol < window->end_group * SSK_GROUP;
         symbol += SSK_LANES) {
        for (size_t row = 0; row < canvas.rows; row += 2) {
            for (size_t pulse = 0; pulse < taps.pulses; pulse += together) {
                const float *at = samples_of(&canvas, symbol) + row * SSK_GROUP;
                const ssk_taps own = {taps.values + pulse, taps.pulses};
                float *out = outputs + (pulse * canvas.rows + row) * canvas.stride + symbol;
                if (together == 4) {
                    filter_some(&canvas, at, own, 4, out);
                } else {
                    filter_some(&canvas, at, own, 1, out);
                }
            }
        }
    }
}

#if SSK_LANES == 16
const ssk_waveform_kernels ssk_waveform_kernels_avx512 = {fade, scale, add, filter};
#elif SSK_LANES == 8
const ssk_waveform_kernels ssk_waveform_kernels_avx2 = {fade, scale, add, filter};
#else
const ssk_waveform_kernels ssk_waveform_kernels_scalar = {fade, scale, add, filter};
#endif
