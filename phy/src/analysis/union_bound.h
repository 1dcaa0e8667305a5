/* The union bound on the ABEP of any codebook with estimated channels, in Rayleigh and Rician
 * fading. It is the paper's (7), with words in place of antennas:
 *
 *     ABEP <= sum over x and x' of  N_H(x, x') / (M log2 M)  APEP(x -> x'),
 *
 * for M words, where N_H counts the bits in which two labels differ. */
#ifndef SSK_UNION_BOUND_H
#define SSK_UNION_BOUND_H

#include "analysis/pair_moments.h"
#include "analysis/quadratic_form.h"

/* Pairs of words whose moments are equal, so that one of them stands for all. */
typedef struct ssk_pair_class {
    uint32_t word;
    uint32_t competitor;
    uint64_t wrong_bits; /* Summed over its pairs. */
} ssk_pair_class;

typedef struct ssk_union_bound {
    ssk_pair_moments pair;
    ssk_quadratic_form form;
    size_t turns;     /* The codebook turns into itself by 1 over this of a full turn, */
    uint32_t *turned; /* which takes each word to this one. */
    bool classified;  /* To be cleared when the law changes. */
    ssk_pair_class *classes;
    size_t class_count; /* 0 if they are too many to keep. */
    size_t class_capacity;
} ssk_union_bound;

/* For a zeroed bound, which must be freed even if this fails. The law must outlive it. */
ssk_status ssk_union_bound_init(ssk_union_bound *bound, const ssk_format *format,
                                ssk_fading_law *law, bool is_lmmse, ssk_error *error);
void ssk_union_bound_free(ssk_union_bound *bound);

ssk_status ssk_union_bound_sum(ssk_union_bound *bound, ssk_variances variances,
                               ssk_probability *sum, ssk_error *error);

#endif
