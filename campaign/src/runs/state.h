/* A campaign at work: its study, the variants that it asks for, and their runs. */
#ifndef SSK_CAMPAIGN_STATE_H
#define SSK_CAMPAIGN_STATE_H

#include "methods/methods.h"
#include "store/store.h"

#include <ssk/campaign/engines.h>

struct ssk_campaign {
    ssk_campaign_config config;
    ssk_arena arena; /* For the overrides and their values. */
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
    ssk_messages faults;
    ssk_messages warnings;
    ssk_findings findings;
};

#endif
