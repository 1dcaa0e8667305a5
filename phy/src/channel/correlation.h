/* The correlation among the antennas at one end of a link. */
#ifndef SSK_CORRELATION_H
#define SSK_CORRELATION_H

#include <ssk/core/arena.h>
#include <ssk/phy/fading.h>

#include <complex.h>

typedef struct ssk_correlation {
    ssk_arena *arena; /* Holds its tables. */
    size_t size;
    double rho;
    /* Set by ssk_correlation_decompose, and always for a user's matrix. Ascending, never negative.
     */
    double *eigenvalues;
    double complex *eigenvectors; /* Vector k starts at k * size. */
    double complex *root;         /* The Hermitian square root of a user's matrix, or NULL. */
    double complex *scratch;
} ssk_correlation;

/* `end` is "tx" or "rx". A matrix describes `described` antennas, of which the first `size` are
 * used. The correlation is zeroed but for its arena, size and rho. */
ssk_status ssk_correlation_init(ssk_correlation *correlation, const char *end, size_t described,
                                const ssk_matrices *matrix, ssk_error *error);
ssk_status ssk_correlation_decompose(ssk_correlation *correlation, ssk_error *error);

static inline bool ssk_correlation_present(const ssk_correlation *correlation)
{
    return correlation->rho != 0 || correlation->root;
}

/* E[h_i conj h_j]. */
double complex ssk_correlation_entry(const ssk_correlation *correlation, size_t i, size_t j);

/* Correlates independent values in place. Value i is re[i * stride] + j im[i * stride]. */
void ssk_correlation_apply(ssk_correlation *correlation, float *re, float *im, size_t stride);

#endif
