/* The sum of a window's rays, h = sum of amplitude exp(j 2 pi (s cos a + r cos b)), where s and r
 * are the sender's and the receiver's Doppler cycles. */
#include "channel/clarke.h"

#include "lanes.h"

#include <ssk/core/units.h>

/* Adding this and taking it off again rounds a number within 2^51 of 0 to a whole one. */
#define ROUNDER 0x1.8p52

/* Each ray's weighted phasor. */
typedef struct phasors {
    float re[SSK_CLARKE_PLACES];
    float im[SSK_CLARKE_PLACES];
} phasors;

/* Taylor's series of half the angle, which is then doubled: within 1e-6, at a tenth of the cost of
 * the C library's sine and cosine. */
static void turn_rays(const ssk_clarke_window *window, ssk_doppler_cycles time, float weight,
                      phasors *rays)
{
    const double sender = time.both_ends - time.receiver;
    float half_angles[SSK_CLARKE_PLACES];
    for (size_t ray = 0; ray < ssk_divide_up(SSK_CLARKE_RAYS, SSK_LANES) * SSK_LANES; ray++) {
        const double turns =
            window->sender_cosines[ray] * sender + window->receiver_cosines[ray] * time.receiver;
        half_angles[ray] = (float)(SSK_PI * (turns - ((turns + ROUNDER) - ROUNDER)));
    }
    for (size_t first = 0; first < SSK_CLARKE_RAYS; first += SSK_LANES) {
        const floats half = load_floats(half_angles + first);
        floats sine = splat(1);
        floats cosine = sine;
#pragma GCC unroll 6
        for (int n = 12; n > 0; n -= 2) {
            sine = 1 - sine * (half * half * (1 / (float)(n * (n + 1))));
            cosine = 1 - cosine * (half * half * (1 / (float)(n * (n - 1))));
        }
        sine *= half;
        store_floats(rays->re + first, weight * (cosine * cosine - sine * sine));
        store_floats(rays->im + first, 2 * weight * sine * cosine);
    }
}

void SSK_KERNEL(ssk_clarke_add_rays)(const ssk_clarke_window *window, ssk_doppler_cycles time,
                                     float weight, size_t size, float *by_re, float *by_im)
{
    phasors rays;
    turn_rays(window, time, weight, &rays);
    for (size_t at = 0; at < size; at += SSK_LANES) {
        floats re = {0};
        floats im = {0};
#pragma GCC unroll 23
        for (size_t ray = 0; ray < SSK_CLARKE_RAYS; ray++) {
            const floats amplitudes = load_floats(window->amplitudes + ray * size + at);
            re += amplitudes * rays.re[ray];
            im += amplitudes * rays.im[ray];
        }
        store_floats(by_re + at, load_floats(by_re + at) + re);
        store_floats(by_im + at, load_floats(by_im + at) + im);
    }
}
