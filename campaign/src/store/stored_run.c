#include "store/stored_run.h"

#include <ssk/core/array.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The columns before the figures, in the order of the checksum. */
#define LEADING_COLUMNS "hash,replication,seconds,cpu_seconds,names,details"
#define LEADING_COUNT 6
#define LINKS_PARAMETER (LEADING_COUNT + STORED_FIGURES + 1)
#define PROFILE_PARAMETER (LINKS_PARAMETER + 1)
#define DELAYS_PARAMETER (PROFILE_PARAMETER + 1)
#define FRAMELESS_SIZE offsetof(ssk_run_profile, listener)

_Static_assert(sizeof(ssk_run_profile) == 4552, "`profile` holds the start of one as it is");
_Static_assert(sizeof(ssk_link_use) == 64, "`links` holds these as they are");

_Static_assert(STORED_FIGURES <= MAX_NAMES, "the checksum takes every figure");

#define APPEND(text, ...) snprintf((text) + strlen(text), sizeof(text) - strlen(text), __VA_ARGS__)

void run_insertion_init(run_insertion *insertion)
{
    char parameters[6 * (LEADING_COUNT + STORED_FIGURES)] = "";
    for (int i = 0; i < LEADING_COUNT + STORED_FIGURES; i++) {
        APPEND(parameters, "%s?%d", i ? "," : "", i + 1);
    }
    insertion->names[0] = '\0';
    for (size_t i = 0; i < STORED_FIGURES; i++) {
        APPEND(insertion->names, "%s%s", i ? "," : "", stored_figure_name(i));
    }
    snprintf(insertion->sql, sizeof insertion->sql,
             "INSERT OR REPLACE INTO runs (" LEADING_COLUMNS
             ",%s,links,profile,delays,checksum) VALUES (%s,?%d,?%d,?%d,checksum(%s,?%d,?%d,?%d))",
             insertion->names, parameters, LINKS_PARAMETER, PROFILE_PARAMETER, DELAYS_PARAMETER,
             parameters, LINKS_PARAMETER, PROFILE_PARAMETER, DELAYS_PARAMETER);
}

/* The figures of the flows and nodes, packed into the rows' own memory, which a large network could
 * not spare twice. */
static double *take_details(ssk_results *results)
{
    const size_t count = ssk_results_rows(results) - 1;
    double *details = (double *)results->rows;
    for (size_t row = 0; row < count; row++) {
        ssk_figures figures = results->rows[1 + row];
        for (size_t i = 0; i < STORED_FIGURES; i++) {
            details[row * STORED_FIGURES + i] = *stored_figure(&figures, i);
        }
    }
    results->rows = NULL;
    double *shrunk = realloc(details, SSK_MAX(count, 1) * STORED_FIGURES * sizeof *details);
    return shrunk ? shrunk : details;
}

/* With a size of 0, any address gives an empty blob, where NULL would give none. */
static ssk_status bind_blob(sql_database *database, int parameter, const void *bytes, size_t size,
                            ssk_error *error)
{
    return sqlite3_bind_blob64(database->statement, parameter, bytes ? bytes : "", bytes ? size : 0,
                               SQLITE_STATIC) == SQLITE_OK
               ? SSK_OK
               : database_fail(database, error);
}

ssk_status run_insert(sql_database *database, const run_insertion *insertion, const char *key,
                      size_t replication, const run_summary *summary, ssk_results *results,
                      ssk_error *error)
{
    /* SQLite stores NaN as NULL. */
    SSK_TRY(database_prepare(database, error, insertion->sql, "tnddt", key, replication,
                             summary->seconds, summary->cpu_seconds, insertion->names));
    for (size_t i = 0; i < STORED_FIGURES; i++) {
        sqlite3_bind_double(database->statement, LEADING_COUNT + 1 + (int)i,
                            *stored_figure(&results->rows[0], i));
    }
    const size_t count = ssk_results_rows(results) - 1;
    double *details = take_details(results);
    /* SQLite frees the details, whatever happens. */
    if (sqlite3_bind_blob64(database->statement, LEADING_COUNT, details,
                            count * STORED_FIGURES * sizeof *details, free) != SQLITE_OK) {
        return database_fail(database, error);
    }
    const size_t profile_size = replication == 0 ? sizeof *results->profile : FRAMELESS_SIZE;
    SSK_TRY(bind_blob(database, LINKS_PARAMETER, results->links,
                      results->link_count * sizeof *results->links, error));
    SSK_TRY(bind_blob(database, PROFILE_PARAMETER, results->profile,
                      replication < PROFILED_RUNS ? profile_size : 0, error));
    SSK_TRY(bind_blob(database, DELAYS_PARAMETER, results->delays,
                      results->delay_words * sizeof *results->delays, error));
    const ssk_status status = database_step(database, NULL, error);
    database_release(database);
    sqlite3_clear_bindings(database->statement);
    return status;
}

