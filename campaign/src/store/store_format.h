/* The tables of the result store in each version of its format; see docs/architecture.md.
 *
 * Format 1 kept 19 figures by position, and had no checksums. Format 2 adds `cpu_seconds`, `names`,
 * `links`, `profile` and `checksum` to a run, and `checksum` to the other rows. A run's `names`
 * lists the figures that it has, in the order of its `details`, so a release can add a figure
 * without a new format. Format 3 adds `delays` to a run. */
#ifndef SSK_CAMPAIGN_STORE_FORMAT_H
#define SSK_CAMPAIGN_STORE_FORMAT_H

#include "store/database.h"

#include <ssk/models/metrics.h>

#define STORE_FORMAT 3

/* SQLite's limit for a table. */
#define MOST_COLUMNS 2000

/* What `names` would hold in format 1. */
#define FORMAT_1_NAMES                                                                             \
    "offered,delivered,dropped_queue,dropped_link,dropped_route,in_flight,frames,delivery_ratio,"  \
    "goodput_bps,delay_mean_s,delay_p95_s,frame_error_rate,pilot_airtime_share,energy_per_bit_j,"  \
    "fairness,addressees,symbols,energy_j,bits"

/* This release stores an ssk_figures as it is: the figures, and then the sums that pooling needs.
 */
#define STORED_FIGURES (sizeof(ssk_figures) / sizeof(double))
const char *stored_figure_name(size_t index);

/* Where the values of the runs with one list of names are. Zeroed, it is for no list. */
typedef struct run_layout {
    ssk_digest names;
    size_t count;
    size_t positions[STORED_FIGURES]; /* In the list, of each figure that we know; or SIZE_MAX. */
} run_layout;

/* Returns false if the layout was that of these names already. */
bool layout_set(run_layout *layout, const char *names);
/* From values in the order of those names. */
void layout_unpack(const run_layout *layout, const double *values, ssk_figures *figures);

/* SQLite's own check of the pages of one table, or with NULL of all. */
ssk_status store_check_pages(sql_database *database, const char *table, ssk_error *error);

/* Refuses a file that is foreign, newer or cut short. It changes nothing. */
ssk_status store_format_check(sql_database *database, int *format, ssk_error *error);

/* The same, but it makes the tables of an empty file, migrates those of an older format, and adds a
 * column for each figure that has none. All of that happens, or none of it. */
ssk_status store_format_update(sql_database *database, ssk_error *error);

#endif
