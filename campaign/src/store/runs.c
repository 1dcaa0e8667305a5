/* The store's table of runs. A figure that a run lacks reads as NaN, and one that this release does
 * not know is passed over. */
#include "store/store.h"

#include <ssk/core/array.h>

#include <stdlib.h>
#include <string.h>

/* A run's checksum takes its key and replication; then these; then its figures, in the order of
 * `names`; and then those of its blobs that are not NULL. */
enum {
    SECONDS,
    CPU_SECONDS,
    NAMES,
    DETAILS,
    LEADING
};
static const char *const leading_columns[LEADING] = {"seconds", "cpu_seconds", "names", "details"};
static const char *const blob_columns[] = {"links", "profile", "delays"};
#define BLOBS SSK_COUNT(blob_columns)

_Static_assert(sizeof(ssk_run_profile) == 4552, "`profile` holds the start of one as it is");
_Static_assert(sizeof(ssk_link_use) == 64, "`links` holds these as they are");

/* The key is the one that was asked for, in case a damaged index has led to another run. */
static ssk_digest start_checksum(const char *key, size_t replication)
{
    ssk_digest checksum = {0};
    checksum_add(&checksum, SQLITE_TEXT, key, strlen(key));
    checksum_add(&checksum, SQLITE_INTEGER, &(int64_t){(int64_t)replication}, sizeof(int64_t));
    return checksum;
}

/* For the row that `SELECT * FROM runs` has found. Returns false if its names make no sense. A
 * column that the store lacks is -1, which reads as NULL. */
static bool find_columns(run_store *store)
{
    const sql_database *database = &store->database;
    const int listed =
        store->layout.count ? store->columns[NAMES] : database_column(database, "names");
    const char *names = listed < 0 ? FORMAT_1_NAMES
                                   : (const char *)sqlite3_column_text(database->statement, listed);
    if (!names || !layout_set(&store->layout, names)) {
        return names != NULL;
    }
    int *column = store->columns;
    bool valid = LEADING + store->layout.count + BLOBS < MOST_COLUMNS;
    for (size_t i = 0; i < LEADING; i++) {
        *column++ = database_column(database, leading_columns[i]);
    }
    for (const char *name = names; valid && name; name = list_rest(name)) {
        *column = database_column(database, name);
        valid = *column++ >= 0;
    }
    for (size_t i = 0; valid && i < BLOBS; i++) {
        *column++ = database_column(database, blob_columns[i]);
    }
    if (!valid || store->columns[DETAILS] < 0) {
        store->layout = (run_layout){0};
    }
    return store->layout.count > 0;
}

static bool is_intact(run_store *store, const char *key, size_t replication)
{
    if (!find_columns(store)) {
        return false;
    }
    ssk_digest checksum = start_checksum(key, replication);
    for (size_t i = 0; i < LEADING + store->layout.count + BLOBS; i++) {
        sqlite3_value *value = sqlite3_column_value(store->database.statement, store->columns[i]);
        if (i < LEADING + store->layout.count || sqlite3_value_type(value) != SQLITE_NULL) {
            checksum_add_value(&checksum, value);
        }
    }
    return row_has_checksum(store, &checksum);
}

static double number_in(const run_store *store, size_t place)
{
    sqlite3_value *value = sqlite3_column_value(store->database.statement, store->columns[place]);
    return sqlite3_value_type(value) == SQLITE_NULL ? NAN : sqlite3_value_double(value);
}

/* The summary is set only if the run is intact. */
static ssk_status read_run(run_store *store, const char *key, size_t replication,
                           run_summary *summary, row_state *state, ssk_error *error)
{
    sql_database *database = &store->database;
    bool found = false;
    SSK_TRY(database_prepare(database, error,
                             "SELECT * FROM runs WHERE hash = ? AND replication = ?", "tn", key,
                             replication));
    SSK_TRY(database_step(database, &found, error));
    *state = found ? ROW_DAMAGED : ROW_MISSING;
    if (found && is_intact(store, key, replication)) {
        *state = ROW_INTACT;
        double values[MOST_COLUMNS];
        for (size_t i = 0; i < store->layout.count; i++) {
            values[i] = number_in(store, LEADING + i);
        }
        layout_unpack(&store->layout, values, &summary->figures);
        summary->seconds = number_in(store, SECONDS);
        summary->cpu_seconds = number_in(store, CPU_SECONDS);
    }
    const ssk_status status = database_check_memory(database, error);
    database_release(database);
    return status;
}

ssk_status store_find_run(run_store *store, const char *key, size_t replication,
                          run_summary *summary, bool *found, ssk_error *error)
{
    row_state state = ROW_MISSING;
    SSK_TRY(read_run(store, key, replication, summary, &state, error));
    if (state == ROW_DAMAGED) {
        watcher_say(store->database.watcher,
                    "warning: %s is damaged: run %zu of %s does not match its checksum, and is "
                    "computed again",
                    store->database.path, replication + 1, key);
    }
    *found = state == ROW_INTACT;
    return SSK_OK;
}

ssk_status store_read_runs(run_store *store, campaign_variant *variant, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(variant->runs, variant->run_capacity, variant->replications, error));
    for (size_t i = 0; i < variant->replications; i++) {
        row_state state = ROW_MISSING;
        SSK_TRY(watcher_check(store->database.watcher, error));
        SSK_TRY(read_run(store, variant->key, i, &variant->runs[i], &state, error));
        SSK_TRY(row_require(store, state, "a run", error));
    }
    return SSK_OK;
}

