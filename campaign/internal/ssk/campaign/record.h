/* What a campaign was. With the stored runs, it is all that the tables and the report are made
 * from. */
#ifndef SSK_CAMPAIGN_RECORD_H
#define SSK_CAMPAIGN_RECORD_H

#include <ssk/campaign/campaign.h>
#include <ssk/campaign/estimate.h>
#include <ssk/core/digest.h>

#define MAX_RECORD_AXES 40

/* Under `pilots`, the last three are what a point's best candidate is compared with. */
typedef enum variant_role {
    VARIANT_ROW,     /* It has a row in the tables. */
    VARIANT_PERFECT, /* Perfect CSI, and no pilots. */
    VARIANT_IDEAL,   /* Perfect CSI, but the pilots still take their airtime. */
    VARIANT_PER_LINK /* Each link chooses its pilots. It has a row, but is no candidate. */
} variant_role;

#define PROBES 4

/* How long a variant's runs are, and what `warmup: auto` needs to decide that. See warmup.h. */
typedef struct run_timing {
    int64_t duration_ns;
    int64_t warmup_ns; /* What auto has put before the duration. */
    int64_t needed_ns; /* By this variant's own queues. */
    int64_t common_ns; /* The least that the variants of its point have. */
    bool is_decided;
    char plain_key[SSK_DIGEST_TEXT_SIZE]; /* Of the scenario as it was written. */
    size_t scouts;                        /* 0 once the warm-up is decided. */
    bool is_deferred;                     /* Its other runs wait for that decision. */
    double probe_frames;                  /* What is left of the probes' budget. */
    double planned_s;                     /* The length of the probes that wait for a lookout. */
    double hopeless_period_s;             /* A lookout's B that ends them. */
    bool links_differ;                    /* Between runs. */
    bool forgoes_warmup;                  /* Under `auto`, for a timeline of its own. */
    bool needs_ns3;                       /* No other engine gives its results. */
    bool draws_all_noise;                 /* Some radio has the fidelity symbol or waveform. */

    bool is_probe;
    struct campaign_variant *probed;
    size_t probe_replications[PROBES];
} run_timing;

/* One set of settings, which is run several times. */
typedef struct campaign_variant {
    size_t point;
    const char **labels;                 /* For each axis. */
    char key[SSK_DIGEST_TEXT_SIZE];      /* Of its runs in the store, */
    char topology[SSK_DIGEST_TEXT_SIZE]; /* and of their nodes and flows. */
    double bandwidth_hz;
    double warmup_s;        /* NaN in a campaign of release 0.1 or 0.2. */
    bool has_auto_warmup;   /* Then it ran before the duration, and is not part of it. */
    bool redraws_layout;    /* Its topology then has the first run's positions. */
    bool steady;            /* False if auto found that the queues had not settled. */
    bool has_pooled_delays; /* The percentiles among its `figures` are of all runs' delays. */
    variant_role role;
    size_t replications;
    run_summary *runs; /* From the store. */
    estimate *figures; /* All of them, once the campaign has finished, if it has a row. */

    /* Only while the campaign runs. */
    const ssk_override *overrides;
    size_t override_count;
    size_t run_capacity;
    bool writes_traces;
    bool is_out; /* Of the search, and so gets no more runs. */
    run_timing timing;
    size_t asked_replications; /* By the scenario. */
    double precision;
    size_t min_replications; /* Fewer cannot show that the precision is reached. */
    size_t max_replications;
} campaign_variant;

typedef struct campaign_record {
    ssk_campaign_type type;
    const char *title;
    const char *command;
    const char *engine;
    const char *version;
    const char *scenario; /* Filled in, with its paths as they were given; */
    /* and with paths from the store's folder. NULL in the stores of 0.1 and 0.2, whose scenario has
     * its paths in full. */
    const char *saved_scenario;
    const char *settings; /* Those that all rows share, as sentences. Empty from release 0.1. */
    const char *axes[MAX_RECORD_AXES];
    const char *units[MAX_RECORD_AXES];
    size_t axis_count;
    size_t point_axes; /* The first ones, which are the study's. */
    ssk_figure objective;
    double tolerance;
    bool has_modes;             /* Some radio of some variant has, */
    bool candidates_have_modes; /* and not only for the sake of pilots --per-link. */
    campaign_variant *variants; /* Point by point. */
    size_t count;
    size_t capacity;
    struct run_store *store; /* That has its runs. */
    ssk_arena arena;
} campaign_record;

static inline bool variant_has_row(const campaign_variant *variant)
{
    return variant->role == VARIANT_ROW || variant->role == VARIANT_PER_LINK;
}

void record_free(campaign_record *record);

bool record_writes_traces(const campaign_record *record);

/* The end of the variants of the point that starts at `first`. */
size_t record_point_end(const campaign_record *record, size_t first);

/* Gives a variant the key of its present timing, and no runs. */
void variant_start_anew(campaign_variant *variant);

static inline run_set variant_runs(const campaign_variant *variant)
{
    return (run_set){variant->runs, variant->replications};
}

/* A figure over the replications: its parts and wholes added up; the one over the other, which for
 * a total is its mean; that with its interval; and its difference from another's, run by run. */
ssk_quotient variant_sum(const campaign_variant *variant, ssk_figure figure);
double variant_value(const campaign_variant *variant, ssk_figure figure);
estimate variant_estimate(const campaign_variant *variant, ssk_figure figure);
estimate variant_difference(const campaign_variant *variant, const campaign_variant *other,
                            ssk_figure figure);

/* Whether the objective is known as well as the variant asks, if it does. */
bool variant_is_precise(const campaign_record *record, const campaign_variant *variant);

#endif
