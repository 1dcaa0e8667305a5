/* The pulses that have closed forms. */
#include "pulses/set.h"

#include <ssk/core/units.h>

#define HERMITE_SCALE 0.1
#define HERMITE_TERMS 5

static double sinc(double x)
{
    return x == 0 ? 1 : sin(SSK_PI * x) / (SSK_PI * x);
}

static double rectangular_value(ssk_pulses *pulses, size_t index, double time)
{
    (void)pulses, (void)index;
    return fabs(time) <= 0.5;
}

static double rectangular_density(ssk_pulses *pulses, size_t index, double frequency)
{
    (void)pulses, (void)index;
    return pow(sinc(frequency), 2);
}

static double half_sine_value(ssk_pulses *pulses, size_t index, double time)
{
    return rectangular_value(pulses, index, time) * M_SQRT2 * cos(SSK_PI * time);
}

static double half_sine_density(ssk_pulses *pulses, size_t index, double frequency)
{
    (void)pulses, (void)index;
    return pow(sinc(frequency - 0.5) + sinc(frequency + 0.5), 2) / 2;
}

static double raised_cosine_value(ssk_pulses *pulses, size_t index, double time)
{
    return rectangular_value(pulses, index, time) * sqrt(2.0 / 3) * (1 + cos(2 * SSK_PI * time));
}

static double raised_cosine_density(ssk_pulses *pulses, size_t index, double frequency)
{
    (void)pulses, (void)index;
    return pow(sinc(frequency) + (sinc(frequency - 1) + sinc(frequency + 1)) / 2, 2) * 2 / 3;
}

/* Each orthonormal Hermite function at x, times its weight in the pulse. The weights are those of
 * the paper's (35) and (36), but for the sign of the last one in the first two pulses: as printed,
 * the set is not orthogonal. */
static void hermite_terms(size_t index, double x, double *terms)
{
    const double sign = index % 2 ? -1 : 1;
    const double small = sign * sqrt(4 - 2 * M_SQRT2) / 4;
    const double large = sign * sqrt(4 + 2 * M_SQRT2) / 4;
    const double weights[2][HERMITE_TERMS] = {
        {-4 / sqrt(165), small, sqrt(11.0 / 30), large, -2 / sqrt(110)},
        {sqrt(3.0 / 22), -large, 0, small, -2 / sqrt(11)},
    };
    double before = 0;
    double function = exp(-x * x / 2) / sqrt(sqrt(SSK_PI));
    for (int n = 0; n < HERMITE_TERMS; n++) {
        terms[n] = weights[index / 2][n] * function;
        const double next = (M_SQRT2 * x * function - sqrt(n) * before) / sqrt(n + 1);
        before = function;
        function = next;
    }
}

static double hermite_value(ssk_pulses *pulses, size_t index, double time)
{
    (void)pulses;
    double t[HERMITE_TERMS];
    hermite_terms(index, time / HERMITE_SCALE, t);
    return (t[0] + t[1] + t[2] + t[3] + t[4]) / sqrt(HERMITE_SCALE);
}

/* Hermite function n is its own Fourier transform, times (-j)^n. */
static double hermite_density(ssk_pulses *pulses, size_t index, double frequency)
{
    (void)pulses;
    double t[HERMITE_TERMS];
    hermite_terms(index, 2 * SSK_PI * HERMITE_SCALE * frequency, t);
    return 2 * SSK_PI * HERMITE_SCALE * (pow(t[0] - t[2] + t[4], 2) + pow(t[1] - t[3], 2));
}

const ssk_pulse_family ssk_pulse_rectangular = {
    .most = 1, .value = rectangular_value, .density = rectangular_density};
const ssk_pulse_family ssk_pulse_half_sine = {
    .most = 1, .value = half_sine_value, .density = half_sine_density};
const ssk_pulse_family ssk_pulse_raised_cosine = {
    .most = 1, .value = raised_cosine_value, .density = raised_cosine_density};
const ssk_pulse_family ssk_pulse_hermite = {
    .most = 4, .value = hermite_value, .density = hermite_density, .highest_frequency = 7};
