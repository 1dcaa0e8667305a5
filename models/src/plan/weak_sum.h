/* The mean sum, at one receiver, of the signals that are too weak to count one by one:
 *
 *     sum over senders of  duty cycle x mean SNR,  for those under the floor or out of reach. */
#ifndef SSK_PLAN_WEAK_SUM_H
#define SSK_PLAN_WEAK_SUM_H

#include "plan/load_tree.h"

#include <ssk/models/plan.h>

/* The senders at one time. Zeroed, there are none. */
typedef struct ssk_senders {
    ssk_load *loads;
    size_t count;
    size_t capacity;
    ssk_load_tree tree; /* Without cells while they are few. */
    double least_power_mw;
    double most_power_mw;
} ssk_senders;

/* After the loads have changed. It may reorder them. */
ssk_status ssk_senders_group(ssk_senders *senders, const ssk_plan *plan, ssk_error *error);
void ssk_senders_free(ssk_senders *senders);

typedef struct ssk_weak_signals {
    double sum_lin;
    double
        others_duty_cycle; /* The sum over the senders that are not weak, the receiver included. */
} ssk_weak_signals;

/* Adds one sender, for a receiver at a point. */
void ssk_weak_signals_add(ssk_weak_signals *signals, const ssk_plan *plan, const ssk_load *sender,
                          size_t node, ssk_point point);

/* Of all senders, for any path loss but a table. */
ssk_weak_signals ssk_weak_sum(const ssk_senders *senders, const ssk_plan *plan, size_t node,
                              ssk_point point);

#endif
