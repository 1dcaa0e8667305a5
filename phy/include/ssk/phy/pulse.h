/* Sets of orthonormal pulses, and their spectra. Time is in symbols and frequency in symbol rates.
 *
 * Rectangular, half-sine and raised-cosine (Hann) sets hold one pulse. The Hermite set holds up to
 * four, built on Hermite functions of t/0.1. A prolate set of K pulses has the time-bandwidth
 * product NW = K/2 + 1.
 *
 * A function that returns a number gives NaN for a pulse that the set lacks, or for an argument
 * that is out of range. */
#ifndef SSK_PHY_PULSE_H
#define SSK_PHY_PULSE_H

#include <ssk/phy/format.h>

SSK_BEGIN_DECLS

/* As the index of a pulse: the mean spectrum of the set. */
#define SSK_ALL_PULSES SIZE_MAX

/* For one thread at a time. */
typedef struct ssk_pulses ssk_pulses;

/* Fails, with the reason, if the family has no `count` orthogonal pulses. */
ssk_status ssk_pulses_check(ssk_pulse family, size_t count, ssk_error *error);

/* Makes the family's first `count` pulses, and fails as ssk_pulses_check does. */
ssk_status ssk_pulses_create(ssk_pulse family, size_t count, ssk_pulses **pulses, ssk_error *error);
void ssk_pulses_destroy(ssk_pulses *pulses);

/* The pulse at a time from its middle. */
double ssk_pulses_value(ssk_pulses *pulses, size_t index, double time);

/* The two-sided energy spectral density, whose integral is 1. */
double ssk_pulses_density(ssk_pulses *pulses, size_t index, double frequency);

/* The one-sided bandwidth that holds `share` of the energy. Values above 256 + 8 NW follow from the
 * tail's power law, to 0.3 %. */
double ssk_pulses_power_bandwidth(ssk_pulses *pulses, size_t index, double share);

/* The frequency above which the density stays `depth_db` below its peak. */
double ssk_pulses_density_bandwidth(ssk_pulses *pulses, size_t index, double depth_db);

/* The share of an interferer's energy per symbol that a matched filter collects: the squared
 * cross-correlation, averaged over delay, over the pulse sent and over the filters. */
double ssk_pulses_overlap(ssk_pulses *sent, ssk_pulses *filters);

/* The share of the set's energy between two frequencies. */
double ssk_pulses_share(ssk_pulses *pulses, double low, double high);

/* The two-sided 99 % bandwidth of the mean spectrum of a format's pulses. */
ssk_status ssk_format_bandwidth(const ssk_format *format, double *bandwidth, ssk_error *error);

SSK_END_DECLS
#endif
