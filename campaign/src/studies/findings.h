/* What a campaign's runs say: its table, and its answer in words. */
#ifndef APP_FINDINGS_H
#define APP_FINDINGS_H

#include "output/chart.h"
#include "runs/session.h"

#define MAX_CHARTS 4

typedef struct campaign_findings {
    const campaign_record *record;
    result_table summary;
    ssk_messages answer;
    ssk_messages remarks; /* These may hold timings. */
    ssk_figure charted[MAX_CHARTS];
    const char *x_column; /* NULL leaves it to the chart. */
} campaign_findings;

/* One for each type of campaign. */
void run_findings(campaign_findings *findings);
void compare_findings(campaign_findings *findings);
void pilots_findings(campaign_findings *findings);

/* Remarks on what may mislead in any campaign. */
ssk_status add_diagnostics(campaign_findings *findings, ssk_error *error);

/* Start a row with the variant's labels, and go on with its figures. Those in the bit mask `shown`
 * are for the terminal too. `delay_p95` is NULL for runs whose delays cannot be pooled. */
void add_labels(const campaign_record *record, const campaign_variant *variant, result_table *rows);
void add_estimate(result_table *rows, const char *name, column_role role, estimate known);
void add_figures(const figure_pool *pools, const estimate *delay_p95, size_t replications,
                 unsigned shown, result_table *rows);
void add_variant(const campaign_record *record, const campaign_variant *variant, unsigned shown,
                 result_table *rows);

#define FIGURE(figure) (1U << (figure))

/* These write into PHRASE_SIZE bytes. */
#define PHRASE_SIZE 320
/* "Tx antennas 4, QAM", from the axes `first` up to `end`. */
const char *labels_phrase(const campaign_record *record, const campaign_variant *variant,
                          size_t first, size_t end, char *buffer);
/* "4, QAM", from all axes. */
const char *values_phrase(const campaign_record *record, const campaign_variant *variant,
                          char *buffer);
/* "12.3 ± 0.2 kb/s", or "12.3 (11.5 to 12.5) kb/s". */
const char *figure_phrase(ssk_figure figure, estimate known, char *buffer);
/* "-3.2 ± 0.4 %" of a value. */
const char *share_phrase(estimate part, double whole, bool with_sign, char *buffer);

const char *figure_words(ssk_figure figure);

/* Summed over its runs: by the wall clock, and the CPU time, which may be NaN. */
double variant_seconds(const campaign_variant *variant);
double variant_cpu_seconds(const campaign_variant *variant);

/* The row whose network the report draws: under `pilots`, the first point's own choice. */
const campaign_variant *featured_variant(const campaign_record *record);

/* For a zeroed chart. */
ssk_status findings_chart(const campaign_findings *findings, size_t index, line_chart *chart,
                          ssk_error *error);

typedef struct publication {
    run_store *store;
    size_t number;            /* Of the campaign, or 0 for the last. */
    const char *folder;       /* NULL writes no result files. */
    trace_staging *traces;    /* NULL leaves the folder's traces as they are. */
    const char *store_folder; /* NULL if that is the same folder. */
} publication;

/* Writes the result files of a campaign in the store, and prints its table. */
ssk_status publish(invocation *call, const publication *target, ssk_error *error);

/* Records the session's campaign in its store, and publishes it. */
ssk_status publish_session(campaign_session *session, ssk_error *error);

#endif
