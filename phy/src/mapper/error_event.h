/* The closed form in which a scheme may state its errors to the analysis.
 *
 * An error event is a Hermitian quadratic form D of Gaussian variables falling below 0, as in the
 * paper's (12) and (13). Here D is the sum of one or two independent branches. */
#ifndef SSK_ERROR_EVENT_H
#define SSK_ERROR_EVENT_H

#include <ssk/core/array.h>
#include <ssk/phy/fading.h>

/* Complex variances, relative to the mean received energy of a data symbol. */
typedef struct ssk_variances {
    double noise;    /* At a matched filter: 1 / SNR. */
    double mismatch; /* Of the estimate's error on each path; 0 with perfect CSI. */
    /* An LMMSE estimate is the known part of the channel, and has no mismatch. The rest of each
     * path has this variance, and acts as noise in proportion to the energy sent. */
    double residual;
} ssk_variances;

/*     sign * sum over the receive antennas of (Re u* v - threshold |u|^2)
 *
 * Given the channel g, the estimate u is CN(g, mismatch) and the observation v is CN(x g, noise),
 * where Re x = level and |x|^2 = energy. */
typedef struct ssk_branch {
    double sign;
    double mismatch;
    double noise;
    double level;
    double energy;
    double threshold;
} ssk_branch;

/* Under SSK_MOMENT_PAIR there are two branches, with g = h_q and g = h_t. Else there is one, with
 * g = h_q, or g = h_q - h_t. */
typedef struct ssk_error_event {
    ssk_branch branches[2];
    /* The event stands for "antenna t beats antenna q", and the union bound sums it over all q and
     * t. Otherwise it is on the first and last antennas, and counts with this weight. */
    bool for_antenna_pairs;
    double weight; /* May be negative. */
} ssk_error_event;

typedef struct ssk_error_events {
    ssk_error_event *items;
    size_t count;
    size_t capacity;
} ssk_error_events;

static inline size_t ssk_branch_count(ssk_moment moment)
{
    return moment == SSK_MOMENT_PAIR ? 2 : 1;
}

static inline ssk_status ssk_error_events_add(ssk_error_events *events,
                                              const ssk_error_event *event, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(events->items, events->capacity, events->count + 1, error));
    events->items[events->count++] = *event;
    return SSK_OK;
}

#endif
