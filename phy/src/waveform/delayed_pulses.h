/* An interferer's pulses on the receiver's grid of samples.
 *
 * A pulse that lasts one symbol is not band-limited, so its samples alias: at 16 samples a symbol,
 * a filter's sum over a delayed pulse misses the integral by about 1 %. Only the part of the
 * aliasing that the matched filters see matters, and that part is known. */
#ifndef SSK_DELAYED_PULSES_H
#define SSK_DELAYED_PULSES_H

#include "pulses/cross_correlation.h"
#include "waveform/kernel.h"

/* What falls into one of the receiver's symbols. */
typedef struct ssk_pulse_part {
    const float *taps; /* As in ssk_taps, from the first sample on. NULL if nothing does. */
    size_t first_sample;
    size_t end_sample;
} ssk_pulse_part;

/* Zeroed, it is ready. */
typedef struct ssk_delayed_pulses {
    ssk_pulse_part head; /* In the symbol in which the pulses start. */
    ssk_pulse_part tail; /* In the next one. */

    size_t count;
    size_t length; /* Samples in a symbol. */
    double delay;
    float *taps; /* Over both symbols. */
    size_t tap_capacity;
    double *values; /* Of the pulses, as they are sampled. */
    size_t value_capacity;
    float *correlations;
    size_t correlation_capacity;
} ssk_delayed_pulses;

/* For pulses that start `delay` of a symbol late, from 0 to 1. */
ssk_status ssk_delayed_pulses_sample(ssk_delayed_pulses *delayed, ssk_pulses *pulses, size_t length,
                                     double delay, ssk_error *error);

/* Makes the least change to the samples by which the orthonormal `filters` collect just what the
 * continuous pulses give them. */
ssk_status ssk_delayed_pulses_remove_aliasing(ssk_delayed_pulses *delayed, ssk_taps filters,
                                              ssk_cross_correlation *correlation, ssk_error *error);

void ssk_delayed_pulses_free(ssk_delayed_pulses *delayed);

#endif
