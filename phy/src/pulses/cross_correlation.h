/* What matched filters collect of a pulse that is f of a symbol late, for 0 <= f < 1.
 *
 * With the filters' pulses w_p and the pulses sent v_q, all from time 0 to 1:
 *
 *     head[p][q] = integral from f to 1 of w_p(t) v_q(t - f) dt,
 *     tail[p][q] = integral from 0 to f of w_p(t) v_q(t + 1 - f) dt.
 *
 * The head falls into the symbol in which the pulse starts, and the tail into the next. Both are
 * smooth in f. They are interpolated, to 1e-4, between values that are integrated when first
 * needed. */
#ifndef SSK_CROSS_CORRELATION_H
#define SSK_CROSS_CORRELATION_H

#include <ssk/phy/pulse.h>

/* One pair of sets, in a list of them. */
typedef struct ssk_cross_correlation ssk_cross_correlation;

/* Finds two sets like these in the list, or adds them. It lasts until one of its sets is destroyed.
 */
ssk_status ssk_cross_correlation_find(ssk_cross_correlation **list, ssk_pulses *filters,
                                      ssk_pulses *sent, ssk_cross_correlation **found,
                                      ssk_error *error);

/* Writes the head and then the tail, each row by row. */
void ssk_cross_correlation_at(ssk_cross_correlation *correlation, double delay, float *values);

/* The share of a signal's power that a matched filter collects at this delay, if its symbols are
 * uncorrelated: the mean of head^2 + tail^2 over the filters and the pulses sent (Pursley, IEEE
 * Trans. Commun., 1977). */
double ssk_cross_correlation_share(ssk_cross_correlation *correlation, double delay);

/* Its mean over all delays. */
double ssk_cross_correlation_mean_share(ssk_cross_correlation *correlation);

#endif
