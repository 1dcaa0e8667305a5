/* The result store, runs.sqlite. Nothing in it is ever changed or removed, so any number of
 * campaigns can share it. For one thread at a time. */
#ifndef APP_STORE_H
#define APP_STORE_H

#include "campaign/record.h"

#define STORE_NAME "runs.sqlite"

typedef struct store store;

/* Close it even if this fails. */
ssk_status store_open(const char *folder, bool create, store **own, ssk_error *error);
void store_close(store *own);

/* The writes in between are kept all together, or not at all. `status` says how they went. */
ssk_status store_begin(store *own, ssk_error *error);
ssk_status store_end(store *own, ssk_status status, ssk_error *error);

ssk_status store_add_run(store *own, const char *key, size_t replication, double seconds,
                         const ssk_results *results, ssk_error *error);
ssk_status store_find_run(store *own, const char *key, size_t replication, run_summary *summary,
                          bool *found, ssk_error *error);
/* The rows of the flows and nodes. They last until the next call on the store. */
ssk_status store_read_rows(store *own, const char *key, size_t replication, size_t count,
                           const void **rows, ssk_error *error);

ssk_status store_add_topology(store *own, const char *key, const ssk_network *network,
                              ssk_error *error);
ssk_status store_read_topology(store *own, const char *key, topology *shape, ssk_error *error);

/* Campaigns are numbered from 1, as they finish. 0 reads the last one. The record gets its runs
 * too. */
ssk_status store_add_campaign(store *own, const record *campaign, size_t *number, ssk_error *error);
ssk_status store_read_campaign(store *own, size_t *number, record *campaign, ssk_error *error);

#endif
