/* The tables of the result store in each version of its format; see docs/architecture.md.
 *
 * Format 1 kept 19 figures by position, and had no checksums. Format 2 adds `cpu_seconds`, `names`,
 * `links`, `profile` and `checksum` to a run, and `checksum` to the other rows. A run's `names`
 * lists the figures that it has, in the order of its `details`, so a release can add a figure
 * without a new format. Format 3 adds `delays` to a run. */
#ifndef APP_STORE_FORMAT_H
#define APP_STORE_FORMAT_H

#include "store/database.h"

#include <ssk/models/results.h>

#define STORE_FORMAT 3

/* So many of a variant's runs keep their profile, and only the first its frames. */
#define PROFILED_RUNS 10

/* What `names` would hold in format 1. */
#define FORMAT_1_NAMES                                                                             \
    "offered,delivered,dropped_queue,dropped_link,dropped_route,in_flight,frames,delivery_ratio,"  \
    "goodput_bps,delay_mean_s,delay_p95_s,frame_error_rate,pilot_airtime_share,energy_per_bit_j,"  \
    "fairness,addressees,symbols,energy_j,bits"

/* The numbers of an ssk_figures that this release stores: the figures, and then the sums that
 * pooling needs. */
#define STORED_FIGURES (SSK_FIGURE_COUNT + 8)
const char *stored_figure_name(size_t index);
double *stored_figure(ssk_figures *figures, size_t index);

/* Some of a run's flows and nodes, in that order. */
typedef struct row_range {
    size_t first;
    size_t count;
    size_t total;
} row_range;

/* Zeroed, it is empty. */
typedef struct link_list {
    ssk_link_use *items;
    size_t count;
    size_t capacity;
} link_list;

/* The `delays` of some runs, one after the other, as in ssk_results. Zeroed, it is empty. */
typedef struct delay_list {
    uint32_t *words;
    size_t count;
    size_t capacity;
} delay_list;

/* SQLite's own check of the pages of one table, or with NULL of all. */
ssk_status store_check_pages(sql_database *database, const char *table, ssk_error *error);

/* Refuses a file that is foreign, newer or cut short. It changes nothing. */
ssk_status store_format_check(sql_database *database, int *format, ssk_error *error);

/* The same, but it makes the tables of an empty file, migrates those of an older format, and adds a
 * column for each figure that has none. All of that happens, or none of it. */
ssk_status store_format_update(sql_database *database, ssk_error *error);

#endif
