/* A campaign: all the runs of a scenario's sweep, pooled into tables and findings.
 *
 *     ssk_campaign *campaign = NULL;
 *     ssk_campaign_create(&(ssk_campaign_config){.path = "star.yaml"}, &campaign, &error);
 *     ssk_campaign_run(campaign, NULL, &error);
 *     const ssk_table *summary = &ssk_campaign_findings(campaign)->summary;
 *     ssk_campaign_destroy(campaign);
 *
 * A campaign is for one thread at a time. Any number may run at once, even on one store. Their
 * messages name a member of the config as the program names its option, such as --fidelity. */
#ifndef SSK_CAMPAIGN_CAMPAIGN_H
#define SSK_CAMPAIGN_CAMPAIGN_H

#include <ssk/campaign/table.h>
#include <ssk/campaign/watcher.h>
#include <ssk/scenarios/study.h>

SSK_BEGIN_DECLS

typedef enum ssk_campaign_type {
    SSK_CAMPAIGN_RUN,     /* Each point as it stands. */
    SSK_CAMPAIGN_COMPARE, /* Each point at several fidelities, and whether they agree. */
    SSK_CAMPAIGN_PILOTS,  /* A search for the pilot settings that serve each point best. */
} ssk_campaign_type;

/* Values as a scenario would spell them. */
typedef struct ssk_values {
    const char *const *texts;
    size_t count;
} ssk_values;

#define SSK_LEAST_TOLERANCE 1e-6
#define SSK_MOST_TOLERANCE 0.99
#define SSK_MOST_PILOT_RATIO 1e6

/* Zero means the default. What it points to must last as long as the campaign. */
typedef struct ssk_campaign_config {
    ssk_campaign_type type;
    const char *path; /* Of the scenario, whose own paths lead from there. */
    const char *text; /* If given, it stands for the content of that file. */
    const ssk_override *overrides;
    size_t override_count;
    const char *engine; /* builtin (default), ns3 or simgrid. */
    size_t jobs;        /* Threads, which change no result. By default, all cores. */
    /* Of the store runs.sqlite, which is made if need be. It must exist when the campaign runs.
     * Without one, no run is kept or reused. */
    const char *folder;
    const char *command; /* How to repeat the campaign, for its record in the store. */
    ssk_watcher watcher;

    /* The share of a figure that counts as agreement (5 %), or as close to the best (1 %). */
    double tolerance;

    /* For compare. The most exact fidelity is the reference. */
    ssk_values fidelities;    /* By default abep, miesm, block and waveform, where they serve. */
    ssk_values interferences; /* exact, gaussian or both. By default as the scenario says. */

    /* For pilots. */
    const char *objective;    /* A metric's `objective`: goodput (default), delay and so on. */
    size_t budget;            /* The most replications. By default 8 times the scenario's. */
    bool per_link;            /* Also lets each link choose its own pilots. */
    ssk_values pilots;        /* The candidates. By default a search from 1 up to 1024. */
    ssk_values block_symbols; /* Block lengths to search too, or "auto" for powers of two. */
    double max_pilot_ratio;   /* From 1 on: Ep/Em is searched too, from 1/2 up to this. */
} ssk_campaign_config;

typedef struct ssk_campaign ssk_campaign;

/* Reads the scenario and checks every point. It writes nothing. Destroy the campaign even if this
 * fails; it is NULL only without memory. */
ssk_status ssk_campaign_create(const ssk_campaign_config *config, ssk_campaign **campaign,
                               ssk_error *error);
void ssk_campaign_destroy(ssk_campaign *campaign);

/* Takes from the store the runs that it holds, computes the others, records the campaign there, and
 * works out its findings. Call it once. If it is stopped, the finished runs stay in the store.
 * Traces go to `trace_folder`, or with NULL to the store's. */
ssk_status ssk_campaign_run(ssk_campaign *campaign, const char *trace_folder, ssk_error *error);

/* In place of those two: a finished campaign from a folder's store, which is left as it is. They
 * are numbered from 1, and 0 is the last. Destroy it even if this fails. */
ssk_status ssk_campaign_load(const char *folder, size_t number, ssk_watcher watcher,
                             ssk_campaign **campaign, ssk_error *error);

typedef struct ssk_findings {
    /* After a failure: all that is wrong with the scenario, if that was the cause. The error has
     * only the first line. The rest is set once the campaign has run or was loaded. */
    ssk_messages faults;
    ssk_table summary;    /* As summary.csv. */
    ssk_table timing;     /* As timing.csv. */
    ssk_messages answer;  /* In sentences, point by point. */
    ssk_messages remarks; /* On what may mislead. These may hold timings. */
    /* These three are 0 for a campaign that was loaded. */
    size_t runs_computed;
    size_t runs_reused;
    size_t imprecise_rows; /* They did not reach `precision` within `max_replications`. */
    const struct campaign_record *record; /* Private: what they are made from. */
    const ssk_study *study;               /* NULL for a campaign that was loaded. */
} ssk_findings;

/* They last as long as the campaign. */
const ssk_findings *ssk_campaign_findings(const ssk_campaign *campaign);

/* Zeroed, it gathers all rows. Free each table, whatever happens. */
typedef struct ssk_details {
    ssk_table flows; /* As flows.csv. */
    ssk_table nodes; /* As nodes.csv. */
    ssk_table modes; /* As modes.csv. It stays empty unless a radio has modes. */
    /* If given, it is handed one of the three whenever that has some rows, which are then
     * forgotten. So a large network's tables need no memory. */
    ssk_status (*drain)(void *context, const ssk_table *rows, ssk_error *error);
    void *context;
} ssk_details;

/* Pools the figures of every flow, node and link from the store. */
ssk_status ssk_campaign_details(const ssk_campaign *campaign, ssk_details *details,
                                ssk_error *error);

SSK_END_DECLS
#endif
