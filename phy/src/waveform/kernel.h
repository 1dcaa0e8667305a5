/* Vector steps of the waveform fidelity, with one symbol in each lane.
 *
 * A frame's samples are stored as samples[((group * length + n) * rows + row) * SSK_GROUP + lane],
 * for sample n of the symbol group * SSK_GROUP + lane. A line holds one value for each symbol, and
 * the lines of an array lie `stride` apart. */
#ifndef SSK_WAVEFORM_KERNEL_H
#define SSK_WAVEFORM_KERNEL_H

#include "channel/fade.h"

typedef struct ssk_sample_buffer {
    float *samples;
    size_t length; /* Samples in a symbol. */
    size_t rows;
    size_t stride;
} ssk_sample_buffer;

/* The first sample of a symbol. */
static inline float *ssk_samples_of(const ssk_sample_buffer *buffer, size_t symbol)
{
    const size_t lane = symbol % SSK_GROUP;
    return buffer->samples + (symbol - lane) * buffer->length * buffer->rows + lane;
}

/* Sample n of pulse k is values[n * pulses + k]. They are padded as a channel is. */
typedef struct ssk_taps {
    const float *values;
    size_t pulses;
} ssk_taps;

/* Groups of symbols, and the samples of each. */
typedef struct ssk_sample_window {
    size_t first_group;
    size_t end_group;
    size_t first_sample;
    size_t end_sample;
} ssk_sample_window;

typedef struct ssk_waveform_kernels {
    /* Multiplies every sample of a group by its symbol's gain. */
    void (*scale)(const ssk_sample_buffer *buffer, size_t group, const float *gains);
    /* Adds each symbol's pulse, times its gain. The taps start at the window's first sample. */
    void (*add)(const ssk_sample_buffer *buffer, const ssk_sample_window *window, ssk_taps taps,
                const uint32_t *pulses, const float *gains);
    /* Sets the line pulse * rows + row to that matched filter's outputs. */
    void (*filter)(const ssk_sample_buffer *buffer, size_t groups, ssk_taps taps, float *outputs);
} ssk_waveform_kernels;

SSK_DECLARE_KERNELS(const ssk_waveform_kernels, ssk_waveform_steps);

#endif
