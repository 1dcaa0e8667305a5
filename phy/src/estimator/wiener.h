/* The equations of the Wiener filter, for the pilots of one window of time.
 *
 * Path p of a group of correlated paths is modelled, at the symbol s, as
 *
 *     h_p(s) = sum over j and k of  L[p][j] phi_k(s) c[j][k]  +  a m_p turn(s).
 *
 * L L* holds the group's second moments, phi is the Doppler basis, and m is the line of sight. The
 * unknowns c and a have zero mean and unit variance, and are uncorrelated. That gives h exactly the
 * second moments of the channel, over paths and over time. With the pilots y = A c + a v + n, the
 * linear minimum mean squared error (LMMSE) estimate is (Kay, Estimation Theory, 1993, chapter 12)
 *
 *     c = (A* A + noise I)^-1 A* (y - a v),
 *     a = (v* y - z_v* z_y) / (noise + |v|^2 - |z_v|^2),
 *
 * where F F* = A* A + noise I, z_y = F^-1 A* y and z_v = F^-1 A* v. Each group has its own F. Only
 * the gain a of the line of sight is common to all. */
#ifndef SSK_WIENER_H
#define SSK_WIENER_H

#include "channel/doppler_basis.h"
#include "channel/second_moments.h"

/* Zeroed but for its model, it is ready to be reserved. */
typedef struct ssk_wiener {
    /* The model. */
    const ssk_fading_law *law;
    const ssk_path_groups *groups;
    ssk_doppler_basis basis;
    double sight_doppler; /* In cycles per symbol. */
    double noise;         /* On a pilot of unit energy. */

    /* The window. */
    size_t origin;            /* The symbol at which the basis has its time 0. */
    double complex *factors;  /* F, for each kind of group. The caller owns them, */
    bool factored;            /* and may keep them from an earlier frame. */
    double complex sight_sum; /* The numerator of a, */
    double sight_energy;      /* and its denominator, without the noise. */

    double complex *pilot_sums; /* Of phi_k y for each path. Later, the weights of phi_k in h. */
    double complex *turn_sums;  /* Of phi_k turn, for each transmit antenna. */
    double complex *grams;      /* Of phi_k phi_l, likewise. */
    double complex *z_y;        /* For each group. */
    double complex *z_v;
    double complex *scratch;
    double complex *memory;
    size_t capacity;
} ssk_wiener;

/* For the present model. */
ssk_status ssk_wiener_reserve(ssk_wiener *wiener, ssk_error *error);
void ssk_wiener_free(ssk_wiener *wiener);

/* The entries of all of a window's factors. */
size_t ssk_wiener_factor_size(const ssk_wiener *wiener);

/* For each window: open it, add its pilots, close it, and solve it. */
void ssk_wiener_open(ssk_wiener *wiener, size_t origin, double complex *factors, bool factored);

/* `y` has the layout of H, and the pilot is `scale` times its column `antenna`. */
void ssk_wiener_add_pilot(ssk_wiener *wiener, size_t symbol, size_t antenna, const float *y,
                          double scale);

/* Sets F, z_y, z_v, sight_sum and sight_energy. */
void ssk_wiener_close(ssk_wiener *wiener);

void ssk_wiener_solve(ssk_wiener *wiener, double complex sight_gain);

/* The estimate at a symbol, of a solved window. */
void ssk_wiener_estimate(const ssk_wiener *wiener, double complex sight_gain, size_t symbol,
                         float *h_hat);

/* The expected squared error at a symbol, summed over the paths, in units of the noise. The window
 * must be closed. `sight_information` is the denominator of a. */
double ssk_wiener_error(ssk_wiener *wiener, double sight_information, double symbol);

#endif
