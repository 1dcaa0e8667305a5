#include "store/store.h"

#include "cli/console.h"
#include "store/stored_run.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct run_store {
    sql_database database;
    int format;
    run_layout layout; /* Of the run that was read last. */
    run_insertion insertion;
};

typedef enum row_state {
    ROW_MISSING,
    ROW_DAMAGED,
    ROW_INTACT
} row_state;

ssk_status store_check_folder(const char *folder, ssk_error *error)
{
    char path[SSK_PATH_SIZE];
    SSK_TRY(ssk_path_print(path, error, "%s/" STORE_NAME, folder));
    return database_check_path(path, error);
}

ssk_status store_open(const char *folder, bool writing, run_store **store, ssk_error *error)
{
    char path[SSK_PATH_SIZE];
    run_store *opened = *store = calloc(1, sizeof *opened);
    if (!opened) {
        return SSK_FAIL_MEMORY(error);
    }
    SSK_TRY(ssk_path_print(path, error, "%s/" STORE_NAME, folder));
    if (!writing && access(path, R_OK) != 0) {
        return SSK_FAIL(error, SSK_INVALID,
                        "cannot read %.300s: %s; give the folder that a run wrote to", path,
                        strerror(errno));
    }
    SSK_TRY(database_open(&opened->database, path, writing, error));
    if (!writing) {
        return store_format_check(&opened->database, &opened->format, error);
    }
    opened->format = STORE_FORMAT;
    run_insertion_init(&opened->insertion);
    return store_format_update(&opened->database, error);
}

void store_close(run_store *store)
{
    if (store) {
        database_close(&store->database);
        free(store);
    }
}

ssk_status store_begin(run_store *store, ssk_error *error)
{
    return database_begin(&store->database, error);
}

ssk_status store_end(run_store *store, ssk_status status, ssk_error *error)
{
    return database_end(&store->database, status, error);
}

/* Whether the present row has this checksum. Format 1 has none to compare. */
static bool has_checksum(const run_store *store, const ssk_digest *checksum)
{
    const int column = database_column(&store->database, "checksum");
    if (column < 0) {
        return store->format == 1;
    }
    char expected[SSK_DIGEST_TEXT_SIZE];
    ssk_digest_text(checksum, expected);
    const char *stored = (const char *)sqlite3_column_text(store->database.statement, column);
    return stored && strcmp(stored, expected) == 0;
}

/* A value that SQLite had no memory for reads as NULL, and must not be taken for damage. */
static ssk_status check_memory(const run_store *store, ssk_error *error)
{
    return sqlite3_errcode(store->database.connection) == SQLITE_NOMEM ? SSK_FAIL_MEMORY(error)
                                                                       : SSK_OK;
}

static ssk_status require_intact(const run_store *store, row_state state, const char *what,
                                 ssk_error *error)
{
    if (state == ROW_INTACT) {
        return SSK_OK;
    }
    return SSK_FAIL(error, SSK_INVALID,
                    "%.250s is damaged: %s %s. Restore it from a copy, or run the campaign's "
                    "command again, which computes what was lost",
                    store->database.path, what,
                    state == ROW_MISSING ? "is missing" : "does not match its checksum");
}

static ssk_status select_run(run_store *store, const char *key, size_t replication,
                             row_state *state, ssk_error *error)
{
    sql_database *database = &store->database;
    bool found = false;
    SSK_TRY(database_prepare(database, error,
                             "SELECT * FROM runs WHERE hash = ? AND replication = ?", "tn", key,
                             replication));
    SSK_TRY(database_step(database, &found, error));
    *state = ROW_MISSING;
    if (found) {
        ssk_digest checksum;
        const bool intact = run_examine(database, key, replication, &store->layout, &checksum) &&
                            has_checksum(store, &checksum);
        *state = intact ? ROW_INTACT : ROW_DAMAGED;
    }
    return check_memory(store, error);
}

