/* The result store, runs.sqlite. Rows are only ever added, or replaced if they are damaged, so any
 * number of campaigns can share it. No lock is held between calls, except from store_begin to
 * store_end. For one thread at a time. */
#ifndef APP_STORE_H
#define APP_STORE_H

#include "store/record.h"
#include "store/store_format.h"
#include "store/topology.h"

#define STORE_NAME "runs.sqlite"

typedef struct run_store run_store;

/* Refuses a folder, which need not exist yet, whose path is too long for a store. */
ssk_status store_check_folder(const char *folder, ssk_error *error);

/* With `writing`, the store is made if need be, or brought up to this release's format. Without, it
 * is left as it is, and may be read-only. Close it even if this fails. */
ssk_status store_open(const char *folder, bool writing, run_store **store, ssk_error *error);
void store_close(run_store *store);

/* The writes in between are kept all together, or not at all. `status` says how they went. */
ssk_status store_begin(run_store *store, ssk_error *error);
ssk_status store_end(run_store *store, ssk_status status, ssk_error *error);

/* It may take the results' rows. */
ssk_status store_add_run(run_store *store, const char *key, size_t replication,
                         const run_summary *summary, ssk_results *results, ssk_error *error);
/* A run that is damaged gives a warning, and counts as not found. Here and below, a figure that the
 * run lacks is NaN, and one that this release does not know is passed over. */
ssk_status store_find_run(run_store *store, const char *key, size_t replication,
                          run_summary *summary, bool *found, ssk_error *error);
/* A run's checksum is tested with the range that starts at its first row, so read that first. */
ssk_status store_read_details(run_store *store, const char *key, size_t replication,
                              row_range range, ssk_figures *rows, ssk_error *error);
/* Appends to the list. */
ssk_status store_read_links(run_store *store, const char *key, size_t replication, link_list *list,
                            ssk_error *error);
/* Appends the first so many of a run's histograms, if it has any. */
ssk_status store_read_delays(run_store *store, const char *key, size_t replication,
                             size_t histograms, delay_list *list, ssk_error *error);
/* Few runs have one: see PROFILED_RUNS. */
ssk_status store_read_profile(run_store *store, const char *key, size_t replication,
                              ssk_run_profile *profile, bool *found, ssk_error *error);

ssk_status store_add_topology(run_store *store, const char *key, const ssk_network *network,
                              ssk_error *error);
ssk_status store_read_topology(run_store *store, const char *key, stored_topology *topology,
                               ssk_error *error);

/* Campaigns are numbered from 1, as they finish. 0 reads the last one. The record gets its runs
 * too. */
ssk_status store_add_campaign(run_store *store, const campaign_record *record, size_t *number,
                              ssk_error *error);
ssk_status store_read_campaign(run_store *store, size_t *number, campaign_record *record,
                               ssk_error *error);

#endif
