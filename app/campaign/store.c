#include "campaign/store.h"

#include <ssk/engine/output.h>

#include <math.h>
#include <sqlite3.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FORMAT_VERSION 1
#define APPLICATION_ID 1397967699 /* "SSKS" */
#define PATIENCE_MS 600000
#define TEXT(number) SPELL(number)
#define SPELL(number) #number

#define VALUES 19

_Static_assert(sizeof(ssk_figures) == VALUES * sizeof(double) &&
                   __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "a row of `details` is 19 little-endian doubles");

#define FIGURES                                                                                    \
    "offered, delivered, dropped_queue, dropped_link, dropped_route, in_flight, frames, "          \
    "delivery_ratio, goodput_bps, delay_mean_s, delay_p95_s, frame_error_rate, "                   \
    "pilot_airtime_share, energy_per_bit_j, fairness, addressees, symbols, energy_j, bits"

static const char schema[] =
    "CREATE TABLE runs (hash TEXT NOT NULL, replication INTEGER NOT NULL, seconds REAL, " FIGURES
    ", details BLOB NOT NULL, PRIMARY KEY (hash, replication));"
    "CREATE TABLE topologies (hash TEXT PRIMARY KEY, json TEXT NOT NULL);"
    "CREATE TABLE campaigns (number INTEGER PRIMARY KEY, json TEXT NOT NULL);"
    "PRAGMA application_id = " TEXT(APPLICATION_ID) "; PRAGMA user_version = " TEXT(
        FORMAT_VERSION) ";";

struct store {
    sqlite3 *database;
    sqlite3_stmt *statement; /* The last one. */
    const char *sql;
    char path[SSK_PATH_SIZE];
};

static ssk_status fail(const store *own, ssk_error *error)
{
    const int code = sqlite3_errcode(own->database);
    const int cause =
        code == SQLITE_IOERR || code == SQLITE_CANTOPEN ? sqlite3_system_errno(own->database) : 0;
    const bool foreign = code == SQLITE_NOTADB || code == SQLITE_CORRUPT;
    return SSK_FAIL(error, foreign ? SSK_INVALID : SSK_FAILED, "%.300s: %s%s%s%s", own->path,
                    sqlite3_errmsg(own->database), cause ? ": " : "", cause ? strerror(cause) : "",
                    foreign ? "; move it away, or choose another --out" : "");
}

/* Binds a text, a size_t or a double for each t, n or d in `types`. */
static ssk_status prepare(store *own, ssk_error *error, const char *sql, const char *types, ...)
{
    sqlite3_reset(own->statement);
    if (sql != own->sql) {
        sqlite3_finalize(own->statement);
        own->sql = sqlite3_prepare_v2(own->database, sql, -1, &own->statement, NULL) == SQLITE_OK
                       ? sql
                       : NULL;
    }
    int code = own->sql ? SQLITE_OK : SQLITE_ERROR;
    va_list values;
    va_start(values, types);
    for (int i = 0; types[i] && code == SQLITE_OK; i++) {
        code =
            types[i] == 't' ? sqlite3_bind_text(own->statement, i + 1, va_arg(values, const char *),
                                                -1, SQLITE_STATIC)
            : types[i] == 'n'
                ? sqlite3_bind_int64(own->statement, i + 1, (sqlite3_int64)va_arg(values, size_t))
                : sqlite3_bind_double(own->statement, i + 1, va_arg(values, double));
    }
    va_end(values);
    return code == SQLITE_OK ? SSK_OK : fail(own, error);
}

/* `found` may be NULL. */
static ssk_status step(store *own, bool *found, ssk_error *error)
{
    const int code = sqlite3_step(own->statement);
    if (found) {
        *found = code == SQLITE_ROW;
    }
    return code == SQLITE_ROW || code == SQLITE_DONE ? SSK_OK : fail(own, error);
}

static ssk_status execute(store *own, const char *sql, ssk_error *error)
{
    sqlite3_reset(own->statement);
    return sqlite3_exec(own->database, sql, NULL, NULL, NULL) == SQLITE_OK ? SSK_OK
                                                                           : fail(own, error);
}

