/* With independent Rayleigh paths, each branch of an error event at each receive antenna is one
 * exponential variable less another. So D < 0 says that one sum of exponentials is less than
 * another. Take both for the running times of two chains of phases. Exponentials have no memory, so
 * the phase with the mean a ends before that with the mean b with the probability b / (a + b).
 * Stepping through all pairs of phases gives the APEP as a sum of positive terms. It equals the
 * paper's (20) and (34), without their integrals. */
#include "analysis/pep_rayleigh.h"

#include <math.h>

/* The means of the two exponentials, for a channel of this variance. They factor the inverse of the
 * branch's MGF, 1 + linear z - square z^2. */
static void find_means(const ssk_branch *branch, double variance, double *plus, double *minus)
{
    const double square = (branch->mismatch * branch->noise +
                           variance * (branch->noise + branch->mismatch * branch->energy)) /
                          4;
    const double linear = branch->sign * (variance * (branch->level - branch->threshold) -
                                          branch->mismatch * branch->threshold);
    const double larger = (fabs(linear) + sqrt(linear * linear + 4 * square)) / 2;
    *plus = linear > 0 ? larger : square / larger;
    *minus = linear > 0 ? square / larger : larger;
}

double ssk_pep_rayleigh(const ssk_error_event *event, ssk_moment moment, size_t nr)
{
    const size_t branches = ssk_branch_count(moment);
    double plus[2] = {0, 0};
    double minus[2] = {0, 0};
    for (size_t i = 0; i < branches; i++) {
        find_means(&event->branches[i], moment == SSK_MOMENT_DIFFERENCE ? 2 : 1, &plus[i],
                   &minus[i]);
    }
    /* ahead[j]: the chance that the positive chain ends first, from its present phase and the
     * negative_ends's j. */
    double ahead[2 * SSK_PEP_RAYLEIGH_MAX_NR + 1];
    for (size_t j = 0; j <= branches * nr; j++) {
        ahead[j] = j < branches * nr;
    }
    for (size_t i = 0; i < branches * nr; i++) {
        for (size_t side = branches; side-- > 0;) {
            const double total = plus[i >= nr] + minus[side];
            const double positive_ends = minus[side] / total;
            const double negative_ends = plus[i >= nr] / total;
            for (size_t j = (side + 1) * nr; j-- > side * nr;) {
                ahead[j] = positive_ends * ahead[j] + negative_ends * ahead[j + 1];
            }
        }
    }
    return branches * nr > 0 ? ahead[0] : 0;
}
