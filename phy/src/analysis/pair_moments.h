/* What the pairwise error probability of two words depends on. With the estimate h_hat and the
 * noise n, the competitor x' beats the word x when
 *
 *     D = |y - h_hat x'|^2 - |y - h_hat x|^2 = |u|^2 + 2 Re u* w < 0,
 *     u = h_hat (x - x'),   w = n + (H - h_hat) x.
 *
 * In Rayleigh and Rician fading, u and w are jointly Gaussian. These are their moments. */
#ifndef SSK_PAIR_MOMENTS_H
#define SSK_PAIR_MOMENTS_H

#include "analysis/lmmse_moments.h"
#include "mapper/codebook.h"

typedef struct ssk_pair_moments {
    ssk_codebook codebook;
    const ssk_fading_law *law;
    ssk_gaussian_parts parts;
    bool is_lmmse;
    ssk_lmmse_moments lmmse;
    ssk_variances variances;

    /* The pair of words, at each of the matched filters where they differ. */
    size_t filter_count;
    ssk_antenna_sum *differences; /* x - x' */
    ssk_antenna_sum *sent;        /* x */
    ssk_antenna_weight *weights;  /* Of all these. */
    size_t size;                  /* The entries of u and w in one part. */
} ssk_pair_moments;

/* For zeroed moments. The holder frees their codebook, and the law's arena has the rest. With
 * `is_lmmse`, the estimate is the LMMSE one from pilots whose least-squares error is the mismatch.
 */
ssk_status ssk_pair_moments_init(ssk_pair_moments *pair, const ssk_format *format,
                                 ssk_fading_law *law, bool is_lmmse, ssk_error *error);

void ssk_pair_moments_set_variances(ssk_pair_moments *pair, ssk_variances variances);

ssk_status ssk_pair_moments_select(ssk_pair_moments *pair, uint32_t word, uint32_t competitor,
                                   ssk_error *error);

/* Writes one part's moments, as ssk_quadratic_form_moments wants them. */
void ssk_pair_moments_write(const ssk_pair_moments *pair, size_t part, double complex *row);

#endif
