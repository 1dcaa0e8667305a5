#include "channel/gaussian_moments.h"

static bool is_rotated(const ssk_fading_law *law)
{
    return ssk_correlation_present(&law->rx) && !law->amplitudes;
}

ssk_gaussian_parts ssk_gaussian_parts_of(const ssk_fading_law *law)
{
    const bool correlated = ssk_correlation_present(&law->rx);
    if (correlated && law->amplitudes) {
        return (ssk_gaussian_parts){.count = 1, .receivers = law->nr, .repeats = 1};
    }
    if (correlated || law->amplitudes || law->fading.los_phases_deg.values) {
        return (ssk_gaussian_parts){.count = law->nr, .receivers = 1, .repeats = 1};
    }
    /* The line of sight then differs between antennas only by a phase, which no error feels. */
    return (ssk_gaussian_parts){.count = 1, .receivers = 1, .repeats = law->nr};
}

static double complex line_of_sight(const ssk_fading_law *law, size_t receiver, size_t t)
{
    if (!is_rotated(law)) {
        return law->mean[receiver * law->nt + t];
    }
    const double complex *eigenvector = law->rx.eigen.vectors + receiver * law->nr;
    double complex sum = 0;
    for (size_t r = 0; r < law->nr; r++) {
        sum += ssk_times(conj(eigenvector[r]), law->mean[r * law->nt + t]);
    }
    return sum;
}

double complex ssk_gaussian_mean(const ssk_fading_law *law, ssk_antenna_sum sum, size_t receiver)
{
    double complex mean = 0;
    for (size_t i = 0; i < sum.count && law->mean; i++) {
        mean += ssk_times(sum.items[i].weight, line_of_sight(law, receiver, sum.items[i].antenna));
    }
    return mean;
}

/* The Kronecker model: Cov(h_ri, h_sj) = a_ri a_sj Rtx(i, j) Rrx(r, s) / (K + 1), where a holds the
 * paths' amplitudes. */
double complex ssk_gaussian_covariance(const ssk_fading_law *law, ssk_antenna_sum a, size_t r,
                                       ssk_antenna_sum b, size_t s)
{
    if (is_rotated(law) && r != s) {
        return 0;
    }
    double complex sum = 0;
    for (const ssk_antenna_weight *i = a.items; i < a.items + a.count; i++) {
        double complex row = 0;
        for (const ssk_antenna_weight *j = b.items; j < b.items + b.count; j++) {
            const double complex tx = ssk_correlation_entry(&law->tx, i->antenna, j->antenna);
            row += ssk_fading_law_amplitude(law, s, j->antenna) * ssk_times(tx, conj(j->weight));
        }
        sum += ssk_fading_law_amplitude(law, r, i->antenna) * ssk_times(i->weight, row);
    }
    const double complex rx =
        is_rotated(law) ? law->rx.eigen.values[r] : ssk_correlation_entry(&law->rx, r, s);
    return law->scale * law->scale * ssk_times(sum, rx);
}
