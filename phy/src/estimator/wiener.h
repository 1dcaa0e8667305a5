/* The Wiener filter, for the pilots of one window of time.
 *
 * At the symbol s, the channel is modelled as
 *
 *     H(s) = sum over k of  phi_k(s) W_k  +  a m turn(s),
 *
 * where phi is the Doppler basis and m is the line of sight. The weights W have the moments of the
 * scatter, and the gain a has unit variance. All have zero mean, and are uncorrelated. That gives H
 * exactly the second moments of the channel, over paths and over time. With the pilots
 * y = A w + a v + n, the linear minimum mean squared error (LMMSE) estimate is (Kay, Estimation
 * Theory, 1993, chapter 12)
 *
 *     w = F A* (y - a v),   a = (v* y - v* A F A* y) / (noise + |v|^2 - v* A F A* v),
 *
 * where F is the inverse of A* A + noise / the weights' moments. In the modes T of
 * wiener_window.h it is diagonal at any noise: for a group, F = T diag(gain) T^T, with
 *
 *     gain = power / (power energy + noise). */
#ifndef SSK_WIENER_H
#define SSK_WIENER_H

#include "channel/polyline.h"
#include "estimator/wiener_window.h"
#include "kernels.h"

#include <ssk/core/units.h>

/* Zeroed, it is ready to be reserved. */
typedef struct ssk_wiener {
    /* For the caller to set before it opens a window. */
    double sight_doppler; /* In cycles per symbol. */
    double noise;         /* On a pilot of unit energy. */

    ssk_wiener_span span;
    const ssk_wiener_window *window;
    double gains_noise;       /* For which the gains are set; 0 if they are not. */
    double complex sight_sum; /* The numerator of a, */
    double sight_energy;      /* and its denominator, without the noise. */

    /* These have a value for each entry of H and each function of the basis. */
    double *gains;
    double *from_pilots; /* F A* y */
    double *from_sight;  /* F A* v */
    double *scratch;
    double *turn_sums; /* Of phi_k turn over each antenna's pilots: real parts, then imaginary. */
    double *memory;
    size_t capacity;

    float *amplitudes; /* Of the estimate's sinusoids: the basis, and then the line of sight. */
    size_t amplitude_capacity;
    double frequencies[SSK_MAX_BASIS / 2 + SSK_GROUP]; /* Theirs, in cycles per symbol. */
} ssk_wiener;

static inline double complex ssk_wiener_turn(const ssk_wiener *wiener, double symbol)
{
    return wiener->sight_doppler == 0 ? 1 : ssk_phasor(2 * SSK_PI * wiener->sight_doppler * symbol);
}

/* Makes room for any window with the basis and the paths of this one. */
ssk_status ssk_wiener_reserve(ssk_wiener *wiener, const ssk_wiener_window *window,
                              ssk_error *error);
void ssk_wiener_free(ssk_wiener *wiener);

/* Turns to a span, whose window is given. Sets `sight_energy`. */
void ssk_wiener_open(ssk_wiener *wiener, const ssk_wiener_span *span,
                     const ssk_wiener_window *window);

/* The pilots of a frame. Pilot p of antenna t is `scale` times column t of the matrix p. */
typedef struct ssk_wiener_pilots {
    const float *matrices;
    size_t stride;
    double scale;
} ssk_wiener_pilots;

/* Filters those of the open window. Sets `sight_sum`. */
void ssk_wiener_filter(ssk_wiener *wiener, ssk_wiener_pilots pilots);

/* After that, given a: the estimate where nothing moves. */
void ssk_wiener_steady_estimate(const ssk_wiener *wiener, double complex sight_gain, float *h_hat);

/* Or else: readies the estimate, and writes it for the first SSK_CORNERS_AT_ONCE of some times. */
void ssk_wiener_solve(ssk_wiener *wiener, double complex sight_gain);
void ssk_wiener_estimate(const ssk_wiener *wiener, ssk_even_times times, float *h_hats);

/* The expected squared error at a symbol of the open window, summed over the paths, in units of the
 * noise. `sight_information` is the denominator of a. */
double ssk_wiener_error(ssk_wiener *wiener, double sight_information, double symbol);

/* A sum of sinusoids, with amplitudes as in channel/sinusoid_lanes.h. */
typedef struct ssk_sinusoids {
    size_t count;
    size_t size;               /* The floats of a matrix. */
    const double *frequencies; /* In cycles per symbol, in whole groups. */
    const float *amplitudes;
} ssk_sinusoids;

/* Writes it at SSK_CORNERS_AT_ONCE times. */
typedef void ssk_sinusoid_kernel(const ssk_sinusoids *sum, const double *symbols, float *matrices);
SSK_DECLARE_KERNELS(ssk_sinusoid_kernel, ssk_sum_sinusoids);

#endif
