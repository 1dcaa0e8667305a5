/* The union bound on the ABEP of any codebook with estimated channels, in Rayleigh and Rician
 * fading. It is the paper's (7), with words in place of antennas:
 *
 *     ABEP <= sum over x and x' of  N_H(x, x') / (M log2 M)  APEP(x -> x'),
 *
 * for M words, where N_H counts the bits in which two labels differ. */
#ifndef SSK_UNION_BOUND_H
#define SSK_UNION_BOUND_H

#include "analysis/quadratic_form.h"
#include "channel/gaussian_moments.h"
#include "mapper/codebook.h"

typedef struct ssk_union_bound {
    ssk_codebook codebook;
    const ssk_fading_law *law;
    /* A pair of words, at each of the matched filters where they differ. */
    size_t filter_count;
    ssk_antenna_sum *differences; /* x - x' */
    ssk_antenna_sum *sent;        /* x */
    ssk_antenna_weight *weights;  /* Of all these. */
    ssk_quadratic_form form;
} ssk_union_bound;

/* For a zeroed bound, which must be freed even if this fails. The law must outlive it. */
ssk_status ssk_union_bound_init(ssk_union_bound *bound, const ssk_format *format,
                                const ssk_fading_law *law, ssk_error *error);
void ssk_union_bound_free(ssk_union_bound *bound);

ssk_status ssk_union_bound_sum(ssk_union_bound *bound, ssk_variances variances,
                               ssk_probability *sum, ssk_error *error);

#endif
