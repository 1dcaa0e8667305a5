/* Prolate pulses. Their samples are Slepian's discrete sequences. Spectra, and values between
 * samples, come from the wave functions that those tend to, as Legendre series. Both are
 * eigenvectors of a tridiagonal matrix (Slepian and Pollak, Bell Syst. Tech. J., 1961; Slepian,
 * the same journal, 1978). */
#include "pulses/set.h"

#include <ssk/core/units.h>

#include <lapacke.h>
#include <stdlib.h>

/* Row i of a symmetric tridiagonal matrix: the diagonal, and the entry to its right. */
typedef void (*row_function)(const ssk_pulses *pulses, size_t size, size_t parity, size_t i,
                             double *row);

/* The eigenvectors of the `count` least eigenvalues, written `stride` apart. */
static ssk_status least_vectors(const ssk_pulses *pulses, row_function row_of, size_t size,
                                size_t parity, size_t count, double *vectors, size_t stride,
                                ssk_error *error)
{
    double *room = calloc(3 * size, sizeof *room);
    lapack_int *support = calloc(2 * count, sizeof *support);
    lapack_int info = LAPACK_WORK_MEMORY_ERROR;
    if (room && support) {
        for (size_t i = 0; i < size; i++) {
            double row[2];
            row_of(pulses, size, parity, i, row);
            room[i] = row[0];
            room[size + i] = row[1];
        }
        lapack_int found = 0;
        lapack_logical accurate = 0;
        info = LAPACKE_dstemr(LAPACK_COL_MAJOR, 'V', 'I', (lapack_int)size, room, room + size, 0, 0,
                              1, (lapack_int)count, &found, room + 2 * size, vectors,
                              (lapack_int)stride, (lapack_int)count, support, &accurate);
    }
    free(room);
    free(support);
    if (info == LAPACK_WORK_MEMORY_ERROR) {
        return SSK_FAIL_MEMORY(error);
    }
    return info ? SSK_FAIL(error, SSK_FAILED, "LAPACK found no prolate pulses") : SSK_OK;
}

static void scale(double *values, size_t count, double factor)
{
    for (size_t i = 0; i < count; i++) {
        values[i] *= factor;
    }
}

/* The matrix that commutes with time- and band-limiting, negated: for N samples and the band W, its
 * diagonal is -((N - 1)/2 - i)^2 cos(2 pi W). */
static void sequence_row(const ssk_pulses *pulses, size_t size, size_t parity, size_t i,
                         double *row)
{
    (void)parity;
    const double band = fmin(0.5, ssk_pulses_time_bandwidth(pulses) / (double)size);
    row[0] = -pow((double)(size - 1) / 2 - (double)i, 2) * cos(2 * SSK_PI * band);
    row[1] = -(double)((i + 1) * (size - 1 - i)) / 2;
}

/* An even pulse has a positive sum, and an odd one leans positive at its start. */
static ssk_status sample(const ssk_pulses *pulses, size_t length, double *taps, ssk_error *error)
{
    SSK_TRY(least_vectors(pulses, sequence_row, length, 0, pulses->count, taps, length, error));
    for (size_t k = 0; k < pulses->count; k++) {
        double lean = 0;
        for (size_t i = 0; i < length; i++) {
            lean += taps[k * length + i] * (k % 2 ? (double)(length - 1) / 2 - (double)i : 1);
        }
        scale(taps + k * length, length, lean < 0 ? -1 : 1);
    }
    return SSK_OK;
}

/* The prolate differential operator in normalised Legendre polynomials of one parity, with
 * c = pi NW. */
static void series_row(const ssk_pulses *pulses, size_t size, size_t parity, size_t i, double *row)
{
    (void)size;
    const double c2 = pow(SSK_PI * ssk_pulses_time_bandwidth(pulses), 2);
    const double n = (double)(2 * i + parity);
    row[0] = n * (n + 1) + c2 * (2 * n * (n + 1) - 1) / ((2 * n + 3) * (2 * n - 1));
    row[1] = c2 * (n + 2) * (n + 1) / ((2 * n + 3) * sqrt((2 * n + 1) * (2 * n + 5)));
}