static bool find_layout(const sql_database *database, const char *names, run_layout *layout)
{
    *layout = (run_layout){.seconds = database_column(database, "seconds"),
                           .cpu_seconds = database_column(database, "cpu_seconds"),
                           .details = database_column(database, "details"),
                           .links = database_column(database, "links"),
                           .profile = database_column(database, "profile"),
                           .delays = database_column(database, "delays")};
    for (size_t i = 0; i < STORED_FIGURES; i++) {
        layout->positions[i] = SIZE_MAX;
    }
    char list[NAMES_SIZE];
    char *rest = NULL;
    snprintf(list, sizeof list, "%s", names);
    for (const char *name = strtok_r(list, ",", &rest); name; name = strtok_r(NULL, ",", &rest)) {
        const int column = database_column(database, name);
        if (column < 0 || layout->count == MAX_NAMES) {
            return false;
        }
        for (size_t i = 0; i < STORED_FIGURES; i++) {
            if (strcmp(stored_figure_name(i), name) == 0) {
                layout->positions[i] = layout->count;
            }
        }
        layout->columns[layout->count++] = column;
    }
    if (layout->count == 0 || layout->details < 0) {
        return false;
    }
    snprintf(layout->names, sizeof layout->names, "%s", names);
    return true;
}

bool run_examine(const sql_database *database, const char *key, size_t replication,
                 run_layout *layout, ssk_digest *checksum)
{
    sqlite3_stmt *row = database->statement;
    const int names_column = database_column(database, "names");
    const char *names =
        names_column < 0 ? FORMAT_1_NAMES : (const char *)sqlite3_column_text(row, names_column);
    if (!names || !*names) {
        return false;
    }
    if (strcmp(names, layout->names) != 0 && !find_layout(database, names, layout)) {
        return false;
    }
    /* The key is the one that was asked for, in case a damaged index has led to another run. */
    *checksum = (ssk_digest){0};
    checksum_add(checksum, SQLITE_TEXT, key, strlen(key));
    checksum_add(checksum, SQLITE_INTEGER, &(int64_t){(int64_t)replication}, sizeof(int64_t));
    const int leading[] = {layout->seconds, layout->cpu_seconds, names_column, layout->details};
    for (size_t i = 0; i < sizeof leading / sizeof *leading; i++) {
        /* A column of -1 reads as NULL. */
        checksum_add_value(checksum, sqlite3_column_value(row, leading[i]));
    }
    for (size_t i = 0; i < layout->count; i++) {
        checksum_add_value(checksum, sqlite3_column_value(row, layout->columns[i]));
    }
    const int blobs[] = {layout->links, layout->profile, layout->delays};
    for (size_t i = 0; i < SSK_COUNT(blobs); i++) {
        if (blobs[i] >= 0 && sqlite3_column_type(row, blobs[i]) != SQLITE_NULL) {
            checksum_add_value(checksum, sqlite3_column_value(row, blobs[i]));
        }
    }
    return true;
}

static double number_in(const sql_database *database, int column)
{
    if (column < 0 || sqlite3_column_type(database->statement, column) == SQLITE_NULL) {
        return NAN;
    }
    return sqlite3_column_double(database->statement, column);
}

void run_read_summary(const sql_database *database, const run_layout *layout, run_summary *summary)
{
    *summary = (run_summary){.seconds = number_in(database, layout->seconds),
                             .cpu_seconds = number_in(database, layout->cpu_seconds)};
    for (size_t i = 0; i < STORED_FIGURES; i++) {
        const size_t position = layout->positions[i];
        *stored_figure(&summary->figures, i) =
            position == SIZE_MAX ? NAN : number_in(database, layout->columns[position]);
    }
}

