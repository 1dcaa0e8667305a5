/* What a campaign's runs say: its table, and its answer in words. */
#ifndef APP_FINDINGS_H
#define APP_FINDINGS_H

#include "campaign/session.h"
#include "output/chart.h"

#define MAX_CHARTS 4

typedef struct findings {
    const record *record;
    table summary;
    ssk_messages answer;
    ssk_messages remarks; /* These may hold timings. */
    ssk_figure charted[MAX_CHARTS];
    const char *x_column; /* NULL leaves it to the chart. */
} findings;

/* One for each kind of campaign. */
void run_findings(findings *own);
void compare_findings(findings *own);
void pilots_findings(findings *own);

/* Remarks on what may mislead in any kind. */
ssk_status add_cautions(findings *own, ssk_error *error);

/* Start a row with the variant's labels, and go on with its figures. Those in the bit mask `shown`
 * are for the terminal too. */
void add_labels(const record *book, const variant *one, table *rows);
void add_figures(const pool *pools, size_t replications, unsigned shown, table *rows);
void add_variant(const record *book, const variant *one, unsigned shown, table *rows);

#define FIGURE(figure) (1U << (figure))

/* These write into PHRASE_SIZE bytes. */
#define PHRASE_SIZE 320
/* "radio.nt 4, case QAM", from the axes `first` up to `end`. */
const char *labels_phrase(const record *book, const variant *one, size_t first, size_t end,
                          char *room);
/* "12.3 ± 0.2 kb/s". */
const char *figure_phrase(ssk_figure figure, estimate known, char *room);
/* "-3.2 ± 0.4 %" of a value. */
const char *share_phrase(estimate part, double whole, bool signed_, char *room);

const char *figure_words(ssk_figure figure);

double variant_seconds(const variant *one);

/* The best row of the point that starts at `first`, by the record's objective. */
const variant *best_of(const record *book, size_t first);

/* For a zeroed chart. */
ssk_status findings_chart(const findings *own, size_t index, chart *picture, ssk_error *error);

ssk_status page_write(const findings *own, const topology *shape, FILE *stream, ssk_error *error);

/* Writes the result files of a campaign in the store, and prints its table. */
ssk_status publish(invocation *call, const char *folder, store *runs, size_t number,
                   ssk_error *error);

/* Records the session's campaign in its store, and publishes it. */
ssk_status publish_session(session *own, ssk_error *error);

#endif
