#include "pulses/set.h"

#include <math.h>
#include <stdlib.h>

/* Cross-talk 80 dB down moves no error rate that can be simulated. */
#define ORTHOGONAL 1e-4

const char *const ssk_pulse_names[] = {"prolate",       "rectangular", "half-sine",
                                       "raised-cosine", "hermite",     NULL};

static const ssk_pulse_family *const families[] = {&ssk_pulse_prolate, &ssk_pulse_rectangular,
                                                   &ssk_pulse_half_sine, &ssk_pulse_raised_cosine,
                                                   &ssk_pulse_hermite};

ssk_status ssk_pulses_check(ssk_pulse family, size_t count, ssk_error *error)
{
    if ((size_t)family >= SSK_COUNT(families) || count < 1 || count > SSK_MAX_NT) {
        return SSK_FAIL(error, SSK_INVALID, "a set needs a known family and 1 to %d pulses",
                        SSK_MAX_NT);
    }
    if (count > families[family]->most) {
        return SSK_FAIL(error, SSK_INVALID,
                        "TOSD-SSK on %zu antennas needs %zu orthogonal pulses, but the %s family "
                        "has only %zu; choose prolate",
                        count, count, ssk_pulse_names[family], families[family]->most);
    }
    return SSK_OK;
}

ssk_status ssk_pulses_create(ssk_pulse family, size_t count, ssk_pulses **pulses, ssk_error *error)
{
    *pulses = NULL;
    SSK_TRY(ssk_pulses_check(family, count, error));
    ssk_pulses *made = calloc(1, sizeof *made);
    if (!made) {
        return SSK_FAIL_MEMORY(error);
    }
    made->family = families[family];
    made->count = count;
    ssk_status status = ssk_spectrum_reserve(made, error);
    if (status == SSK_OK && made->family->prepare) {
        status = made->family->prepare(made, error);
    }
    if (status != SSK_OK) {
        ssk_pulses_destroy(made);
        return status;
    }
    *pulses = made;
    return SSK_OK;
}

void ssk_pulses_destroy(ssk_pulses *pulses)
{
    if (pulses) {
        ssk_arena_free(&pulses->arena);
        free(pulses);
    }
}

double ssk_pulses_value(ssk_pulses *pulses, size_t index, double time)
{
    if (index >= pulses->count || !isfinite(time)) {
        return NAN;
    }
    return pulses->family->value(pulses, index, time);
}

static double inner_product(const double *a, const double *b, size_t length)
{
    double sum = 0;
    for (size_t i = 0; i < length; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

ssk_status ssk_pulses_sample(ssk_pulses *pulses, size_t length, double *taps, ssk_error *error)
{
    if (length < pulses->count) {
        return SSK_FAIL_KEY(error, "radio.samples_per_symbol",
                            "%zu orthogonal pulses need at least %zu samples a symbol, not %zu",
                            pulses->count, pulses->count, length);
    }
    if (pulses->family->sample) {
        return pulses->family->sample(pulses, length, taps, error);
    }
    for (size_t k = 0; k < pulses->count; k++) {
        double *pulse = taps + k * length;
        for (size_t i = 0; i < length; i++) {
            pulse[i] = ssk_pulses_value(pulses, k, ((double)i + 0.5) / (double)length - 0.5);
        }
        const double norm = sqrt(inner_product(pulse, pulse, length));
        for (size_t i = 0; i < length; i++) {
            pulse[i] /= norm;
        }
        for (size_t other = 0; other < k; other++) {
            const double product = inner_product(pulse, taps + other * length, length);
            if (!(fabs(product) <= ORTHOGONAL)) {
                return SSK_FAIL_KEY(
                    error, "radio.samples_per_symbol",
                    "at %zu samples a symbol, pulses %zu and %zu are not orthogonal (their "
                    "inner product is %.2g); use 16 samples, or prolate pulses",
                    length, other + 1, k + 1, product);
            }
        }
    }
    return SSK_OK;
}

/* A sample that the pulse covers in part counts by that part. */
void ssk_pulses_sample_late(ssk_pulses *pulses, size_t length, double delay, double *taps)
{
    for (size_t i = 0; i <= length; i++) {
        const double from = fmax((double)i - delay, 0);
        const double to = fmin((double)i + 1 - delay, (double)length);
        const double time = (from + to) / 2 / (double)length - 0.5;
        for (size_t k = 0; k < pulses->count; k++) {
            taps[k * (length + 1) + i] =
                ssk_pulses_value(pulses, k, time) * (to - from) / sqrt((double)length);
        }
    }
}
