/* A set of pulses, and the families that define one. */
#ifndef SSK_PULSE_SET_H
#define SSK_PULSE_SET_H

#include <ssk/core/arena.h>
#include <ssk/core/array.h>
#include <ssk/phy/pulse.h>

/* A prolate set as Legendre series. Pulse k holds the degrees k % 2, k % 2 + 2, and so on. */
typedef struct ssk_series {
    size_t terms;         /* Of each pulse. */
    double *coefficients; /* Pulse after pulse. */
    double *basis;        /* The even degrees and then the odd ones, at one time or frequency. */
    double *reciprocals;  /* Of the degrees. */
    bool spectral;
    double point;
} ssk_series;

struct ssk_pulses {
    const struct ssk_pulse_family *family;
    size_t count;
    ssk_arena arena; /* For its tables, and those of its cross-correlations. */
    ssk_series series;
    /* The energy of one pulse, or of the mean, from frequency 0 up to each of the first knots. */
    size_t summed_index;
    size_t summed_count;
    double *summed;
};

typedef struct ssk_pulse_family {
    size_t most;
    double (*value)(ssk_pulses *pulses, size_t index, double time);
    double (*density)(ssk_pulses *pulses, size_t index, double frequency);
    ssk_status (*prepare)(ssk_pulses *pulses, ssk_error *error); /* May be NULL. */
    /* The family's own discrete form. NULL if that is the pulse in the middle of each sample. */
    ssk_status (*sample)(const ssk_pulses *pulses, size_t length, double *taps, ssk_error *error);
    double highest_frequency; /* In a pulse, if that lies above the time-bandwidth product. */
} ssk_pulse_family;

extern const ssk_pulse_family ssk_pulse_prolate;
extern const ssk_pulse_family ssk_pulse_rectangular;
extern const ssk_pulse_family ssk_pulse_half_sine;
extern const ssk_pulse_family ssk_pulse_raised_cosine;
extern const ssk_pulse_family ssk_pulse_hermite;

static inline double ssk_pulses_time_bandwidth(const ssk_pulses *pulses)
{
    return (double)pulses->count / 2 + 1;
}

/* Within its symbol, no pulse of the set oscillates faster than this, in symbol rates. */
static inline double ssk_pulses_highest_frequency(const ssk_pulses *pulses)
{
    return SSK_MAX(ssk_pulses_time_bandwidth(pulses), pulses->family->highest_frequency);
}

/* The table of spectrum.c. */
ssk_status ssk_spectrum_reserve(ssk_pulses *pulses, ssk_error *error);

/* Writes `length` orthonormal samples for each pulse, or says why there are none. */
ssk_status ssk_pulses_sample(ssk_pulses *pulses, size_t length, double *taps, ssk_error *error);

/* Writes length + 1 samples for each pulse, which starts `delay` (0 to 1) into the first of them.
 */
void ssk_pulses_sample_late(ssk_pulses *pulses, size_t length, double delay, double *taps);

#endif
