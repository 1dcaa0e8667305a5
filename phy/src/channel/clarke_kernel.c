/* The sum of the rays of two windows. A ray and its opposite turn by plus and minus
 * s cos a + r cos b, where s and r are the sender's and the receiver's Doppler cycles. */
#include "channel/clarke.h"

#include "channel/sinusoid_lanes.h"

_Static_assert(SSK_CLARKE_MANY_PAIRS <= MOST_SINUSOIDS, "a reading fits the sums");

/* From 0 to 1 as x is, with three derivatives that vanish at both ends. A cross-fade with corners
 * would spread power beyond the Doppler spectrum, where no Wiener filter follows it. */
static inline float smooth_step(double x)
{
    const double square = x * x;
    return (float)(square * square * ((35 - 84 * x) + square * (70 - 20 * x)));
}

static ALWAYS_INLINE void turn_rays(const ssk_clarke_window *window, size_t pairs, double sender,
                                    double receiver, phasors *rays)
{
    for (size_t first = 0; first < pairs; first += SSK_LANES) {
        const double *a = window->sender_cosines + first;
        const double *b = window->receiver_cosines + first;
        set_phasors(rays, first, load_doubles(a) * sender + load_doubles(b) * receiver,
                    load_doubles(a + HALF) * sender + load_doubles(b + HALF) * receiver);
    }
}

static ALWAYS_INLINE void sum_rays(const ssk_clarke_reading *reading, size_t pairs, size_t times,
                                   float *h)
{
    phasors rays[2][SSK_CORNERS_AT_ONCE];
    floats fade = {0}; /* The angle of the cross-fade in half turns, for a time in each lane. */
#pragma GCC unroll 4
    for (size_t time = 0; time < times; time++) {
        const ssk_doppler_cycles cycles = reading->times[time];
        const double sender = cycles.both_ends - cycles.receiver;
        turn_rays(reading->windows[0], pairs, sender, cycles.receiver, &rays[0][time]);
        turn_rays(reading->windows[1], pairs, sender - SSK_CLARKE_WINDOW_CYCLES, cycles.receiver,
                  &rays[1][time]);
        fade[time] = smooth_step(cycles.both_ends / SSK_CLARKE_WINDOW_CYCLES) / 2;
    }
    const float scale = reading->deviation * (1 / sqrtf((float)pairs));
    const floats fading_out = scale * cosine_of_half_turns(fade);
    const floats fading_in = scale * sine_of_half_turns(fade);
    const size_t size = reading->size;
    for (size_t at = 0; at < size; at += SSK_LANES) {
        floats earlier[SSK_CORNERS_AT_ONCE] = {{0}};
        floats later[SSK_CORNERS_AT_ONCE] = {{0}};
        add_sinusoids(reading->windows[0]->amplitudes + at, size, pairs, rays[0], times, earlier);
        add_sinusoids(reading->windows[1]->amplitudes + at, size, pairs, rays[1], times, later);
#pragma GCC unroll 4
        for (size_t time = 0; time < times; time++) {
            store_first_floats(h + time * size + at,
                               fading_out[time] * earlier[time] + fading_in[time] * later[time],
                               size - at);
        }
    }
}

/* Most frames are one segment with two ends. */
void SSK_KERNEL(ssk_clarke_sum_rays)(const ssk_clarke_reading *reading, float *h)
{
    if (reading->time_count > 2) {
        sum_rays(reading, reading->pairs, SSK_CORNERS_AT_ONCE, h);
    } else if (reading->pairs == SSK_CLARKE_FEW_PAIRS) {
        sum_rays(reading, SSK_CLARKE_FEW_PAIRS, 2, h);
    } else {
        sum_rays(reading, SSK_CLARKE_MANY_PAIRS, 2, h);
    }
}
