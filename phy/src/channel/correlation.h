/* The correlation among the antennas at one end of a link. */
#ifndef SSK_CORRELATION_H
#define SSK_CORRELATION_H

#include "channel/eigenbasis.h"
#include "channel/real_matrix.h"

#include <ssk/core/simd.h>
#include <ssk/phy/fading.h>

typedef struct ssk_correlation {
    ssk_arena *arena; /* Holds its tables. */
    size_t size;
    size_t other_size; /* Of the link's other end. */
    bool is_receive;
    double rho;
    double *powers;          /* Of rho, from the 0th on. NULL if it is 0. */
    double complex *entries; /* Of a user's matrix, row by row, as its root gives them; or NULL. */
    ssk_eigenbasis eigen;    /* Set by ssk_correlation_decompose, and always for a user's matrix. */
    ssk_real_matrix root;    /* The Hermitian square root of a user's matrix. */
    double *scratch;         /* Room for its product with a channel matrix. */
} ssk_correlation;

/* The correlation is zeroed but for its arena, sizes, end and rho.
 * A matrix describes `described` antennas, of which the first `size` are used. */
ssk_status ssk_correlation_init(ssk_correlation *correlation, const ssk_matrices *matrix,
                                size_t described, ssk_error *error);
/* Sets `eigen`, if there is any correlation. */
ssk_status ssk_correlation_decompose(ssk_correlation *correlation, ssk_error *error);

static inline bool ssk_correlation_present(const ssk_correlation *correlation)
{
    return correlation->rho != 0 || correlation->entries;
}

/* E[h_i conj h_j]. */
static inline double complex ssk_correlation_entry(const ssk_correlation *correlation, size_t i,
                                                   size_t j)
{
    if (correlation->entries) {
        return correlation->entries[i * correlation->size + j];
    }
    return correlation->powers ? correlation->powers[i > j ? i - j : j - i] : i == j;
}

/* Correlates this end's antennas in a channel matrix, in place. */
void ssk_correlation_apply(ssk_correlation *correlation, ssk_simd simd, float *h);

#endif