static ssk_status read_summary(run_store *store, const char *key, size_t replication,
                               run_summary *summary, row_state *state, ssk_error *error)
{
    SSK_TRY(select_run(store, key, replication, state, error));
    if (*state == ROW_INTACT) {
        run_read_summary(&store->database, &store->layout, summary);
    }
    database_release(&store->database);
    return SSK_OK;
}

ssk_status store_add_run(run_store *store, const char *key, size_t replication,
                         const run_summary *summary, ssk_results *results, ssk_error *error)
{
    row_state state = ROW_MISSING;
    SSK_TRY(select_run(store, key, replication, &state, error));
    if (state == ROW_INTACT) {
        return SSK_OK;
    }
    return run_insert(&store->database, &store->insertion, key, replication, summary, results,
                      error);
}

ssk_status store_find_run(run_store *store, const char *key, size_t replication,
                          run_summary *summary, bool *found, ssk_error *error)
{
    row_state state = ROW_MISSING;
    SSK_TRY(read_summary(store, key, replication, summary, &state, error));
    if (state == ROW_DAMAGED) {
        console_say("warning: %s is damaged: run %zu of %s does not match its checksum, and is "
                    "computed again",
                    store->database.path, replication + 1, key);
    }
    *found = state == ROW_INTACT;
    return SSK_OK;
}

ssk_status store_read_details(run_store *store, const char *key, size_t replication,
                              row_range range, ssk_figures *rows, ssk_error *error)
{
    if (range.first > 0 &&
        run_read_part_of_details(&store->database, &store->layout, key, replication, range, rows)) {
        return SSK_OK;
    }
    row_state state = ROW_MISSING;
    SSK_TRY(select_run(store, key, replication, &state, error));
    if (state == ROW_INTACT && !run_read_details(&store->database, &store->layout, range, rows)) {
        state = ROW_MISSING;
    }
    database_release(&store->database);
    return require_intact(store, state, "a run", error);
}

ssk_status store_read_links(run_store *store, const char *key, size_t replication, link_list *list,
                            ssk_error *error)
{
    row_state state = ROW_MISSING;
    SSK_TRY(select_run(store, key, replication, &state, error));
    const ssk_status status = state == ROW_INTACT
                                  ? run_read_links(&store->database, &store->layout, list, error)
                                  : SSK_OK;
    database_release(&store->database);
    SSK_TRY(status);
    return require_intact(store, state, "a run", error);
}

ssk_status store_read_delays(run_store *store, const char *key, size_t replication,
                             size_t histograms, delay_list *list, ssk_error *error)
{
    row_state state = ROW_MISSING;
    SSK_TRY(select_run(store, key, replication, &state, error));
    const ssk_status status =
        state == ROW_INTACT
            ? run_read_delays(&store->database, &store->layout, histograms, list, error)
            : SSK_OK;
    database_release(&store->database);
    SSK_TRY(status);
    return require_intact(store, state, "a run", error);
}

ssk_status store_read_profile(run_store *store, const char *key, size_t replication,
                              ssk_run_profile *profile, bool *found, ssk_error *error)
{
    row_state state = ROW_MISSING;
    SSK_TRY(select_run(store, key, replication, &state, error));
    *found = state == ROW_INTACT && run_read_profile(&store->database, &store->layout, profile);
    database_release(&store->database);
    return require_intact(store, state, "a run", error);
}

/* Steps to a row of `topologies` or `campaigns`, whose first two columns are its key and its JSON.
 * `key` is the text that was asked for, or NULL for the row's own number. */
static ssk_status step_to_json(run_store *store, const char *key, const char **json,
                               row_state *state, ssk_error *error)
{
    bool found = false;
    SSK_TRY(database_step(&store->database, &found, error));
    *state = ROW_MISSING;
    if (found) {
        sqlite3_stmt *row = store->database.statement;
        ssk_digest checksum = {0};
        if (key) {
            checksum_add(&checksum, SQLITE_TEXT, key, strlen(key));
        } else {
            checksum_add_value(&checksum, sqlite3_column_value(row, 0));
        }
        checksum_add_value(&checksum, sqlite3_column_value(row, 1));
        *json = (const char *)sqlite3_column_text(row, 1);
        *state = *json && has_checksum(store, &checksum) ? ROW_INTACT : ROW_DAMAGED;
    }
    return check_memory(store, error);
}

