/* The long values of a stored run, which are read straight from the file's pages. */
#include "store/store.h"

#include <ssk/core/array.h>

/* Of the details that are read at a time. */
#define BUFFER_DOUBLES 8192

/* `blob` stays NULL if the run has no such value. With a layout, that is set too. */
static ssk_status open_blob(run_store *store, const char *key, size_t replication,
                            const char *column, run_layout *layout, sqlite3_blob **blob,
                            ssk_error *error)
{
    sql_database *database = &store->database;
    bool found = false;
    SSK_TRY(watcher_check(database->watcher, error));
    SSK_TRY(database_prepare(
        database, error,
        store->format == 1 ? "SELECT rowid, '" FORMAT_1_NAMES
                             "' FROM runs WHERE hash = ? AND replication = ?"
                           : "SELECT rowid, names FROM runs WHERE hash = ? AND replication = ?",
        "tn", key, replication));
    SSK_TRY(database_step(database, &found, error));
    const char *names = found ? (const char *)sqlite3_column_text(database->statement, 1) : NULL;
    SSK_TRY(database_check_memory(database, error));
    SSK_TRY(row_require(store, names ? ROW_INTACT : ROW_MISSING, "a run", error));
    if (layout) {
        layout_set(layout, names);
    }
    const int code = sqlite3_blob_open(database->connection, "main", "runs", column,
                                       sqlite3_column_int64(database->statement, 0), 0, blob);
    const ssk_status status =
        code == SQLITE_OK || code == SQLITE_ERROR ? SSK_OK : database_fail(database, error);
    database_release(database);
    return status;
}

static ssk_status read_bytes(run_store *store, sqlite3_blob *blob, void *bytes, size_t size,
                             size_t offset, ssk_error *error)
{
    return sqlite3_blob_read(blob, bytes, (int)size, (int)offset) == SQLITE_OK
               ? SSK_OK
               : database_fail(&store->database, error);
}

ssk_status store_read_blob(run_store *store, const char *key, size_t replication,
                           const char *column, ssk_bytes *bytes, size_t *capacity, ssk_error *error)
{
    sqlite3_blob *blob = NULL;
    SSK_TRY(open_blob(store, key, replication, column, NULL, &blob, error));
    const size_t size = (size_t)sqlite3_blob_bytes(blob);
    ssk_status status = SSK_RESERVE(bytes->data, *capacity, bytes->size + size, error);
    if (status == SSK_OK && size > 0) {
        status = read_bytes(store, blob, bytes->data + bytes->size, size, 0, error);
        bytes->size += size;
    }
    sqlite3_blob_close(blob);
    return status;
}

ssk_status details_open(run_store *store, const char *key, size_t replication, size_t rows,
                        run_details *details, ssk_error *error)
{
    sqlite3_blob *blob = NULL;
    SSK_TRY(open_blob(store, key, replication, "details", &details->layout, &blob, error));
    details_close(details);
    details->blob = blob;
    const size_t count = details->layout.count;
    const bool fits = count < MOST_COLUMNS &&
                      (size_t)sqlite3_blob_bytes(details->blob) == rows * count * sizeof(double);
    return row_require(store, fits ? ROW_INTACT : ROW_MISSING, "a run", error);
}

ssk_status details_read(run_store *store, const run_details *details, size_t first, size_t count,
                        run_summary *summaries, size_t stride, ssk_error *error)
{
    const run_layout *layout = &details->layout;
    const size_t row_size = layout->count * sizeof(double);
    const size_t at_a_time = BUFFER_DOUBLES / layout->count;
    double buffer[BUFFER_DOUBLES];
    for (size_t done = 0; done < count; done += at_a_time) {
        const size_t rows = SSK_MIN(count - done, at_a_time);
        SSK_TRY(read_bytes(store, details->blob, buffer, rows * row_size, (first + done) * row_size,
                           error));
        for (size_t row = 0; row < rows; row++) {
            layout_unpack(layout, buffer + row * layout->count,
                          &summaries[(done + row) * stride].figures);
        }
    }
    return SSK_OK;
}

void details_close(run_details *details)
{
    sqlite3_blob_close(details->blob);
    details->blob = NULL;
}
