#include "mapper/antenna_sets.h"

/* Exact up to 2^43, which is far more than a codebook holds. */
static double binomial(size_t n, size_t k)
{
    double value = 1;
    for (size_t i = 0; i < SSK_MIN(k, n - k); i++) {
        value = value * (double)(n - i) / (double)(i + 1);
    }
    return value;
}

size_t ssk_antenna_set_bits(size_t nt, size_t active)
{
    return (size_t)ilogb(binomial(nt, active));
}

/* Each antenna in turn is the next of so many sets: the ways to choose the antennas that are still
 * missing from among the later ones. The index lies among those sets, or skips them. */
void ssk_antenna_set_encode(const ssk_scheme_params *scheme, uint32_t index,
                            ssk_precise_term *terms)
{
    const size_t active = scheme->terms;
    const double share = 1 / sqrt((double)active);
    double sets = binomial(scheme->antennas - 1, active - 1);
    for (uint32_t antenna = 0, chosen = 0; chosen < active; antenna++) {
        const double later = (double)(scheme->antennas - 1 - antenna);
        const double missing = (double)(active - 1 - chosen);
        if (index < sets) {
            terms[chosen++] = (ssk_precise_term){.antenna = antenna, .value = share};
            sets *= missing;
        } else {
            index -= (uint32_t)sets;
            sets *= later - missing;
        }
        sets /= fmax(later, 1);
    }
}
