/* Vector steps of the waveform fidelity, with one symbol in each lane.
 *
 * A frame's samples are stored as samples[((group * length + n) * rows + row) * SSK_GROUP + lane],
 * for sample n of the symbol group * SSK_GROUP + lane. A line holds one value for each symbol, and
 * the lines of an array lie `stride` apart. */
#ifndef SSK_WAVEFORM_KERNEL_H
#define SSK_WAVEFORM_KERNEL_H

#include "schemes/kernel.h"

typedef struct ssk_canvas {
    float *samples;
    size_t length;
    size_t rows;
    size_t stride;
} ssk_canvas;

/* Sample n of pulse k is values[n * pulses + k]. They are padded as a channel is. */
typedef struct ssk_taps {
    const float *values;
    size_t pulses;
} ssk_taps;

/* One term for each symbol, as four lines. */
typedef struct ssk_terms {
    uint32_t *antennas;
    uint32_t *pulses;
    float *re;
    float *im;
} ssk_terms;

/* Symbols that meet one straight piece of a channel, which starts `offset` symbols before `from`.
 */
typedef struct ssk_passage {
    const float *channel;
    const float *slope; /* May be NULL. */
    size_t antennas;
    float offset;
    size_t from;
    size_t to;
} ssk_passage;

/* Groups of symbols, and the samples of each. */
typedef struct ssk_window {
    size_t first_group;
    size_t end_group;
    size_t first_sample;
    size_t end_sample;
} ssk_window;

typedef struct ssk_waveform_kernels {
    /* Sets a line of gains for each row. It may write a group beyond the passage. */
    void (*fade)(const ssk_canvas *canvas, const ssk_passage *passage, const ssk_terms *terms,
                 float *gains);
    /* Multiplies every sample by its symbol's gain. */
    void (*scale)(const ssk_canvas *canvas, const ssk_window *window, const float *gains);
    /* Adds each symbol's pulse, times its gain. The taps start at the window's first sample. */
    void (*add)(const ssk_canvas *canvas, const ssk_window *window, ssk_taps taps,
                const uint32_t *pulses, const float *gains);
    /* Sets the line pulse * rows + row to that matched filter's outputs. */
    void (*filter)(const ssk_canvas *canvas, const ssk_window *window, ssk_taps taps,
                   float *outputs);
} ssk_waveform_kernels;

extern const ssk_waveform_kernels ssk_waveform_kernels_scalar;
extern const ssk_waveform_kernels ssk_waveform_kernels_avx2;
extern const ssk_waveform_kernels ssk_waveform_kernels_avx512;

#endif
