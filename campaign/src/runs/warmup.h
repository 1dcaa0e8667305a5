/* `warmup: auto`: which variants get a warm-up, and which runs wait for that decision. probes.h
 * finds its length. */
#ifndef APP_WARMUP_H
#define APP_WARMUP_H

#include "runs/session.h"

/* For a variant that has just got its key and its replications. */
void warmup_describe(const ssk_scenario *scenario, campaign_variant *variant);

/* Runs are started with the scouts, so that a scenario that needs no warm-up loses no time. These
 * put the others off where they would be wasted: before a round, at the points that have a warm-up
 * already; and whenever a run is there, if it is a scout that calls for one. */
void warmup_defer_newcomers(campaign_record *record);
void warmup_heed_run(campaign_record *record, campaign_variant *variant, size_t run);
bool warmup_defers(const campaign_variant *variant, size_t run);

/* Once the scouts have run: probes where need be, and gives all variants of a point the longest
 * warm-up that any needs, so that they stay paired. Under `pilots`, a candidate keeps a longer one
 * to itself if it comes late, or needs far more than most. `unfinished` says whether runs are now
 * missing.
 */
ssk_status warmup_settle(campaign_session *session, bool *unfinished, ssk_error *error);

/* Once all runs are there: sets `steady` where `auto` gave no warm-up because of a timeline. */
void warmup_judge_timelines(campaign_record *record);

/* The scenario that a variant's runs simulate, with its warm-up or as a probe. */
ssk_status warmup_scenario(const campaign_session *session, const campaign_variant *variant,
                           ssk_scenario **scenario, ssk_error *error);

#endif
