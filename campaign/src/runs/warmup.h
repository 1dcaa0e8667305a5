/* `warmup: auto`: which variants get a warm-up. probes.h finds its length. */
#ifndef SSK_CAMPAIGN_WARMUP_H
#define SSK_CAMPAIGN_WARMUP_H

#include "runs/state.h"

/* For a variant that has just got its key and its replications. */
void warmup_describe(const ssk_scenario *scenario, campaign_variant *variant);

/* Once the scouts have run: probes where need be, and gives all variants of a point the longest
 * warm-up that any needs, so that they stay paired. Under `pilots`, a candidate keeps a longer one
 * to itself if it comes late, or needs far more than most. `unfinished` says whether runs are now
 * missing.
 */
ssk_status warmup_settle(ssk_campaign *campaign, bool *unfinished, ssk_error *error);

/* Once all runs are there: sets `steady` where `auto` gave no warm-up because of a timeline. */
void warmup_judge_timelines(campaign_record *record);

#endif
