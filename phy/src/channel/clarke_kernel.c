/* The sum of the rays, h = sum of amplitude exp(j 2 pi (s cos a + r cos b)), where s and r are
 * the sender's and the receiver's Doppler cycles. */
#include "channel/clarke.h"

#include "lanes.h"

#include <ssk/core/units.h>

/* Adding this and taking it off again rounds a number within 2^51 of 0 to a whole one. */
#define ROUNDER 0x1.8p52
/* The rays, in whole groups. */
#define PLACES (SSK_CLARKE_MANY_RAYS + SSK_GROUP)

typedef struct phasors {
    float re[PLACES];
    float im[PLACES];
} phasors;

/* Taylor's series, for angles within pi / 2 of 0: within 1e-6, at a tenth of the cost of the C
 * library's sine and cosine. */
static ALWAYS_INLINE void sine_and_cosine(floats angle, floats *sine, floats *cosine)
{
    *sine = *cosine = splat(1);
#pragma GCC unroll 6
    for (int n = 12; n > 0; n -= 2) {
        *sine = 1 - *sine * (angle * angle * (1 / (float)(n * (n + 1))));
        *cosine = 1 - *cosine * (angle * angle * (1 / (float)(n * (n - 1))));
    }
    *sine *= angle;
}

/* Each ray's phasor, from half its angle. */
static ALWAYS_INLINE void turn_rays(const ssk_clarke_window *window, size_t count, double sender,
                                    double receiver, phasors *rays)
{
    float half_angles[PLACES];
    for (size_t ray = 0; ray < ssk_divide_up(count, SSK_LANES) * SSK_LANES; ray++) {
        const double turns =
            window->sender_cosines[ray] * sender + window->receiver_cosines[ray] * receiver;
        half_angles[ray] = (float)(SSK_PI * (turns - ((turns + ROUNDER) - ROUNDER)));
    }
    for (size_t first = 0; first < count; first += SSK_LANES) {
        floats sine;
        floats cosine;
        sine_and_cosine(load_floats(half_angles + first), &sine, &cosine);
        store_floats(rays->re + first, cosine * cosine - sine * sine);
        store_floats(rays->im + first, 2 * sine * cosine);
    }
}

static ALWAYS_INLINE void sum_rays(const ssk_clarke_reading *reading, size_t count, size_t size,
                                   float *by_re, float *by_im)
{
    const double receiver = reading->time.receiver;
    const double sender = reading->time.both_ends - receiver;
    phasors rays[2];
    turn_rays(reading->windows[0], count, sender, receiver, &rays[0]);
    turn_rays(reading->windows[1], count, sender - SSK_CLARKE_WINDOW_CYCLES, receiver, &rays[1]);
    floats fading_in;
    floats fading_out;
    sine_and_cosine(splat(reading->cross_fade), &fading_in, &fading_out);
    const float scale = 1 / sqrtf((float)count);
    for (size_t at = 0; at < size; at += SSK_LANES) {
        floats re[2] = {{0}};
        floats im[2] = {{0}};
        for (size_t ray = 0; ray < count; ray++) {
#pragma GCC unroll 2
            for (size_t i = 0; i < 2; i++) {
                const floats amplitudes =
                    load_floats(reading->windows[i]->amplitudes + ray * size + at);
                re[i] += amplitudes * rays[i].re[ray];
                im[i] += amplitudes * rays[i].im[ray];
            }
        }
        store_floats(by_re + at, scale * (fading_out * re[0] + fading_in * re[1]));
        store_floats(by_im + at, scale * (fading_out * im[0] + fading_in * im[1]));
    }
}

void SSK_KERNEL(ssk_clarke_sum_rays)(const ssk_clarke_reading *reading, size_t size, float *by_re,
                                     float *by_im)
{
    if (reading->rays == SSK_CLARKE_FEW_RAYS) {
        sum_rays(reading, SSK_CLARKE_FEW_RAYS, size, by_re, by_im);
    } else {
        sum_rays(reading, SSK_CLARKE_MANY_RAYS, size, by_re, by_im);
    }
}
