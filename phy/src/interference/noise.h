/* The Gaussian noise over one frame: thermal noise, and bursts that stand for other signals. Its
 * level is a staircase in time, for each receive antenna. Levels are complex variances, relative to
 * the mean received energy of a wanted data symbol. */
#ifndef SSK_NOISE_H
#define SSK_NOISE_H

#include <ssk/core/normal.h>
#include <ssk/phy/format.h>

typedef struct ssk_noise {
    /* All that is drawn for this frame at this receiver comes from `bulk` and `stream`. */
    _Alignas(64) ssk_bulk bulk;
    bool is_bulk_seeded;
    bool has_one_level; /* At all times and antennas, as under thermal noise alone. */
    ssk_stream stream;
    size_t nr;
    double length;
    /* Each burst is its start, its end, and a power for each antenna. */
    double *bursts;
    size_t burst_count;
    size_t burst_capacity;
    /* Step i runs from edges[i] to edges[i + 1], at levels[i * nr + antenna]. */
    size_t steps;
    double *edges;
    size_t edge_capacity;
    double *levels;
    size_t level_capacity;
    double thermal_snr_lin; /* What the levels were last set for, or 0 if there were bursts. */
    float deviations[2 * SSK_MAX_NR]; /* For each row, as last set. */
} ssk_noise;

/* Starts a frame, whose key the caller has given to `stream`. */
void ssk_noise_begin(ssk_noise *noise, size_t nr, size_t symbols, ssk_simd simd);

/* Many frames at `block` need no noise values, so the generators are seeded on their first use. */
static inline ssk_bulk *ssk_noise_bulk(ssk_noise *noise)
{
    if (!noise->is_bulk_seeded) {
        ssk_bulk_seed(&noise->bulk, &noise->stream, noise->bulk.simd);
        noise->is_bulk_seeded = true;
    }
    return &noise->bulk;
}

/* Adds a burst that overlaps the frame, with a power relative to the thermal noise. */
ssk_status ssk_noise_add(ssk_noise *noise, double from, double to, double power, ssk_error *error);

/* The last burst's power at each antenna, which the caller may change. */
static inline double *ssk_noise_last_powers(ssk_noise *noise)
{
    return noise->bursts + noise->burst_count * (noise->nr + 2) - noise->nr;
}

/* Sums the bursts and the thermal noise. */
ssk_status ssk_noise_finish(ssk_noise *noise, double snr_lin, ssk_error *error);

void ssk_noise_free(ssk_noise *noise);

/* The step that holds a time within the frame. */
size_t ssk_noise_step(const ssk_noise *noise, double time);

/* Each antenna's mean level over a time. */
void ssk_noise_mean(const ssk_noise *noise, size_t from, size_t to, double *levels);

/* Sets `deviations` to those of the mean levels over a time. */
void ssk_noise_set_deviations(ssk_noise *noise, size_t from, size_t to);

/* The greatest deviation of any row over a time. */
double ssk_noise_peak_deviation(const ssk_noise *noise, size_t from, size_t to);

/* Where the words from `from` on stop sharing one level, at most `to`. A word across an edge stands
 * alone. */
size_t ssk_noise_steady_until(const ssk_noise *noise, size_t from, size_t to, size_t span);

#endif
