#include "fading/clarke.h"

#include "purpose.h"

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
                calloc(SSK_CLARKE_RAYS * 2 * clarke->nr * clarke->nt, sizeof(float));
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
    const double start = ssk_stream_uniform(&stream);
    for (size_t ray = 0; ray < SSK_CLARKE_RAYS; ray++) {
        window->shifts[ray] = cos(2 * SSK_PI * ((double)ray + start) / SSK_CLARKE_RAYS);
    }
    ssk_stream_normals(&stream, clarke->simd, window->amplitudes,
                       SSK_CLARKE_RAYS * 2 * clarke->nr * clarke->nt);
    return window;
}

static void add_ray(const ssk_clarke *clarke, const float *amplitudes, float re, float im, float *h)
{
    const size_t nt = clarke->nt;
    for (size_t row = 0; row < 2 * clarke->nr * nt; row += 2 * nt) {
        for (size_t at = row; at < row + nt; at++) {
            h[at] += amplitudes[at] * re - amplitudes[at + nt] * im;
            h[at + nt] += amplitudes[at] * im + amplitudes[at + nt] * re;
        }
    }
}

void ssk_clarke_read(ssk_clarke *clarke, ssk_seed seed, uint64_t sender, uint64_t receiver,
                     double cycles, float *h)
{
    const size_t size = 2 * clarke->nr * clarke->nt;
    memset(h, 0, size * sizeof *h);
    const int64_t before = (int64_t)floor(cycles / WINDOW_CYCLES);
    for (int64_t index = before; index <= before + 1; index++) {
        const ssk_key key = {SSK_PURPOSE_CLARKE, sender, receiver, 0, (uint64_t)index};
        const ssk_clarke_window *window = window_for(clarke, seed, key);
        const double lag = cycles - (double)index * WINDOW_CYCLES;
        const double weight = cos(SSK_PI / 2 * lag / WINDOW_CYCLES) / sqrt(SSK_CLARKE_RAYS);
        for (size_t ray = 0; ray < SSK_CLARKE_RAYS; ray++) {
            const double phase = 2 * SSK_PI * window->shifts[ray] * lag;
            add_ray(clarke, window->amplitudes + ray * size, (float)(weight * cos(phase)),
                    (float)(weight * sin(phase)), h);
        }
    }
}
