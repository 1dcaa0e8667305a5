#include "interference/noise.h"

#include <ssk/core/array.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Beyond these nothing changes, and single precision would overflow. */
#define QUIETEST 1e-30
#define LOUDEST 1e14

void ssk_noise_begin(ssk_noise *noise, size_t nr, size_t symbols, ssk_simd simd)
{
    noise->bulk.simd = simd;
    noise->is_bulk_seeded = false;
    noise->nr = nr;
    noise->length = (double)symbols;
    noise->burst_count = 0;
    noise->has_one_level = false;
}

ssk_status ssk_noise_add(ssk_noise *noise, double from, double to, double power, ssk_error *error)
{
    const size_t size = noise->nr + 2;
    SSK_TRY(
        SSK_RESERVE(noise->bursts, noise->burst_capacity, (noise->burst_count + 1) * size, error));
    double *burst = noise->bursts + noise->burst_count++ * size;
    burst[0] = from > 0 ? from : 0;
    burst[1] = to < noise->length ? to : noise->length;
    for (size_t r = 0; r < noise->nr; r++) {
        burst[2 + r] = power;
    }
    return SSK_OK;
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Most frames meet only a few edges, for which qsort's overhead would be most of their cost. */
static void sort(double *values, size_t count)
{
    if (count > 32) {
        qsort(values, count, sizeof *values, compare);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const double value = values[i];
        size_t at = i;
        for (; at > 0 && values[at - 1] > value; at--) {
            values[at] = values[at - 1];
        }
        values[at] = value;
    }
}

/* The times at which some burst starts or ends, in order and each once. */
static void find_edges(ssk_noise *noise)
{
    double *edges = noise->edges;
    size_t count = 0;
    edges[count++] = 0;
    for (size_t i = 0; i < 2 * noise->burst_count; i++) {
        const double edge = noise->bursts[i / 2 * (noise->nr + 2) + i % 2];
        if (edge > 0 && edge < noise->length && edge != edges[count - 1]) {
            edges[count++] = edge;
        }
    }
    sort(edges, count);
    noise->steps = 1;
    for (size_t i = 1; i < count; i++) {
        if (edges[i] != edges[noise->steps - 1]) {
            edges[noise->steps++] = edges[i];
        }
    }
    edges[noise->steps] = noise->length;
}

static double within_range(double level)
{
    return level < LOUDEST ? SSK_MAX(level, QUIETEST) : LOUDEST;
}

/* The real and the imaginary part each have half the variance. */
static float deviation_of(double level)
{
    return sqrtf((float)level / 2);
}

/* Frames of one link often follow each other, and then the levels stand. */
static ssk_status set_thermal_level(ssk_noise *noise, double snr_lin, ssk_error *error)
{
    if (noise->thermal_snr_lin != snr_lin || snr_lin == 0) {
        SSK_TRY(SSK_RESERVE(noise->levels, noise->level_capacity, noise->nr, error));
        const double level = within_range(1 / snr_lin);
        const float deviation = deviation_of(level);
        for (size_t r = 0; r < noise->nr; r++) {
            noise->levels[r] = level;
            noise->deviations[2 * r] = noise->deviations[2 * r + 1] = deviation;
        }
        noise->thermal_snr_lin = snr_lin;
    }
    noise->steps = 1;
    noise->edges[0] = 0;
    noise->edges[1] = noise->length;
    noise->has_one_level = true;
    return SSK_OK;
}

/* level = (1 + the sum of the bursts' INRs) / SNR. */
ssk_status ssk_noise_finish(ssk_noise *noise, double snr_lin, ssk_error *error)
{
    const size_t nr = noise->nr;
    SSK_TRY(SSK_RESERVE(noise->edges, noise->edge_capacity, 2 * noise->burst_count + 2, error));
    if (noise->burst_count == 0) {
        return set_thermal_level(noise, snr_lin, error);
    }
    noise->thermal_snr_lin = 0;
    find_edges(noise);
    SSK_TRY(SSK_RESERVE(noise->levels, noise->level_capacity, noise->steps * nr, error));
    for (size_t i = 0; i < noise->steps * nr; i++) {
        noise->levels[i] = 1;
    }
    for (size_t i = 0; i < noise->burst_count; i++) {
        const double *burst = noise->bursts + i * (nr + 2);
        for (size_t step = ssk_noise_step(noise, burst[0]); noise->edges[step] < burst[1]; step++) {
            for (size_t r = 0; r < nr; r++) {
                noise->levels[step * nr + r] += burst[2 + r];
            }
        }
    }
    for (size_t i = 0; i < noise->steps * nr; i++) {
        noise->levels[i] = within_range(noise->levels[i] / snr_lin);
    }
    return SSK_OK;
}

void ssk_noise_free(ssk_noise *noise)
{
    free(noise->bursts);
    free(noise->edges);
    free(noise->levels);
}

size_t ssk_noise_step(const ssk_noise *noise, double time)
{
    size_t low = 0;
    for (size_t count = noise->steps; count > 1; count -= count / 2) {
        low += noise->edges[low + count / 2] <= time ? count / 2 : 0;
    }
    return low;
}

void ssk_noise_mean(const ssk_noise *noise, size_t from, size_t to, double *levels)
{
    const size_t first = ssk_noise_step(noise, (double)from);
    for (size_t step = first; step == first || noise->edges[step] < (double)to; step++) {
        const double start = SSK_MAX(noise->edges[step], (double)from);
        const double share =
            (SSK_MIN(noise->edges[step + 1], (double)to) - start) / (double)(to - from);
        for (size_t r = 0; r < noise->nr; r++) {
            levels[r] =
                (step == first ? 0 : levels[r]) + share * noise->levels[step * noise->nr + r];
        }
    }
}

void ssk_noise_set_deviations(ssk_noise *noise, size_t from, size_t to)
{
    if (noise->has_one_level) {
        return;
    }
    double levels[SSK_MAX_NR];
    ssk_noise_mean(noise, from, to, levels);
    for (size_t r = 0; r < noise->nr; r++) {
        noise->deviations[2 * r] = noise->deviations[2 * r + 1] = deviation_of(levels[r]);
    }
}

double ssk_noise_peak_deviation(const ssk_noise *noise, size_t from, size_t to)
{
    if (noise->has_one_level) {
        return noise->deviations[0];
    }
    double peak = 0;
    for (size_t step = ssk_noise_step(noise, (double)from); noise->edges[step] < (double)to;
         step++) {
        for (size_t i = step * noise->nr; i < (step + 1) * noise->nr; i++) {
            peak = SSK_MAX(peak, noise->levels[i]);
        }
    }
    return deviation_of(peak);
}

size_t ssk_noise_steady_until(const ssk_noise *noise, size_t from, size_t to, size_t span)
{
    const size_t edge = (size_t)noise->edges[ssk_noise_step(noise, (double)from) + 1];
    if (edge >= to) {
        return to;
    }
    return edge - from < span ? from + span : edge - (edge - from) % span;
}