static ssk_status select_topology(run_store *store, const char *key, const char **json,
                                  row_state *state, ssk_error *error)
{
    SSK_TRY(database_prepare(&store->database, error, "SELECT * FROM topologies WHERE hash = ?",
                             "t", key));
    return step_to_json(store, key, json, state, error);
}

ssk_status store_add_topology(run_store *store, const char *key, const ssk_network *network,
                              ssk_error *error)
{
    const char *stored = NULL;
    row_state state = ROW_MISSING;
    SSK_TRY(select_topology(store, key, &stored, &state, error));
    database_release(&store->database);
    if (state == ROW_INTACT) {
        return SSK_OK;
    }
    char *json = topology_pack(network);
    if (!json) {
        return SSK_FAIL_MEMORY(error);
    }
    ssk_status status = database_prepare(&store->database, error,
                                         "INSERT OR REPLACE INTO topologies (hash, json, checksum) "
                                         "VALUES (?1, ?2, checksum(?1, ?2))",
                                         "tt", key, json);
    status = status == SSK_OK ? database_step(&store->database, NULL, error) : status;
    free(json);
    return status;
}

ssk_status store_read_topology(run_store *store, const char *key, stored_topology *topology,
                               ssk_error *error)
{
    const char *json = NULL;
    row_state state = ROW_MISSING;
    SSK_TRY(select_topology(store, key, &json, &state, error));
    SSK_TRY(require_intact(store, state, "a topology", error));
    SSK_TRY(topology_unpack(json, topology, error));
    database_release(&store->database);
    return SSK_OK;
}

ssk_status store_add_campaign(run_store *store, const campaign_record *record, size_t *number,
                              ssk_error *error)
{
    char *json = record_pack(record);
    if (!json) {
        return SSK_FAIL_MEMORY(error);
    }
    ssk_status status = database_prepare(
        &store->database, error,
        "INSERT INTO campaigns (number, json, checksum) SELECT next, ?1, checksum(next, ?1) "
        "FROM (SELECT coalesce(max(number), 0) + 1 AS next FROM campaigns)",
        "t", json);
    status = status == SSK_OK ? database_step(&store->database, NULL, error) : status;
    *number = (size_t)sqlite3_last_insert_rowid(store->database.connection);
    free(json);
    return status;
}

static ssk_status read_runs(run_store *store, campaign_variant *variant, ssk_error *error)
{
    variant->runs = calloc(variant->replications, sizeof *variant->runs);
    if (!variant->runs) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < variant->replications; i++) {
        row_state state = ROW_MISSING;
        SSK_TRY(read_summary(store, variant->key, i, &variant->runs[i], &state, error));
        SSK_TRY(require_intact(store, state, "a run", error));
    }
    return SSK_OK;
}

ssk_status store_read_campaign(run_store *store, size_t *number, campaign_record *record,
                               ssk_error *error)
{
    sql_database *database = &store->database;
    const char *json = NULL;
    row_state state = ROW_MISSING;
    /* A row that has dropped out of its page leaves no checksum to fail, and the campaign before it
     * would pass for the last. */
    SSK_TRY(store_check_pages(database, "campaigns", error));
    SSK_TRY(database_prepare(database, error,
                             "SELECT * FROM campaigns WHERE ?1 IN (0, number) ORDER BY number DESC",
                             "n", *number));
    SSK_TRY(step_to_json(store, NULL, &json, &state, error));
    if (state == ROW_MISSING) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "%.300s holds no %s; one that was stopped goes on when you run its command again",
            database->path, *number ? "campaign of that number" : "finished campaign");
    }
    SSK_TRY(require_intact(store, state, "the campaign's record", error));
    *number = (size_t)sqlite3_column_int64(database->statement, 0);
    SSK_TRY(record_unpack(json, record, error));
    for (size_t i = 0; i < record->count; i++) {
        SSK_TRY(read_runs(store, &record->variants[i], error));
    }
    return SSK_OK;
}
