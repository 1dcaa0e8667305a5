/* The result store, runs.sqlite. Rows are only ever added, or replaced if they are damaged, so any
 * number of campaigns can share it. No lock is held between calls, except in a transaction,
 * and while details are open. For one thread at a time. */
#ifndef SSK_CAMPAIGN_STORE_H
#define SSK_CAMPAIGN_STORE_H

#include "store/store_format.h"

#include <ssk/campaign/record.h>
#include <ssk/campaign/row_view.h>
#include <ssk/engine/request.h>

/* So many of a variant's runs keep their profile, and only the first its frames. */
#define PROFILED_RUNS 10
#define FRAMELESS_PROFILE_SIZE offsetof(ssk_run_profile, listener)

/* Zeroed, it can be closed. */
typedef struct run_store {
    sql_database database;
    int format;
    char *names;               /* Of the figures that this release stores, with commas; */
    char *insertion;           /* and the statement that stores a run with them. */
    run_layout layout;         /* Of the run that was checked last, */
    int columns[MOST_COLUMNS]; /* and its columns in the order of its checksum. */
    stored_topology topology;  /* The one that was read last. */
    char topology_key[SSK_DIGEST_TEXT_SIZE];
} run_store;

/* Refuses a folder, which need not exist yet, whose path is too long for a store. */
ssk_status store_check_folder(const char *folder, ssk_error *error);

/* With `writing`, the store is made if need be, or brought up to this release's format. Without, it
 * is left as it is, and may be read-only. With no folder it is a temporary one. Close it even if
 * this fails. */
ssk_status store_open(run_store *store, const char *folder, bool writing,
                      const ssk_watcher *watcher, ssk_error *error);
void store_close(run_store *store);

typedef enum row_state {
    ROW_MISSING,
    ROW_DAMAGED,
    ROW_INTACT
} row_state;

/* Whether the present row has this checksum. Format 1 has none to compare. */
bool row_has_checksum(const run_store *store, const ssk_digest *checksum);
/* Fails unless the row is intact, and says how to go on. `what` is such as "a run". */
ssk_status row_require(const run_store *store, row_state state, const char *what, ssk_error *error);

ssk_status store_add_topology(run_store *store, const char *key, const ssk_network *network,
                              ssk_error *error);
/* Into the store's `topology`. */
ssk_status store_read_topology(run_store *store, const char *key, ssk_error *error);

/* Campaigns are numbered from 1, as they finish. 0 reads the last one. The record gets no runs. */
ssk_status store_add_campaign(run_store *store, const campaign_record *record, size_t *number,
                              ssk_error *error);
ssk_status store_read_campaign(run_store *store, size_t number, campaign_record *record,
                               ssk_error *error);

/* Within a transaction. The results may be empty. If the store has that run already, the summary
 * gets its timings. */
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
