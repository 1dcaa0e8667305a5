#include "channel/clarke.h"

#include "purpose.h"
#include "simd4.h"

#include <ssk/core/normal.h>
#include <ssk/core/units.h>

#include <stdlib.h>
#include <string.h>

#define WINDOW_CYCLES 32

ssk_status ssk_clarke_reserve(ssk_clarke *clarke, ssk_error *error)
{
    for (ssk_clarke_window *window = clarke->windows; window < clarke->windows + 2; window++) {
        if (!window->amplitudes) {
            window->amplitudes =
                calloc(SSK_CLARKE_RAYS * 2 * clarke->nr * clarke->nt + 4, sizeof(float));
        }
        if (!window->amplitudes) {
            return SSK_FAIL_MEMORY(error);
        }
    }
    return SSK_OK;
}

void ssk_clarke_free(ssk_clarke *clarke)
{
    free(clarke->windows[0].amplitudes);
    free(clarke->windows[1].amplitudes);
}

static const ssk_clarke_window *window_for(ssk_clarke *clarke, ssk_seed seed, ssk_key key)
{
    ssk_clarke_window *window = &clarke->windows[key.part % 2];
    if (window->drawn && memcmp(&window->seed, &seed, sizeof seed) == 0 &&
        memcmp(&window->key, &key, sizeof key) == 0) {
        return window;
    }
    window->drawn = true;
    window->seed = seed;
    window->key = key;
    ssk_stream stream = ssk_stream_open(seed, key);
    const double step = 2 * SSK_PI / SSK_CLARKE_RAYS;
    const double start = step * ssk_stream_uniform(&stream);
    window->shifts[0] = cos(start);
    window->shifts[1] = cos(start + step);
    for (size_t ray = 2; ray < SSK_CLARKE_RAYS; ray++) {
        window->shifts[ray] = 2 * cos(step) * window->shifts[ray - 1] - window->shifts[ray - 2];
    }
    ssk_stream_normals(&stream, clarke->simd, window->amplitudes,
                       SSK_CLARKE_RAYS * 2 * clarke->nr * clarke->nt);
    return window;
}

/* Each ray's weighted phasor. */
typedef struct phasors {
    float re[SSK_CLARKE_PLACES];
    float im[SSK_CLARKE_PLACES];
} phasors;

/* Taylor's series of half the angle, which is then doubled: within 1e-6, at a tenth of the cost of
 * the C library's sine and cosine. */
static void turn_rays(const ssk_clarke_window *window, double lag, float weight, phasors *rays)
{
    for (size_t first = 0; first < SSK_CLARKE_PLACES; first += 4) {
        ssk_float4 half;
        for (size_t i = 0; i < 4; i++) {
            const double turns = window->shifts[first + i] * lag + 2 * WINDOW_CYCLES + 0.5;
            half[i] = (float)(SSK_PI * (turns - (int)turns - 0.5));
        }
        ssk_float4 sine = {1, 1, 1, 1};
        ssk_float4 cosine = sine;
#pragma GCC unroll 6
        for (int n = 12; n > 0; n -= 2) {
            sine = 1 - sine * (half * half * (1 / (float)(n * (n + 1))));
            cosine = 1 - cosine * (half * half * (1 / (float)(n * (n - 1))));
        }
        sine *= half;
        ssk_float4_store(rays->re + first, weight * (cosine * cosine - sine * sine));
        ssk_float4_store(rays->im + first, 2 * weight * sine * cosine);
    }
}

static void add_rays(const ssk_clarke *clarke, const float *amplitudes, const phasors *rays,
                     float *h)
{
    const size_t nt = clarke->nt;
    const size_t size = 2 * clarke->nr * nt;
    for (size_t row = 0; row < size; row += 2 * nt) {
        for (size_t at = row; at < row + nt; at += 4) {
            ssk_float4 re = {0};
            ssk_float4 im = {0};
            for (size_t ray = 0; ray < SSK_CLARKE_RAYS; ray++) {
                const ssk_float4 a = ssk_float4_load(amplitudes + ray * size + at);
                const ssk_float4 b = ssk_float4_load(amplitudes + ray * size + at + nt);
                re += a * rays->re[ray] - b * rays->im[ray];
                im += a * rays->im[ray] + b * rays->re[ray];
            }
            for (size_t i = 0; i < 4 && at + i < row + nt; i++) {
                h[at + i] += re[i];
                h[at + i + nt] += im[i];
            }
        }
    }
}

void ssk_clarke_read(ssk_clarke *clarke, ssk_seed seed, uint64_t sender, uint64_t receiver,
                     double cycles, float *h)
{
    memset(h, 0, 2 * clarke->nr * clarke->nt * sizeof *h);
    const int64_t before = (int64_t)floor(cycles / WINDOW_CYCLES);
    for (int64_t index = before; index <= before + 1; index++) {
        const ssk_key key = {SSK_PURPOSE_CLARKE, sender, receiver, 0, (uint64_t)index};
        const ssk_clarke_window *window = window_for(clarke, seed, key);
        const double lag = cycles - (double)index * WINDOW_CYCLES;
        const double weight = cos(SSK_PI / 2 * lag / WINDOW_CYCLES) / sqrt(SSK_CLARKE_RAYS);
        phasors rays;
        turn_rays(window, lag, (float)weight, &rays);
        add_rays(clarke, window->amplitudes, &rays, h);
    }
}
