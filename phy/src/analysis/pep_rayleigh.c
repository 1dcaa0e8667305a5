/* With independent Rayleigh paths, each branch of an error event at each receive antenna is one
 * exponential variable less another. So D < 0 says that one sum of exponentials is less than
 * another. Take both for the running times of two chains of phases. Exponentials have no memory, so
 * the phase with the mean a ends before that with the mean b with the probability b / (a + b).
 * Stepping through all pairs of phases gives the APEP as a sum of positive terms. It equals the
 * paper's (20) and (34), without their integrals. */
#include "analysis/pep_rayleigh.h"

#include <math.h>

ssk_exponential_pair ssk_exponential_pair_of(double linear, double square)
{
    const double larger = (fabs(linear) + sqrt(linear * linear + 4 * square)) / 2;
    if (linear > 0) {
        return (ssk_exponential_pair){.plus = larger, .minus = square / larger};
    }
    return (ssk_exponential_pair){.plus = square / larger, .minus = larger};
}

double ssk_exponential_pairs_below_zero(const ssk_exponential_pair *pairs, size_t count,
                                        size_t repeats)
{
    /* ahead[j]: the chance that the positive chain ends first, from its present phase and the
     * negative chain's phase j. */
    const size_t phases = count * repeats;
    double ahead[2 * SSK_PEP_RAYLEIGH_MAX_NR + 1];
    for (size_t j = 0; j <= phases; j++) {
        ahead[j] = j < phases;
    }
    for (size_t i = 0; i < phases; i++) {
        const double plus = pairs[i / repeats].plus;
        for (size_t other = count; other-- > 0;) {
            const double total = plus + pairs[other].minus;
            const double positive_ends = pairs[other].minus / total;
            const double negative_ends = plus / total;
            for (size_t j = (other + 1) * repeats; j-- > other * repeats;) {
                ahead[j] = positive_ends * ahead[j] + negative_ends * ahead[j + 1];
            }
        }
    }
    return phases > 0 ? ahead[0] : 0;
}
