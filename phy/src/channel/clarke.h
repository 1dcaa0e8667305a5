/* Independent fading processes, which can be read at any time and in any order. In Clarke's model
 * (Bell Syst. Tech. J., 1968), rays meet a moving end from all angles a, with the Doppler shifts
 * f cos a. If both ends move, a ray has an angle at each, and the shift fs cos a + fr cos b. So
 * (Akki and Haber, IEEE Trans. Veh. Technol., 1986)
 *
 *     E h(t) conj h(t + lag) = J0(2 pi fs lag) J0(2 pi fr lag).
 *
 * The process is a function of the two shifts' integrals, and so stays continuous as speeds change.
 *
 * Time, in Doppler cycles of both ends together, is cut into overlapping windows. Each window has
 * its own 24 rays, with Gaussian amplitudes. At each end they are evenly spaced in angle, from a
 * random start. Opposite rays have opposite shifts, so a pair is a cosine and a sine with Gaussian
 * amplitudes, which takes half the work of two phasors. Neighbouring windows cross-fade at constant
 * power. So the value is exactly Gaussian at any instant, and averages over time equal those over
 * seeds, which one fixed set of rays cannot give. The autocorrelation is right to within 0.003 up
 * to a lag of 3 cycles; beyond that it dies away faster than J0, and is 0 from 64 cycles on.
 *
 * Over many cycles, 24 rays give a code too little diversity: 0.5 dB is missing in a frame of 10.
 * So signals that last more than 4 cycles meet a second process between the same ends, of 96 rays.
 * They outlast the channel's memory, and so have next to nothing in common with their neighbours.
 */
#ifndef SSK_CLARKE_H
#define SSK_CLARKE_H

#include "channel/polyline.h"
#include "complex_math.h"
#include "kernels.h"

#include <ssk/core/error.h>
#include <ssk/core/simd.h>
#include <ssk/core/stream.h>

#define SSK_CLARKE_FEW_PAIRS ((size_t)12)
#define SSK_CLARKE_MANY_PAIRS ((size_t)48)
#define SSK_CLARKE_WINDOW_CYCLES 32

/* A time, as the integrals of the Doppler shifts. */
typedef struct ssk_doppler_cycles {
    double both_ends; /* Of fs + fr. */
    double receiver;  /* Of fr. */
} ssk_doppler_cycles;

typedef struct ssk_clarke_window {
    int64_t index; /* Its middle lies so many windows after time 0. INT64_MIN until it is drawn. */
    double receiver_start; /* The first ray's b. */
    bool has_receiver_cosines;
    double *sender_cosines;   /* cos a of each pair, in whole groups. */
    double *receiver_cosines; /* cos b, once the receiver has moved. */
    float *amplitudes;        /* As sinusoid_lanes.h has them. */
} ssk_clarke_window;

/* The rays between two ends, in the two windows that were read last. */
typedef struct ssk_clarke_rays {
    size_t pairs;
    ssk_seed seed;
    uint64_t sender;
    uint64_t receiver;
    ssk_clarke_window windows[2];
} ssk_clarke_rays;

/* Zeroed but for its size and kernel, it is ready. */
typedef struct ssk_clarke {
    size_t size; /* The floats of a matrix. */
    ssk_simd simd;
    ssk_clarke_rays *selected;
    ssk_clarke_rays *few;  /* For a pair of ends that is not in the cache. */
    ssk_clarke_rays *many; /* For a long signal. */
    /* Drawing the rays costs more than the rest of a frame, and at rest they serve for seconds. */
    struct ssk_clarke_cache *cache;
    size_t cache_slots;                                   /* A power of two. */
    double complex directions[2 * SSK_CLARKE_MANY_PAIRS]; /* Evenly spaced, on the unit circle. */
} ssk_clarke;

/* Turns to the channel between two ends, for a signal that lasts so many Doppler cycles. */
ssk_status ssk_clarke_select(ssk_clarke *clarke, const ssk_seed *seed, uint64_t sender,
                             uint64_t receiver, double signal_cycles, ssk_error *error);
void ssk_clarke_free(ssk_clarke *clarke);

/* Writes the selected matrix at some times, one matrix after another, in the layout of
 * mapper/scheme.h. Their parts are normal with this deviation. It stops where the times pass into
 * another window, and returns how many it took. There must be room for SSK_CORNERS_AT_ONCE. */
size_t ssk_clarke_read(ssk_clarke *clarke, const ssk_doppler_cycles *times, size_t count,
                       float deviation, float *h);

/* Some times between the middles of two windows. */
typedef struct ssk_clarke_reading {
    size_t pairs;
    size_t size;
    float deviation;
    const ssk_clarke_window *windows[2];
    size_t time_count;
    ssk_doppler_cycles times[SSK_CORNERS_AT_ONCE]; /* `both_ends` counts from the first middle. */
} ssk_clarke_reading;

typedef void ssk_clarke_kernel(const ssk_clarke_reading *reading, float *h);
SSK_DECLARE_KERNELS(ssk_clarke_kernel, ssk_clarke_sum_rays);

#endif
