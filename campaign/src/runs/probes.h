/* How long a variant's queues need to forget that they began empty.
 *
 * That is four times B, the mean busy period of its slowest queue (see ssk_figures). Its first
 * runs, the scouts, have no warm-up. If they show a B under 1 % of the duration they stand, and
 * nothing was spent. Else B is measured on runs that are at least 16 B long: on the scouts if they
 * are, and else on probes, which grow until they are or until their budget is spent. Every decision
 * rests on finished runs alone, so threads change none, and a store that holds them repeats it. */
#ifndef APP_PROBES_H
#define APP_PROBES_H

#include "runs/session.h"

/* Whether a scout has shown that the runs without a warm-up will probably not stand. */
bool scout_calls_for_warmup(const campaign_variant *variant, const run_summary *scout);

/* Whether the variant's own runs are, on average, at least 16 B long. */
bool probes_outlast_busy_periods(const campaign_variant *variant);

/* Sets `needed_ns` and `steady` of the variants whose scouts have run. */
ssk_status probes_measure(campaign_session *session, ssk_error *error);

#endif
