/* What a receiver's own soft values tell about the bits that were sent. */
#ifndef SSK_MUTUAL_INFORMATION_H
#define SSK_MUTUAL_INFORMATION_H

#include "code/code.h"

/* The generalised mutual information (GMI) per bit, of soft values L that are signed by the bit
 * sent:
 *
 *     I = the largest 1 - mean of log2(1 + exp(-s L)),  over the scales s >= 0.
 *
 * For true log-likelihood ratios the best s is 1, and this is the mutual information. For others it
 * also counts the harm of a wrong estimate, and of interference that the receiver knows nothing of.
 */
double ssk_generalised_information(const ssk_soft *signed_values, size_t count);

/* A lower bound on it, which is far quicker to find. It is close where few values are wrong. */
double ssk_generalised_information_at_least(const ssk_soft *signed_values, size_t count);

#endif