ssk_status store_begin(store *own, ssk_error *error)
{
    return execute(own, "BEGIN IMMEDIATE", error);
}

ssk_status store_end(store *own, ssk_status status, ssk_error *error)
{
    status = status == SSK_OK ? execute(own, "COMMIT", error) : status;
    if (status != SSK_OK) {
        execute(own, "ROLLBACK", NULL);
    }
    return status;
}

static ssk_status check_format(store *own, bool create, ssk_error *error)
{
    SSK_TRY(prepare(own, error,
                    "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, "
                    "pragma_user_version",
                    ""));
    SSK_TRY(step(own, NULL, error));
    const int application = sqlite3_column_int(own->statement, 0);
    const int version = sqlite3_column_int(own->statement, 1);
    const bool empty = sqlite3_column_int(own->statement, 2) == 0;
    sqlite3_reset(own->statement);
    if (empty && create) {
        return execute(own, schema, error);
    }
    if (application != APPLICATION_ID) {
        return SSK_FAIL(error, SSK_INVALID, "%.300s is not a result store of ssksim", own->path);
    }
    return version == FORMAT_VERSION ? SSK_OK
                                     : SSK_FAIL(error, SSK_INVALID,
                                                "%.300s has the format version %d, but this ssksim "
                                                "knows only %d; use a newer one",
                                                own->path, version, FORMAT_VERSION);
}

ssk_status store_open(const char *folder, bool create, store **own, ssk_error *error)
{
    store *made = *own = calloc(1, sizeof *made);
    /* SQLite would take a path that starts with "file:" for a URI. */
    SSK_TRY(made ? ssk_path_print(made->path, error, "%s%s/" STORE_NAME,
                                  strncmp(folder, "file:", 5) ? "" : "./", folder)
                 : SSK_FAIL_MEMORY(error));
    if (!create && access(made->path, F_OK) != 0) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%.300s does not exist; give the folder that a run wrote to", made->path);
    }
    if (sqlite3_open_v2(made->path, &made->database,
                        SQLITE_OPEN_READWRITE | (create ? SQLITE_OPEN_CREATE : 0),
                        NULL) != SQLITE_OK) {
        return fail(made, error);
    }
    sqlite3_busy_timeout(made->database, PATIENCE_MS);
    if (!create) {
        return check_format(made, false, error);
    }
    SSK_TRY(store_begin(made, error));
    return store_end(made, check_format(made, true, error), error);
}

void store_close(store *own)
{
    if (own) {
        sqlite3_finalize(own->statement);
        sqlite3_close(own->database);
        free(own);
    }
}

ssk_status store_add_run(store *own, const char *key, size_t replication, double seconds,
                         const ssk_results *results, ssk_error *error)
{
    SSK_TRY(prepare(
        own, error,
        "INSERT OR IGNORE INTO runs VALUES (?,?,?, ?,?,?,?,?,?,?,?,?,?,?,?,?,?,?, ?,?,?,?, ?)",
        "tnd", key, replication, seconds));
    double values[VALUES];
    memcpy(values, results->rows, sizeof values);
    for (int i = 0; i < VALUES; i++) {
        /* NaN becomes NULL. */
        sqlite3_bind_double(own->statement, 4 + i, values[i]);
    }
    const size_t size = (ssk_results_rows(results) - 1) * sizeof *results->rows;
    return sqlite3_bind_blob64(own->statement, 4 + VALUES, results->rows + 1, size,
                               SQLITE_STATIC) == SQLITE_OK
               ? step(own, NULL, error)
               : fail(own, error);
}

ssk_status store_find_run(store *own, const char *key, size_t replication, run_summary *summary,
                          bool *found, ssk_error *error)
{
    SSK_TRY(prepare(own, error,
                    "SELECT seconds, " FIGURES " FROM runs WHERE hash = ? AND replication = ?",
                    "tn", key, replication));
    SSK_TRY(step(own, found, error));
    if (*found) {
        double values[1 + VALUES];
        for (int i = 0; i <= VALUES; i++) {
            values[i] = sqlite3_column_type(own->statement, i) == SQLITE_NULL
                            ? NAN
                            : sqlite3_column_double(own->statement, i);
        }
        summary->seconds = values[0];
        memcpy(&summary->figures, values + 1, sizeof summary->figures);
    }
    sqlite3_reset(own->statement);
    return SSK_OK;
}

