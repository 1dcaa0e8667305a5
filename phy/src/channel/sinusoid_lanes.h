/* For kernels: sums of sinusoids whose amplitudes are matrices,
 *
 *     H(t) = sum over i of  A_i cos(2 pi turns_i(t)) + B_i sin(2 pi turns_i(t)).
 *
 * Both the Clarke process and the Wiener filter's estimate of it have this form. The matrices are
 * stored in the order A_0, B_0, A_1 and so on, with room to read a group past the last. */
#ifndef SSK_SINUSOID_LANES_H
#define SSK_SINUSOID_LANES_H

#include "channel/polyline.h"
#include "kernels.h"
#include "polynomials.h"

/* In whole groups. */
#define MOST_SINUSOIDS 48

/* The sinusoids at one time. */
typedef struct phasors {
    float cosines[MOST_SINUSOIDS];
    float sines[MOST_SINUSOIDS];
} phasors;

#define HALF (SSK_LANES / 2)

/* What is left beside the nearest whole number, for turns within 2^51 of 0. */
static ALWAYS_INLINE doubles part_of_turn(doubles turns)
{
    const double rounder = 0x1.8p52;
    return turns - ((turns + rounder) - rounder);
}

/* Sets a vector of phasors, from the sinusoid `first` on, to exp(j 2 pi turns). */
static ALWAYS_INLINE void set_phasors(phasors *to, size_t first, doubles low_turns,
                                      doubles high_turns)
{
    const floats part = narrow(part_of_turn(low_turns), part_of_turn(high_turns));
    const floats sine = sine_of_half_turns(part);
    const floats cosine = cosine_of_half_turns(part);
    store_floats(to->cosines + first, (cosine - sine) * (cosine + sine));
    store_floats(to->sines + first, 2 * sine * cosine);
}

/* Adds the entries from `amplitudes` on, of matrices of `size` floats, to a sum for each time. */
static ALWAYS_INLINE void add_sinusoids(const float *amplitudes, size_t size, size_t count,
                                        const phasors *at_times, size_t times, floats *sums)
{
    for (size_t i = 0; i < count; i++, amplitudes += 2 * size) {
        const floats of_cosine = load_floats(amplitudes);
        const floats of_sine = load_floats(amplitudes + size);
#pragma GCC unroll 4
        for (size_t time = 0; time < times; time++) {
            sums[time] += of_cosine * at_times[time].cosines[i] + of_sine * at_times[time].sines[i];
        }
    }
}

#endif