static ssk_status prepare_insertion(run_store *store, ssk_error *error)
{
    if (!store->insertion) {
        sqlite3_str *names = sqlite3_str_new(NULL);
        sqlite3_str *sql = sqlite3_str_new(NULL);
        for (size_t i = 0; i < STORED_FIGURES; i++) {
            sqlite3_str_appendf(names, "%s%s", i ? "," : "", stored_figure_name(i));
        }
        store->names = sqlite3_str_finish(names);
        sqlite3_str_appendf(sql,
                            "INSERT OR REPLACE INTO runs (hash, replication, seconds, cpu_seconds, "
                            "names, details, %s, links, profile, delays, checksum) VALUES (?, ?",
                            store->names);
        for (size_t i = 0; i < LEADING + STORED_FIGURES + BLOBS; i++) {
            sqlite3_str_appendall(sql, ", ?");
        }
        sqlite3_str_appendall(sql, ", ?)");
        store->insertion = sqlite3_str_finish(sql);
    }
    return store->names && store->insertion
               ? database_prepare(&store->database, error, store->insertion, "")
               : SSK_FAIL_MEMORY(error);
}

/* The values of a new row, which are bound and added to its checksum one after the other. */
typedef struct new_row {
    sqlite3_stmt *statement;
    int bound;
    int code;
    ssk_digest checksum;
} new_row;

static void take_code(new_row *row, int code)
{
    row->code = row->code == SQLITE_OK ? code : row->code;
}

/* SQLite stores NaN as NULL. */
static void add_real(new_row *row, double value)
{
    checksum_add(&row->checksum, isnan(value) ? SQLITE_NULL : SQLITE_FLOAT,
                 isnan(value) ? NULL : &value, sizeof value);
    take_code(row, sqlite3_bind_double(row->statement, ++row->bound, value));
}

static void add_text(new_row *row, const char *text)
{
    checksum_add(&row->checksum, SQLITE_TEXT, text, strlen(text));
    take_code(row, sqlite3_bind_text(row->statement, ++row->bound, text, -1, SQLITE_STATIC));
}

/* With a size of 0, any address gives an empty blob, where NULL would give none. */
static void add_blob(new_row *row, const void *bytes, size_t size)
{
    checksum_add(&row->checksum, SQLITE_BLOB, bytes, size);
    take_code(row, sqlite3_bind_blob64(row->statement, ++row->bound, bytes ? bytes : "",
                                       bytes ? size : 0, SQLITE_STATIC));
}

/* The details are written into room that is kept for them, which spares a copy of a large network's
 * in memory. */
static ssk_status insert_run(run_store *store, const char *key, size_t replication,
                             const run_summary *summary, const ssk_results *results,
                             ssk_error *error)
{
    sql_database *database = &store->database;
    SSK_TRY(prepare_insertion(store, error));
    new_row row = {.statement = database->statement};
    add_text(&row, key);
    take_code(&row, sqlite3_bind_int64(row.statement, ++row.bound, (sqlite3_int64)replication));
    row.checksum = start_checksum(key, replication);
    add_real(&row, summary->seconds);
    add_real(&row, summary->cpu_seconds);
    add_text(&row, store->names);
    const size_t size = (ssk_results_rows(results) - 1) * sizeof *results->rows;
    const ssk_figures *details = size ? results->rows + 1 : &summary->figures;
    checksum_add(&row.checksum, SQLITE_BLOB, details, size);
    take_code(&row, sqlite3_bind_zeroblob64(row.statement, ++row.bound, size));
    double figures[STORED_FIGURES];
    memcpy(figures, &summary->figures, sizeof figures);
    for (size_t i = 0; i < STORED_FIGURES; i++) {
        add_real(&row, figures[i]);
    }
    const size_t profile_size = replication ? FRAMELESS_PROFILE_SIZE : sizeof *results->profile;
    add_blob(&row, results->links, results->link_count * sizeof *results->links);
    add_blob(&row, results->profile, replication < PROFILED_RUNS ? profile_size : 0);
    add_blob(&row, results->delays, results->delay_words * sizeof *results->delays);
    char checksum[SSK_DIGEST_TEXT_SIZE];
    ssk_digest_text(&row.checksum, checksum);
    add_text(&row, checksum);
    SSK_TRY(row.code == SQLITE_OK ? database_step(database, NULL, error)
                                  : database_fail(database, error));
    sqlite3_blob *blob = NULL;
    const bool written =
        sqlite3_blob_open(database->connection, "main", "runs", "details",
                          sqlite3_last_insert_rowid(database->connection), 1, &blob) == SQLITE_OK &&
        sqlite3_blob_write(blob, details, (int)size, 0) == SQLITE_OK;
    const ssk_status status = written ? SSK_OK : database_fail(database, error);
    sqlite3_blob_close(blob);
    return status;
}

ssk_status store_add_run(run_store *store, const char *key, size_t replication,
                         run_summary *summary, const ssk_results *results, ssk_error *error)
{
    row_state state = ROW_MISSING;
    run_summary stored;
    SSK_TRY(read_run(store, key, replication, &stored, &state, error));
    if (state != ROW_INTACT) {
        return insert_run(store, key, replication, summary, results, error);
    }
    summary->seconds = stored.seconds;
    summary->cpu_seconds = stored.cpu_seconds;
    return SSK_OK;
}
