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
 * its own 23 rays, with Gaussian amplitudes. At each end they are evenly spaced in angle, from a
 * random start. Neighbouring windows cross-fade at constant power. So the value is exactly Gaussian
 * at any instant, and averages over time equal those over seeds, which one fixed set of rays cannot
 * give. The autocorrelation is right to within 0.003 up to a lag of 3 cycles; beyond that it dies
 * away faster than J0, and is 0 from 64 cycles on. */
#ifndef SSK_CLARKE_H
#define SSK_CLARKE_H

#include "kernels.h"

#include <ssk/core/error.h>
#include <ssk/core/simd.h>
#include <ssk/core/stream.h>

#define SSK_CLARKE_RAYS ((size_t)23)
#define SSK_CLARKE_PLACES ((size_t)32) /* The rays, in whole groups. */
#define SSK_CLARKE_WINDOW_CYCLES 32

/* A time, as the integrals of the Doppler shifts. */
typedef struct ssk_doppler_cycles {
    double both_ends; /* Of fs + fr. */
    double receiver;  /* Of fr. */
} ssk_doppler_cycles;

typedef struct ssk_clarke_window {
    bool drawn;
    ssk_seed seed;
    ssk_key key;
    double sender_cosines[SSK_CLARKE_PLACES];   /* cos a of each ray. */
    double receiver_cosines[SSK_CLARKE_PLACES]; /* cos b, once the receiver has moved. */
    double receiver_start;                      /* The first ray's b. */
    bool has_receiver_cosines;
    float *amplitudes; /* A matrix for each ray, and room to read a group on. */
} ssk_clarke_window;

/* Zeroed but for its size and kernel, it is ready. */
typedef struct ssk_clarke {
    size_t nr;
    size_t nt;
    ssk_simd simd;
    ssk_clarke_window windows[2];
    float *sums; /* The two of the kernel. */
} ssk_clarke;

ssk_status ssk_clarke_reserve(ssk_clarke *clarke, ssk_error *error);
void ssk_clarke_free(ssk_clarke *clarke);

/* The matrix between two ends, with standard normal parts, in the layout of mapper/scheme.h. */
void ssk_clarke_read(ssk_clarke *clarke, ssk_seed seed, uint64_t sender, uint64_t receiver,
                     ssk_doppler_cycles cycles, float *h);

/* Adds a window's rays, at a time whose `both_ends` counts from the window's middle, to two sums of
 * `size` values: their amplitudes times the real parts of their phasors, and times the imaginary
 * parts. It may write up to a group beyond each. */
typedef void ssk_clarke_kernel(const ssk_clarke_window *window, ssk_doppler_cycles time,
                               float weight, size_t size, float *by_re, float *by_im);
SSK_DECLARE_KERNELS(ssk_clarke_kernel, ssk_clarke_add_rays);

#endif