static ssk_status prepare(ssk_pulses *pulses, ssk_error *error)
{
    ssk_series *series = &pulses->series;
    const double c = SSK_PI * ssk_pulses_time_bandwidth(pulses);
    const size_t terms = (size_t)(hypot(c, (double)pulses->count) / 2 + 5 * cbrt(c) + 10);
    *series = (ssk_series){.terms = terms, .point = NAN};
    SSK_TRY(SSK_TAKE(&pulses->arena, series->coefficients, pulses->count * terms, error));
    SSK_TRY(SSK_TAKE(&pulses->arena, series->basis, 2 * terms, error));
    SSK_TRY(SSK_TAKE(&pulses->arena, series->reciprocals, 2 * terms, error));
    for (size_t n = 1; n < 2 * terms; n++) {
        series->reciprocals[n] = 1 / (double)n;
    }
    for (size_t parity = 0; parity < SSK_MIN(pulses->count, 2); parity++) {
        SSK_TRY(least_vectors(pulses, series_row, terms, parity, (pulses->count + 1 - parity) / 2,
                              series->coefficients + parity * terms, 2 * terms, error));
    }
    for (size_t k = 0; k < pulses->count; k++) {
        double *pulse = series->coefficients + k * terms;
        const double sign = (pulse[0] < 0) == (k % 2 == 1) ? 1 : -1;
        for (size_t i = 0; i < terms; i++) {
            pulse[i] *= sign * sqrt((double)(2 * (2 * i + k % 2) + 1));
        }
    }
    return SSK_OK;
}

static double *degree(ssk_series *series, size_t n)
{
    return series->basis + n % 2 * series->terms + n / 2;
}

/* Bonnet's recurrence, n P_n = (2n - 1) x P_n-1 - (n - 1) P_n-2, two degrees at a time. */
static void fill_legendre(ssk_series *series, double x)
{
    double *even = degree(series, 0);
    double *odd = degree(series, 1);
    double even_value = even[0] = 1;
    double odd_value = odd[0] = x;
    const double *reciprocal = series->reciprocals + 2;
    for (size_t i = 1; i < series->terms; i++, reciprocal += 2) {
        even_value = (2 - reciprocal[0]) * x * odd_value - (1 - reciprocal[0]) * even_value;
        odd_value = (2 - reciprocal[1]) * x * even_value - (1 - reciprocal[1]) * odd_value;
        even[i] = even_value;
        odd[i] = odd_value;
    }
}

/* Spherical Bessel functions, with the sign of (-j)^n. Their recurrence is stable upwards as far as
 * n = x. Beyond that, the ratios of neighbours are stable downwards. */
static void fill_bessel(ssk_series *series, double x)
{
    const size_t count = 2 * series->terms;
    const size_t turn = (size_t)fmin(x, (double)count);
    double ratio = 0;
    for (size_t n = turn < count ? 2 * count : 0; n > turn; n--) {
        ratio = x / ((double)(2 * n + 1) - x * ratio);
        *degree(series, SSK_MIN(n, count - 1)) = ratio;
    }
    double before = x > 0 ? cos(x) / x : 0;
    double value = x > 0 ? sin(x) / x : 1;
    *degree(series, 0) = value;
    for (size_t n = 1; n < count; n++) {
        const double next =
            n <= turn ? (double)(2 * n - 1) / x * value - before : *degree(series, n) * value;
        before = value;
        value = fabs(next) > 1e-100 || n <= turn ? next : 0;
        *degree(series, n) = n & 2 ? -value : value;
    }
}

static double sum_series(ssk_series *series, size_t index, bool spectral, double point)
{
    if (series->point != point || series->spectral != spectral) {
        (spectral ? fill_bessel : fill_legendre)(series, point);
        series->point = point;
        series->spectral = spectral;
    }
    const double *coefficients = series->coefficients + index * series->terms;
    const double *basis = degree(series, index % 2);
    double sum = 0;
    for (size_t i = 0; i < series->terms; i++) {
        sum += coefficients[i] * basis[i];
    }
    return sum;
}

static double value(ssk_pulses *pulses, size_t index, double time)
{
    return fabs(time) <= 0.5 ? sum_series(&pulses->series, index, false, 2 * time) : 0;
}

static double density(ssk_pulses *pulses, size_t index, double frequency)
{
    return pow(sum_series(&pulses->series, index, true, SSK_PI * fabs(frequency)), 2);
}

const ssk_pulse_family ssk_pulse_prolate = {
    .most = SSK_MAX_NT, .value = value, .density = density, .prepare = prepare, .sample = sample};
