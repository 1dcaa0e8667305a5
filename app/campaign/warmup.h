/* `warmup: auto`: how long a variant's queues need to forget that they began empty.
 *
 * That is four times B, the mean busy period of its slowest queue (see ssk_figures). Its first
 * runs, the scouts, have no warm-up. If they show a B under 1 % of the duration they stand, and
 * nothing was spent. Else B is measured on runs that are at least 16 B long: on the scouts if they
 * are, and else on probes, which grow until they are or until their budget is spent. Every decision
 * rests on finished runs alone, so threads change none, and a store that holds them repeats it. */
#ifndef APP_WARMUP_H
#define APP_WARMUP_H

#include "campaign/session.h"

/* For a variant that has just got its key and its replications. */
void warmup_describe(const ssk_scenario *scenario, campaign_variant *variant);

/* Whether a scout has shown that the runs without a warm-up will probably not stand. */
bool warmup_is_called_for(const campaign_variant *variant, const run_summary *scout);

/* Once the scouts have run: probes where need be, and gives all variants of a point the longest
 * warm-up that any needs, so that they stay paired. Under `pilots`, a candidate keeps a longer one
 * to itself if it comes late, or needs far more than most. `unfinished` says whether runs are now
 * missing.
 */
ssk_status warmup_settle(campaign_session *session, bool *unfinished, ssk_error *error);

/* The scenario that a variant's runs simulate, with its warm-up or as a probe. */
ssk_status warmup_scenario(const campaign_session *session, const campaign_variant *variant,
                           ssk_scenario **scenario, ssk_error *error);

#endif
