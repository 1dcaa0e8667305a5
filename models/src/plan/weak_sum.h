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
    double lowest_m;
    double highest_m;
} ssk_senders;

/* After the loads have changed. It may reorder them. */
ssk_status ssk_senders_group(ssk_senders *senders, const ssk_plan *plan, ssk_error *error);
void ssk_senders_free(ssk_senders *senders);

/* One sender's mean SNR at a node if that is so weak, and else 0. */
double ssk_weak_snr(const ssk_plan *plan, size_t from, ssk_point source, size_t to,
                    ssk_point target);

/* For any path loss but a table. */
double ssk_weak_sum(const ssk_senders *senders, const ssk_plan *plan, size_t node, ssk_point point);

#endif