static void unpack_rows(const run_layout *layout, const char *details, size_t count,
                        ssk_figures *rows)
{
    for (size_t row = 0; row < count; row++, details += layout->count * sizeof(double)) {
        for (size_t i = 0; i < STORED_FIGURES; i++) {
            double value = NAN;
            if (layout->positions[i] != SIZE_MAX) {
                memcpy(&value, details + layout->positions[i] * sizeof value, sizeof value);
            }
            *stored_figure(&rows[row], i) = value;
        }
    }
}

bool run_read_details(const sql_database *database, const run_layout *layout, row_range range,
                      ssk_figures *rows)
{
    const char *details = sqlite3_column_blob(database->statement, layout->details);
    const size_t size = (size_t)sqlite3_column_bytes(database->statement, layout->details);
    const size_t row_size = layout->count * sizeof(double);
    if (!details || size != range.total * row_size) {
        return false;
    }
    unpack_rows(layout, details + range.first * row_size, range.count, rows);
    return true;
}

bool run_read_part_of_details(sql_database *database, const run_layout *layout, const char *key,
                              size_t replication, row_range range, ssk_figures *rows)
{
    const size_t row_size = layout->count * sizeof(double);
    bool found = false;
    sqlite3_blob *blob = NULL;
    char *part = malloc(range.count * row_size);
    const bool read =
        part &&
        database_prepare(database, NULL,
                         "SELECT rowid FROM runs WHERE hash = ? AND replication = ? AND names = ?",
                         "tnt", key, replication, layout->names) == SSK_OK &&
        database_step(database, &found, NULL) == SSK_OK && found &&
        sqlite3_blob_open(database->connection, "main", "runs", "details",
                          sqlite3_column_int64(database->statement, 0), 0, &blob) == SQLITE_OK &&
        (size_t)sqlite3_blob_bytes(blob) == range.total * row_size &&
        sqlite3_blob_read(blob, part, (int)(range.count * row_size),
                          (int)(range.first * row_size)) == SQLITE_OK;
    if (read) {
        unpack_rows(layout, part, range.count, rows);
    }
    sqlite3_blob_close(blob);
    database_release(database);
    free(part);
    return read;
}

ssk_status run_read_links(const sql_database *database, const run_layout *layout, link_list *list,
                          ssk_error *error)
{
    const void *links = sqlite3_column_blob(database->statement, layout->links);
    const size_t count =
        (size_t)sqlite3_column_bytes(database->statement, layout->links) / sizeof *list->items;
    if (links && count > 0) {
        SSK_TRY(SSK_RESERVE(list->items, list->capacity, list->count + count, error));
        memcpy(list->items + list->count, links, count * sizeof *list->items);
        list->count += count;
    }
    return SSK_OK;
}

ssk_status run_read_delays(const sql_database *database, const run_layout *layout,
                           size_t histograms, delay_list *list, ssk_error *error)
{
    const char *bytes = sqlite3_column_blob(database->statement, layout->delays);
    const size_t stored =
        (size_t)sqlite3_column_bytes(database->statement, layout->delays) / sizeof *list->words;
    size_t count = 0;
    for (size_t i = 0; bytes && i < histograms && count < stored; i++) {
        uint32_t following = 0;
        memcpy(&following, bytes + count * sizeof following, sizeof following);
        count = SSK_MIN(count + 1 + following, stored);
    }
    if (bytes && count > 0) {
        SSK_TRY(SSK_RESERVE(list->words, list->capacity, list->count + count, error));
        memcpy(list->words + list->count, bytes, count * sizeof *list->words);
        list->count += count;
    }
    return SSK_OK;
}

bool run_read_profile(const sql_database *database, const run_layout *layout,
                      ssk_run_profile *profile)
{
    const void *bytes = sqlite3_column_blob(database->statement, layout->profile);
    const size_t size = (size_t)sqlite3_column_bytes(database->statement, layout->profile);
    if (!bytes || (size != sizeof *profile && size != FRAMELESS_SIZE)) {
        return false;
    }
    *profile = (ssk_run_profile){0};
    memcpy(profile, bytes, size);
    return true;
}
