/* Bandwidths, and how much of one spectrum falls into another. A pulse lasts one symbol, so the
 * lobes of its spectrum are at least one symbol rate wide, and coarse grids integrate it exactly.
 */
#include "pulses/set.h"

#include <ssk/core/units.h>

#define KNOT 0.25
#define SCAN_STEPS 128
/* A share of the energy that rounding hides. */
#define NO_ENERGY 1e-13

static size_t last_knot(const ssk_pulses *pulses)
{
    return (size_t)((256 + 8 * ssk_pulses_time_bandwidth(pulses)) / KNOT);
}

ssk_status ssk_spectrum_reserve(ssk_pulses *pulses, ssk_error *error)
{
    pulses->summed_count = 1;
    return SSK_TAKE(&pulses->arena, pulses->summed, last_knot(pulses) + 1, error);
}

static bool has_pulse(const ssk_pulses *pulses, size_t index)
{
    return index < pulses->count || index == SSK_ALL_PULSES;
}

double ssk_pulses_density(ssk_pulses *pulses, size_t index, double frequency)
{
    if (!has_pulse(pulses, index) || !isfinite(frequency)) {
        return NAN;
    }
    if (index != SSK_ALL_PULSES) {
        return pulses->family->density(pulses, index, frequency);
    }
    double sum = 0;
    for (size_t k = 0; k < pulses->count; k++) {
        sum += pulses->family->density(pulses, k, frequency);
    }
    return sum / (double)pulses->count;
}

/* Both sides of the spectrum, over at most one knot's distance, by three-point Gauss-Legendre. */
static double energy_between(ssk_pulses *pulses, size_t index, double low, double high)
{
    const double middle = (low + high) / 2;
    const double side = (high - low) / 2 * sqrt(0.6);
    return (high - low) / 9 *
           (8 * ssk_pulses_density(pulses, index, middle) +
            5 * ssk_pulses_density(pulses, index, middle - side) +
            5 * ssk_pulses_density(pulses, index, middle + side));
}

static double energy_to_knot(ssk_pulses *pulses, size_t index, size_t knot)
{
    if (pulses->summed_index != index) {
        pulses->summed_index = index;
        pulses->summed_count = 1;
    }
    for (size_t k = pulses->summed_count; k <= knot; k = ++pulses->summed_count) {
        pulses->summed[k] = pulses->summed[k - 1] +
                            energy_between(pulses, index, (double)(k - 1) * KNOT, (double)k * KNOT);
    }
    return pulses->summed[knot];
}

/* The share of the energy that lies within a frequency of the carrier. Far out, what is left falls
 * as an odd power of the frequency, set by how smoothly the pulse ends. */
static double energy_within(ssk_pulses *pulses, size_t index, double frequency)
{
    const size_t last = last_knot(pulses);
    if (frequency < (double)last * KNOT) {
        const size_t knot = (size_t)(frequency / KNOT);
        return energy_to_knot(pulses, index, knot) +
               energy_between(pulses, index, (double)knot * KNOT, frequency);
    }
    const double left = 1 - energy_to_knot(pulses, index, last);
    if (left < NO_ENERGY) {
        return 1;
    }
    const double power = round(log2((1 - energy_to_knot(pulses, index, last / 2)) / left));
    return 1 - left * pow((double)last * KNOT / frequency, fmax(power, 1));
}

double ssk_pulses_power_bandwidth(ssk_pulses *pulses, size_t index, double share)
{
    if (!has_pulse(pulses, index) || !(share >= 0 && share <= 1)) {
        return NAN;
    }
    double low = 0;
    double high = 1;
    while (energy_within(pulses, index, high) < share && high < 1e30) {
        low = high;
        high *= 1.25;
    }
    while (high - low > 1e-11 * high) {
        const double middle = (low + high) / 2;
        if (energy_within(pulses, index, middle) < share) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return high;
}

double ssk_pulses_share(ssk_pulses *pulses, double low, double high)
{
    if (isnan(low) || isnan(high)) {
        return NAN;
    }
    return (copysign(energy_within(pulses, SSK_ALL_PULSES, fabs(high)), high) -
            copysign(energy_within(pulses, SSK_ALL_PULSES, fabs(low)), low)) /
           2;
}

/* The highest grid point of [from, from + 1) with a density above the level, or -1. */
static double last_above(ssk_pulses *pulses, size_t index, double from, double level)
{
    for (int step = SCAN_STEPS - 1; step >= 0; step--) {
        if (ssk_pulses_density(pulses, index, from + (double)step / SCAN_STEPS) > level) {
            return from + (double)step / SCAN_STEPS;
        }
    }
    return -1;
}

double ssk_pulses_density_bandwidth(ssk_pulses *pulses, size_t index, double depth_db)
{
    if (!has_pulse(pulses, index) || !(depth_db >= 0)) {
        return NAN;
    }
    /* Beyond this, each lobe is lower than the one before. */
    const size_t falling = (size_t)ssk_pulses_time_bandwidth(pulses) + 8;
    double peak = 0;
    for (size_t step = 0; step < falling * SCAN_STEPS; step++) {
        peak = fmax(peak, ssk_pulses_density(pulses, index, (double)step / SCAN_STEPS));
    }
    const double level = peak * ssk_db_to_lin(-depth_db);
    double low = (double)falling;
    double high = low;
    while (high < 1e12 && last_above(pulses, index, high, level) >= 0) {
        low = high;
        high *= 2;
    }
    while (high - low > 1) {
        const double middle = floor((low + high) / 2);
        if (last_above(pulses, index, middle, level) >= 0) {
            low = middle;
        } else {
            high = middle;
        }
    }
    while (low > 0 && last_above(pulses, index, low, level) < 0) {
        low--;
    }
    low = fmax(0, last_above(pulses, index, low, level));
    high = low + 1.0 / SCAN_STEPS;
    for (int step = 0; step < 32; step++) {
        const double middle = (low + high) / 2;
        if (ssk_pulses_density(pulses, index, middle) > level) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return high;
}

/* By Parseval's theorem, the integral of the product of the two mean spectra. */
double ssk_pulses_overlap(ssk_pulses *sent, ssk_pulses *filters)
{
    double sum = 0;
    for (size_t point = 0; point < 128 + 2 * SSK_MAX(sent->count, filters->count); point++) {
        sum += ssk_pulses_density(sent, SSK_ALL_PULSES, (double)point / 2) *
               ssk_pulses_density(filters, SSK_ALL_PULSES, (double)point / 2) / (point ? 1 : 2);
    }
    return sum;
}