static ssk_status lacks(const store *own, ssk_error *error)
{
    return sqlite3_errcode(own->database) == SQLITE_NOMEM
               ? SSK_FAIL_MEMORY(error)
               : SSK_FAIL(error, SSK_FAILED, "%.300s lacks a part of the campaign; run it again",
                          own->path);
}

ssk_status store_read_rows(store *own, const char *key, size_t replication, size_t count,
                           const void **rows, ssk_error *error)
{
    bool found = false;
    SSK_TRY(prepare(own, error, "SELECT details FROM runs WHERE hash = ? AND replication = ?", "tn",
                    key, replication));
    SSK_TRY(step(own, &found, error));
    *rows = found ? sqlite3_column_blob(own->statement, 0) : NULL;
    return *rows && (size_t)sqlite3_column_bytes(own->statement, 0) == count * sizeof(ssk_figures)
               ? SSK_OK
               : lacks(own, error);
}

ssk_status store_add_topology(store *own, const char *key, const ssk_network *network,
                              ssk_error *error)
{
    bool found = false;
    SSK_TRY(prepare(own, error, "SELECT 1 FROM topologies WHERE hash = ?", "t", key));
    SSK_TRY(step(own, &found, error));
    if (found) {
        return SSK_OK;
    }
    char *text = topology_pack(network);
    ssk_status status =
        text ? prepare(own, error, "INSERT INTO topologies VALUES (?, ?)", "tt", key, text)
             : SSK_FAIL_MEMORY(error);
    status = status == SSK_OK ? step(own, NULL, error) : status;
    free(text);
    return status;
}

ssk_status store_read_topology(store *own, const char *key, topology *shape, ssk_error *error)
{
    bool found = false;
    SSK_TRY(prepare(own, error, "SELECT json FROM topologies WHERE hash = ?", "t", key));
    SSK_TRY(step(own, &found, error));
    const char *text = found ? (const char *)sqlite3_column_text(own->statement, 0) : NULL;
    return text ? topology_unpack(text, shape, error) : lacks(own, error);
}

ssk_status store_add_campaign(store *own, const record *campaign, size_t *number, ssk_error *error)
{
    char *text = record_pack(campaign);
    sqlite3_reset(own->statement);
    ssk_status status =
        text ? prepare(own, error, "INSERT INTO campaigns (json) VALUES (?)", "t", text)
             : SSK_FAIL_MEMORY(error);
    status = status == SSK_OK ? step(own, NULL, error) : status;
    *number = (size_t)sqlite3_last_insert_rowid(own->database);
    free(text);
    return status;
}

ssk_status store_read_campaign(store *own, size_t *number, record *campaign, ssk_error *error)
{
    bool found = false;
    SSK_TRY(
        prepare(own, error,
                "SELECT number, json FROM campaigns WHERE ?1 IN (0, number) ORDER BY number DESC",
                "n", *number));
    SSK_TRY(step(own, &found, error));
    if (!found) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "%.300s holds no %s; one that was stopped goes on when you run its command again",
            own->path, *number ? "campaign of that number" : "finished campaign");
    }
    *number = (size_t)sqlite3_column_int64(own->statement, 0);
    const char *text = (const char *)sqlite3_column_text(own->statement, 1);
    SSK_TRY(text ? record_unpack(text, campaign, error) : lacks(own, error));
    for (variant *one = campaign->variants; one < campaign->variants + campaign->count; one++) {
        one->runs = calloc(one->replications, sizeof *one->runs);
        for (size_t i = 0; i < one->replications; i++) {
            SSK_TRY(one->runs ? store_find_run(own, one->key, i, &one->runs[i], &found, error)
                              : SSK_FAIL_MEMORY(error));
            SSK_TRY(found ? SSK_OK : lacks(own, error));
        }
    }
    return SSK_OK;
}
