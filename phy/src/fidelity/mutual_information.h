/* What a receiver's own soft values tell about the bits that were sent. For values L that are
 * signed by those bits, the generalised information per bit is Gallager's E0(rho) / rho,
 *
 *     I = the largest 1 - log2(mean of (1 + exp(-s L))^rho) / rho,  over the scales s >= 0
 *
 * (Martinez, Guillen i Fabregas, Caire and Willems, "Bit-interleaved coded modulation revisited: a
 * mismatched decoding perspective", IEEE Trans. Inf. Theory, 2009). It counts the harm of a wrong
 * estimate, and of interference that the receiver knows nothing of. As rho tends to 0 it is the
 * generalised mutual information (GMI), and at 1 the cutoff rate. A larger rho minds erased values
 * less, and large wrong ones more, as a code of short memory does. */
#ifndef SSK_MUTUAL_INFORMATION_H
#define SSK_MUTUAL_INFORMATION_H

#include <stddef.h>

/* Magnitudes go in steps of 2^(1/4), up to the 2^9 of an ssk_soft. Scales go in the same steps,
 * each cut into parts. */
#define SSK_GMI_MAGNITUDES 36
#define SSK_GMI_SCALES 66
#define SSK_GMI_PARTS 4

/* The loss (1 + exp(-s L))^rho - 1, by the part of the scale's step, and the sum of the two steps.
 */
typedef struct ssk_gmi_table {
    double rho;
    float right[SSK_GMI_PARTS][SSK_GMI_SCALES + SSK_GMI_MAGNITUDES];
    float wrong[SSK_GMI_PARTS][SSK_GMI_SCALES + SSK_GMI_MAGNITUDES];
} ssk_gmi_table;

/* For a rho above 0, up to 1. It does nothing to a table that has this one already. */
void ssk_gmi_table_fill(ssk_gmi_table *table, double rho);

/* The weight of the right values at each magnitude, and then of the wrong ones. Starts zeroed. */
typedef struct ssk_soft_histogram {
    double weights[2 * SSK_GMI_MAGNITUDES];
} ssk_soft_histogram;

/* Adds values, which times `scale` are clipped as the decoder's are. */
void ssk_soft_histogram_add(ssk_soft_histogram *histogram, const float *signed_values, size_t count,
                            float scale, double weight);

double ssk_generalised_information(const ssk_gmi_table *table, const ssk_soft_histogram *histogram);

#endif
