/* A row of the table `runs`: figures by name, and the checksum over them. */
#ifndef APP_STORED_RUN_H
#define APP_STORED_RUN_H

#include "store/record.h"
#include "store/store_format.h"

/* SQLite's functions, and so checksum(), take at most 127 values. */
#define MAX_NAMES 120
#define NAMES_SIZE 4096

/* Where the values of the rows with one list of names are. Zeroed, it is for no list. */
typedef struct run_layout {
    char names[NAMES_SIZE];
    size_t count;
    int columns[MAX_NAMES];           /* Of each name in the list. */
    size_t positions[STORED_FIGURES]; /* In the list, of each figure that we know; or SIZE_MAX. */
    int seconds;                      /* These are columns too, or -1. */
    int cpu_seconds;
    int details;
    int links;
    int profile;
    int delays;
} run_layout;

/* The statement that stores a run with this release's figures. */
typedef struct run_insertion {
    char names[NAMES_SIZE];
    char sql[2 * NAMES_SIZE];
} run_insertion;

void run_insertion_init(run_insertion *insertion);
/* It takes the results' rows. */
ssk_status run_insert(sql_database *database, const run_insertion *insertion, const char *key,
                      size_t replication, const run_summary *summary, ssk_results *results,
                      ssk_error *error);

/* Reads a range of a run's details without loading or checking the others. Returns false if it
 * cannot, as for a run of another layout. */
bool run_read_part_of_details(sql_database *database, const run_layout *layout, const char *key,
                              size_t replication, row_range range, ssk_figures *rows);

/* The rest is for the row that `SELECT * FROM runs` has just found. First this, which finds its
 * layout, and the checksum that it ought to have. It returns false if the names make no sense. */
bool run_examine(const sql_database *database, const char *key, size_t replication,
                 run_layout *layout, ssk_digest *checksum);
void run_read_summary(const sql_database *database, const run_layout *layout, run_summary *summary);
/* Returns false unless the run has the range's total of rows of details. */
bool run_read_details(const sql_database *database, const run_layout *layout, row_range range,
                      ssk_figures *rows);

/* Appends the run's links to a list from malloc. A run that release 0.1 stored has none. */
ssk_status run_read_links(const sql_database *database, const run_layout *layout, link_list *list,
                          ssk_error *error);

/* Appends the first so many of the run's histograms. Releases 0.1 and 0.2 stored none. */
ssk_status run_read_delays(const sql_database *database, const run_layout *layout,
                           size_t histograms, delay_list *list, ssk_error *error);

/* Returns false if the run has none. */
bool run_read_profile(const sql_database *database, const run_layout *layout,
                      ssk_run_profile *profile);

#endif
