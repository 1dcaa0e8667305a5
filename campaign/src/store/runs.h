/* The store's table of runs. A figure that a run lacks reads as NaN, and one that this release does
 * not know is passed over. */
#ifndef SSK_CAMPAIGN_STORED_RUNS_H
#define SSK_CAMPAIGN_STORED_RUNS_H

#include "store/store.h"

#include <ssk/engine/request.h>

/* Within a transaction. If the store has that run already, the summary gets its timings. */
ssk_status store_add_run(run_store *store, const char *key, size_t replication,
                         run_summary *summary, const ssk_results *results, ssk_error *error);

/* These two check all of a run against its checksum. To the first, one that is damaged gives a
 * warning and counts as not found. The second gives a variant all its runs, or fails. */
ssk_status store_find_run(run_store *store, const char *key, size_t replication,
                          run_summary *summary, bool *found, ssk_error *error);
ssk_status store_read_runs(run_store *store, campaign_variant *variant, ssk_error *error);

/* The rest is for runs that were checked or added. This appends the bytes of `links`, `profile` or
 * `delays`, of which older releases stored none. */
ssk_status store_read_blob(run_store *store, const char *key, size_t replication,
                           const char *column, ssk_bytes *bytes, size_t *capacity,
                           ssk_error *error);

/* A run's figures for its flows and then its nodes. Zeroed, they can be opened or closed. */
typedef struct run_details {
    sqlite3_blob *blob;
    run_layout layout;
} run_details;

/* In place of those that were open. Fails unless there are so many rows; close them even then. */
ssk_status details_open(run_store *store, const char *key, size_t replication, size_t rows,
                        run_details *details, ssk_error *error);
/* Reads `count` rows from `first` on, into every stride-th of `summaries`. */
ssk_status details_read(run_store *store, const run_details *details, size_t first, size_t count,
                        run_summary *summaries, size_t stride, ssk_error *error);
void details_close(run_details *details);

#endif
