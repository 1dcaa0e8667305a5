#include "estimator/wiener.h"

#include "channel/sinusoid_lanes.h"

_Static_assert(SSK_MAX_BASIS / 2 + 1 <= MOST_SINUSOIDS, "an estimate fits the sums");

void SSK_KERNEL(ssk_sum_sinusoids)(const ssk_sinusoids *sum, const double *symbols, float *matrices)
{
    phasors at_times[SSK_CORNERS_AT_ONCE];
    for (size_t first = 0; first < sum->count; first += SSK_LANES) {
        const doubles low = load_doubles(sum->frequencies + first);
        const doubles high = load_doubles(sum->frequencies + first + HALF);
#pragma GCC unroll 4
        for (size_t time = 0; time < SSK_CORNERS_AT_ONCE; time++) {
            set_phasors(&at_times[time], first, low * symbols[time], high * symbols[time]);
        }
    }
    const size_t size = sum->size;
    for (size_t at = 0; at < size; at += SSK_LANES) {
        floats sums[SSK_CORNERS_AT_ONCE] = {{0}};
        add_sinusoids(sum->amplitudes + at, size, sum->count, at_times, SSK_CORNERS_AT_ONCE, sums);
#pragma GCC unroll 4
        for (size_t time = 0; time < SSK_CORNERS_AT_ONCE; time++) {
            store_first_floats(matrices + time * size + at, sums[time], size - at);
        }
    }
}
