/* How a scheme tells the analysis what its errors are. */
#ifndef SSK_ANALYSIS_EVENT_H
#define SSK_ANALYSIS_EVENT_H

#include <ssk/phy/analysis.h>

/* sign * (Re u* v - threshold |u|^2), summed over the receive antennas. Given the channel vector g,
 * u is CN(g, mismatch) and v is CN(x g, noise), where Re x = level and |x|^2 = energy. */
typedef struct ssk_branch {
    double sign;
    double mismatch;
    double noise;
    double level;
    double energy;
    double threshold;
} ssk_branch;

/* The sum of the branches is negative. A pair has two, on h_q and h_t; the other moments have one.
 */
typedef struct ssk_error_event {
    ssk_moment moment;
    ssk_branch branches[2];
} ssk_error_event;

/* Adds the event's probability on antennas q and t, times a weight of either sign. */
ssk_status ssk_analysis_add(ssk_analysis *analysis, const ssk_error_event *event, size_t q,
                            size_t t, double weight, ssk_error *error);

/* Adds the union bound over all pairs of antennas, weighted by the share of bits that differ. */
ssk_status ssk_analysis_add_pairs(ssk_analysis *analysis, const ssk_error_event *event,
                                  ssk_error *error);

/* The logarithm of the sum, not capped, for the complex variances of the noise and of the
 * estimate's error, both relative to the mean received energy of a data symbol. */
ssk_status ssk_analysis_log_sum(ssk_analysis *analysis, double noise, double mismatch,
                                double *log_sum, ssk_error *error);

#endif
