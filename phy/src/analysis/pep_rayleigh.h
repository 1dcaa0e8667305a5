/* An error event's average probability, the APEP, in independent Rayleigh fading, with no integral.
 */
#ifndef SSK_PEP_RAYLEIGH_H
#define SSK_PEP_RAYLEIGH_H

#include <stddef.h>

/* The work grows as the square of this; beyond it the inversion is quicker. */
#define SSK_PEP_RAYLEIGH_MAX_NR 32
/* Below this, terms may have underflowed. */
#define SSK_PEP_RAYLEIGH_LEAST 1e-250

/* One exponential variable less an independent one, by their means. */
typedef struct ssk_exponential_pair {
    double plus;
    double minus;
} ssk_exponential_pair;

/* The pair whose MGF is 1 / (1 + linear s - square s^2). */
ssk_exponential_pair ssk_exponential_pair_of(double linear, double square);

/* The probability that a sum of independent pairs is negative, where each is taken `repeats` times.
 * They may be at most 2 SSK_PEP_RAYLEIGH_MAX_NR in all. */
double ssk_exponential_pairs_below_zero(const ssk_exponential_pair *pairs, size_t count,
                                        size_t repeats);

#endif
