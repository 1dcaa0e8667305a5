/* A campaign at work: its study, the variants that it asks for, and their runs. */
#ifndef SSK_CAMPAIGN_RUNS_H
#define SSK_CAMPAIGN_RUNS_H

#include "methods/methods.h"
#include "store/store.h"

#include <ssk/campaign/engines.h>
#include <ssk/campaign/record.h>

struct ssk_campaign {
    ssk_campaign_config config;
    ssk_arena arena;     /* For the study's file, the overrides and their values. */
    ssk_request request; /* What all its requests share: the engine, and the study's source. */
    ssk_study *study;
    engine_id engine;
    ssk_digest programs;
    ssk_server servers[SSK_MAX_JOBS]; /* The engine's program, for each worker. */
    remote_workers remote;
    run_store store;
    const char *trace_folder;
    campaign_record record;
    shared_settings settings; /* Of the rows that have been reviewed. */
    bool is_ready;            /* It was created without a fault, and has not run. */
    bool settled;             /* No point gets more runs for the sake of its precision. */
    size_t stored_runs;       /* That it has added to the store or found there, probes included. */
    ssk_messages warnings;
    ssk_findings findings;
};

/* Whether a scout has shown that the runs without a warm-up will probably not stand. */
bool scout_calls_for_warmup(const campaign_variant *variant, const run_summary *scout);

/* These put runs off: before a round, at the points that have a warm-up already; and whenever a run
 * is there, if it is a scout that calls for one. */
void scouts_defer_newcomers(campaign_record *record);
void scouts_heed_run(campaign_record *record, campaign_variant *variant, size_t run);
bool scouts_defer(const campaign_variant *variant, size_t run);

/* Takes from the store what is there, and computes and stores the rest. The first failure stops all
 * other runs; those that had finished are kept. While a point awaits its warm-up, only its scouts
 * are sure to run. */
ssk_status round_run(ssk_campaign *campaign, campaign_variant *variants, size_t count,
                     ssk_error *error);

/* Whether the variant's own runs are, on average, at least 16 B long. */
bool probes_outlast_busy_periods(const campaign_variant *variant);

/* Sets `needed_ns` and `steady` of the variants whose scouts have run. */
ssk_status probes_measure(ssk_campaign *campaign, ssk_error *error);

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

/* An axis of the study's own. Each variant's overrides start with one for each of these. */
void variants_add_axis(ssk_campaign *campaign, const char *name);

/* Adds a variant after the others of its point. The overrides are copied, but not their text. A
 * `label` stands for the value of the study's first axis. */
ssk_status variants_add(ssk_campaign *campaign, size_t point, variant_role role,
                        const ssk_override *overrides, size_t count, const char *label,
                        ssk_error *error);

/* Checks the variants that are new, lists their faults, and says their warnings. */
ssk_status variants_review(ssk_campaign *campaign, ssk_error *error);

/* Gives the variants of each point the same number of runs, so that they can be paired: the most
 * that any has, or with `for_precision` wants. One that is out of a search keeps its own. Returns
 * the total. */
size_t replications_settle(campaign_record *record, bool for_precision);

/* Reviews the new variants, and then gets every variant its runs, from the store or by computing
 * them, in rounds until each is as precise as it asks. */
ssk_status replications_run(ssk_campaign *campaign, ssk_error *error);

#endif
