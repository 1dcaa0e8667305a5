#include "store/store.h"

#include "store/json.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define STORE_NAME "runs.sqlite"

ssk_status store_check_folder(const char *folder, ssk_error *error)
{
    char path[SSK_PATH_SIZE];
    SSK_TRY(ssk_path_print(path, error, "%s/" STORE_NAME, folder));
    return database_check_path(path, error);
}

ssk_status store_open(run_store *store, const char *folder, bool writing,
                      const ssk_watcher *watcher, ssk_error *error)
{
    char path[SSK_PATH_SIZE] = "";
    SSK_TRY(folder ? ssk_path_print(path, error, "%s/" STORE_NAME, folder) : SSK_OK);
    if (!writing && access(path, R_OK) != 0) {
        return SSK_FAIL(error, SSK_INVALID,
                        "cannot read %.300s: %s; give the folder that a run wrote to", path,
                        strerror(errno));
    }
    SSK_TRY(database_open(&store->database, path, writing, watcher, error));
    store->format = STORE_FORMAT;
    return writing ? store_format_update(&store->database, error)
                   : store_format_check(&store->database, &store->format, error);
}

void store_close(run_store *store)
{
    database_close(&store->database);
    sqlite3_free(store->names);
    sqlite3_free(store->insertion);
    ssk_arena_free(&store->topology.arena);
}

bool row_has_checksum(const run_store *store, const ssk_digest *checksum)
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

ssk_status row_require(const run_store *store, row_state state, const char *what, ssk_error *error)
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
        *state = *json && row_has_checksum(store, &checksum) ? ROW_INTACT : ROW_DAMAGED;
    }
    return database_check_memory(&store->database, error);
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

ssk_status store_read_topology(run_store *store, const char *key, ssk_error *error)
{
    if (strcmp(store->topology_key, key) == 0) {
        return SSK_OK;
    }
    store->topology_key[0] = '\0';
    const char *json = NULL;
    row_state state = ROW_MISSING;
    SSK_TRY(select_topology(store, key, &json, &state, error));
    SSK_TRY(row_require(store, state, "a topology", error));
    SSK_TRY(topology_unpack(json, &store->topology, error));
    memcpy(store->topology_key, key, sizeof store->topology_key);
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

ssk_status store_read_campaign(run_store *store, size_t number, campaign_record *record,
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
                             "n", number));
    SSK_TRY(step_to_json(store, NULL, &json, &state, error));
    if (state == ROW_MISSING) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "%.300s holds no %s; one that was stopped goes on when you run its command again",
            database->path, number ? "campaign of that number" : "finished campaign");
    }
    SSK_TRY(row_require(store, state, "the campaign's record", error));
    record->store = store;
    const ssk_status status = record_unpack(json, record, error);
    database_release(database);
    return status;
}
