/* How long a variant's queues need to forget that they began empty.
 *
 * That is four times B, the mean busy period of its slowest queue (see ssk_figures). Its first
 * runs, the scouts, have no warm-up. If they show a B under 1 % of the duration they stand, and
 * nothing was spent. Else B is measured on runs that are at least 16 B long: on the scouts if they
 * are, and else on probes, which grow until they are or until their budget is spent. Every decision
 * rests on finished runs alone, so threads change none, and a store that holds them repeats it. */
#ifndef SSK_CAMPAIGN_PROBES_H
#define SSK_CAMPAIGN_PROBES_H

#include "runs/state.h"

/* Whether the variant's own runs are, on average, at least 16 B long. */
bool probes_outlast_busy_periods(const campaign_variant *variant);

/* Sets `needed_ns` and `steady` of the variants whose scouts have run. */
ssk_status probes_measure(ssk_campaign *campaign, ssk_error *error);

#endif
