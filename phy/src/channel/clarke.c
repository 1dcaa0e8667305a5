#include "channel/clarke.h"

#include "purpose.h"

#include <ssk/core/normal.h>
#include <ssk/core/units.h>

#include <stdlib.h>
#include <string.h>

#define RAY_SPACING (2 * SSK_PI / SSK_CLARKE_RAYS)
/* Rays that are neighbours at the sender lie so many places apart at the receiver. Their pairs of
 * angles then form the lattice that is most even: in every single window, the Doppler spectrum has
 * the right moments up to the fifth. */
#define RECEIVER_PLACES 9

ssk_status ssk_clarke_reserve(ssk_clarke *clarke, ssk_error *error)
{
    for (ssk_clarke_window *window = clarke->windows; window < clarke->windows + 2; window++) {
        if (!window->amplitudes) {
            window->amplitudes =
                calloc(SSK_CLARKE_RAYS * 2 * clarke->nr * clarke->nt + SSK_GROUP, sizeof(float));
        }
        if (!window->amplitudes) {
            return SSK_FAIL_MEMORY(error);
        }
    }
    if (!clarke->sums) {
        clarke->sums = calloc(2 * (2 * clarke->nr * clarke->nt + SSK_GROUP), sizeof(float));
    }
    return clarke->sums ? SSK_OK : SSK_FAIL_MEMORY(error);
}

void ssk_clarke_free(ssk_clarke *clarke)
{
    free(clarke->windows[0].amplitudes);
    free(clarke->windows[1].amplitudes);
    free(clarke->sums);
}

/* Of angles that go from `start` in steps of `places` 23rds of a turn, by Chebyshev's recurrence.
 */
static inline void set_cosines(double *cosines, double start, int places)
{
    const double step = places * RAY_SPACING;
    cosines[0] = cos(start);
    cosines[1] = cos(start + step);
    for (size_t ray = 2; ray < SSK_CLARKE_RAYS; ray++) {
        cosines[ray] = 2 * cos(step) * cosines[ray - 1] - cosines[ray - 2];
    }
}

static ssk_clarke_window *window_for(ssk_clarke *clarke, const ssk_seed *seed, const ssk_key *key)
{
    ssk_clarke_window *window = &clarke->windows[key->part % 2];
    if (window->drawn && memcmp(&window->seed, seed, sizeof *seed) == 0 &&
        memcmp(&window->key, key, sizeof *key) == 0) {
        return window;
    }
    window->drawn = true;
    window->seed = *seed;
    window->key = *key;
    ssk_stream stream = ssk_stream_open(*seed, *key);
    set_cosines(window->sender_cosines, RAY_SPACING * ssk_stream_uniform(&stream), 1);
    ssk_stream_normals(&stream, clarke->simd, window->amplitudes,
                       SSK_CLARKE_RAYS * 2 * clarke->nr * clarke->nt);
    window->receiver_start = 2 * SSK_PI * ssk_stream_uniform(&stream);
    window->has_receiver_cosines = false;
    return window;
}

void ssk_clarke_read(ssk_clarke *clarke, ssk_seed seed, uint64_t sender, uint64_t receiver,
                     ssk_doppler_cycles cycles, float *h)
{
    static ssk_clarke_kernel *const add_rays[] = {SSK_KERNELS(ssk_clarke_add_rays)};
    const size_t nt = clarke->nt;
    const size_t size = 2 * clarke->nr * nt;
    float *by_re = clarke->sums;
    float *by_im = by_re + ssk_whole_groups(size);
    memset(clarke->sums, 0, 2 * ssk_whole_groups(size) * sizeof *clarke->sums);

    /* The earlier window fades out by a cosine, and the later one in by a sine. */
    const int64_t before = (int64_t)floor(cycles.both_ends / SSK_CLARKE_WINDOW_CYCLES);
    const double lag = cycles.both_ends - (double)before * SSK_CLARKE_WINDOW_CYCLES;
    const double sine = sin(SSK_PI / 2 * lag / SSK_CLARKE_WINDOW_CYCLES);
    const double weights[] = {sqrt(1 - sine * sine), sine};
    for (int i = 0; i < 2; i++) {
        const ssk_key key = {SSK_PURPOSE_CLARKE, sender, receiver, 0, (uint64_t)(before + i)};
        ssk_clarke_window *window = window_for(clarke, &seed, &key);
        if (cycles.receiver != 0 && !window->has_receiver_cosines) {
            set_cosines(window->receiver_cosines, window->receiver_start, RECEIVER_PLACES);
            window->has_receiver_cosines = true;
        }
        const ssk_doppler_cycles time = {lag - i * SSK_CLARKE_WINDOW_CYCLES, cycles.receiver};
        add_rays[clarke->simd](window, time, (float)(weights[i] / sqrt(SSK_CLARKE_RAYS)), size,
                               by_re, by_im);
    }

    /* (a + jb) (re + j im) = a re - b im + j (a im + b re) */
    for (size_t row = 0; row < size; row += 2 * nt) {
        for (size_t a = row, b = row + nt; a < row + nt; a++, b++) {
            h[a] = by_re[a] - by_im[b];
            h[b] = by_im[a] + by_re[b];
        }
    }
}
