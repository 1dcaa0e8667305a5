/* A scenario command at work: its study, the variants that it asks for, and their runs. */
#ifndef APP_SESSION_H
#define APP_SESSION_H

#include "cli/command.h"
#include "methods/methods.h"
#include "runs/engines.h"
#include "store/store.h"
#include "study/traces.h"

/* --engine and --set; --out and --plot; and --fidelity for the commands that take one. */
extern const cli_option scenario_options[];
extern const cli_option output_options[];
extern const cli_option fidelity_options[];

typedef struct campaign_session {
    invocation *call;
    ssk_study *study;
    engine_id engine;
    ssk_digest programs;
    const char *folder;
    run_store *store;
    trace_staging traces;
    campaign_record record;
    shared_settings settings; /* Of the rows that have been reviewed. */
    bool settled;             /* No point gets more runs for the sake of its precision. */
    size_t stored_runs;       /* That it has added to the store or found there, probes included. */
    ssk_messages warnings;
} campaign_session;

/* Reads the study, with the command's own overrides after the user's. Faults are printed. Where
 * runs are to be paired and the file leaves their number open, there are 10. Close it even if this
 * fails. */
ssk_status session_open(invocation *call, campaign_type type, const ssk_override *more,
                        size_t count, campaign_session *session, ssk_error *error);
/* Keeps the study's text in the record's arena, with its paths as in ssk_study_write. */
ssk_status session_write_scenario(campaign_session *session, const char *folder, const char **kept,
                                  ssk_error *error);
void session_close(campaign_session *session);

/* An axis of the command's own. Each variant's overrides start with one for each of these. */
void session_add_axis(campaign_session *session, const char *name);

/* Adds a variant after the others of its point. The overrides are copied, but not their text. */
ssk_status session_add(campaign_session *session, size_t point, variant_role role,
                       const ssk_override *overrides, size_t count, ssk_error *error);

/* Adds each point as it stands. */
ssk_status session_add_points(campaign_session *session, ssk_error *error);

/* Checks the variants that are new, and prints their faults and warnings. It writes nothing. */
ssk_status session_review(campaign_session *session, ssk_error *error);

/* Reviews, and then gets every variant its runs: from the store, or by computing them. The variants
 * of a point get the same number, so that they can be paired. */
ssk_status session_run(campaign_session *session, ssk_error *error);

/* Adds the finished campaign to the store, which gives it a number. */
ssk_status session_record(campaign_session *session, size_t *number, ssk_error *error);

#endif
