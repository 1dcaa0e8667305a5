#include "store/database.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define RETRY_US 10000
#define ANNOUNCE_WAIT_S 1.0
/* Once asked to stop, still long enough for another campaign's commit to end. */
#define INTERRUPTED_WAIT_S 0.2
/* A lock folder outlives a program that is killed, so waiting for it must end. */
#define LOCK_FOLDER_WAIT_S 60

ssk_status database_fail(const sql_database *database, ssk_error *error)
{
    const int code = sqlite3_errcode(database->connection);
    const char *message = sqlite3_errmsg(database->connection);
    const char *path = database->path;
    switch (code) {
    case SQLITE_NOMEM:
        return SSK_FAIL_MEMORY(error);
    case SQLITE_NOTADB:
        return SSK_FAIL(error, SSK_INVALID, "%.300s: %s; move it away, or choose another --out",
                        path, message);
    case SQLITE_CORRUPT:
    case SQLITE_ERROR: /* Our statements are sound, so the tables are not. */
        return database_damaged(database, message, error);
    case SQLITE_READONLY: /* A damaged header has this effect too. */
        return SSK_FAIL(error, SSK_FAILED,
                        "%.300s: %s; give it write permission, or choose another --out", path,
                        message);
    case SQLITE_BUSY:
        return !watcher_progress(database->watcher, NAN, NAN)
                   ? SSK_FAIL(error, SSK_INTERRUPTED, "interrupted while waiting for %.300s", path)
                   : SSK_FAIL(error, SSK_FAILED, "%.300s stays locked", path);
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
        if (sqlite3_system_errno(database->connection) != 0) {
            message = strerror(sqlite3_system_errno(database->connection));
        }
        return SSK_FAIL(error, SSK_FAILED, "cannot use %.300s: %s", path, message);
    default:
        return SSK_FAIL(error, SSK_FAILED, "%.300s: %s", path, message);
    }
}

ssk_status database_damaged(const sql_database *database, const char *symptom, ssk_error *error)
{
    return SSK_FAIL(error, SSK_INVALID,
                    "%.250s is damaged: %.100s. Restore it from a copy, or move it away and run "
                    "the campaign again",
                    database->path, symptom);
}

/* SQLite's busy handler. It returns 0 to give up. */
static int wait_for_lock(void *context, int attempts)
{
    sql_database *database = context;
    if (attempts == 0) {
        database->waiting_since_s = clock_seconds(CLOCK_MONOTONIC);
        database->wait_announced = false;
    }
    const double waited_s = clock_seconds(CLOCK_MONOTONIC) - database->waiting_since_s;
    if (waited_s > ANNOUNCE_WAIT_S && !database->wait_announced) {
        database->wait_announced = true;
        watcher_say(database->watcher,
                    "waiting for %s, which another program has locked; close any viewer of it",
                    database->path);
        if (database->locks_by_folder) {
            watcher_say(database->watcher,
                        "If no other ssksim is using it, remove the folder %s.lock",
                        database->path);
        }
    }
    if ((waited_s > INTERRUPTED_WAIT_S && !watcher_progress(database->watcher, NAN, NAN)) ||
        (database->locks_by_folder && waited_s > LOCK_FOLDER_WAIT_S)) {
        return 0;
    }
    usleep(RETRY_US);
    return 1;
}

/* SQLite takes a file system's "no locks available" for "locked by another", and would wait for
 * ever. So we ask about a lock first. That goes through SQLite's own descriptor, since closing
 * another would drop the locks of all campaigns in this process. */
static bool has_locks(sqlite3 *connection)
{
    sqlite3_file *file = NULL;
    sqlite3_file_control(connection, "main", SQLITE_FCNTL_FILE_POINTER, (void *)&file);
    return !file || !file->pMethods ||
           file->pMethods->xCheckReservedLock(file, &(int){0}) == SQLITE_OK;
}

/* SQLite opens a file that it cannot write for reading only. Returns its code. */
static int open_file(sql_database *database, bool create)
{
    const int mode =
        SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_READWRITE | (create ? SQLITE_OPEN_CREATE : 0);
    const int code = sqlite3_open_v2(database->path, &database->connection, mode, NULL);
    if (code != SQLITE_OK || has_locks(database->connection)) {
        return code;
    }
    sqlite3_close(database->connection);
    database->locks_by_folder = access(database->path, W_OK) == 0;
    if (database->locks_by_folder) {
        watcher_say(database->watcher,
                    "note: the file system of %s has no locks, so a folder beside it serves as one",
                    database->path);
    }
    return sqlite3_open_v2(database->path, &database->connection, mode,
                           database->locks_by_folder ? "unix-dotfile" : "unix-none");
}

/* The length of a path once it is absolute, with the links among its existing folders followed. */
static size_t absolute_length(const char *path)
{
    char start[SSK_PATH_SIZE];
    char resolved[PATH_MAX] = "";
    snprintf(start, sizeof start, "%s%s", *path == '/' ? "" : "./", path);
    const size_t length = strlen(start);
    while (!realpath(start, resolved) && strrchr(start, '/')) {
        *strrchr(start, '/') = '\0';
    }
    return (*start ? strlen(resolved) : 0) + length - strlen(start);
}

ssk_status database_check_path(const char *path, ssk_error *error)
{
    const sqlite3_vfs *files = sqlite3_vfs_find(NULL);
    if (!files) {
        return SSK_FAIL_MEMORY(error);
    }
    const size_t limit = (size_t)files->mxPathname - strlen("-journal");
    const size_t length = absolute_length(path);
    if (length > limit) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the store's path is too long: in full it has %zu bytes, and SQLite takes "
                        "%zu. Choose a folder with a shorter path than %.100s...",
                        length, limit, path);
    }
    return SSK_OK;
}

void checksum_add(ssk_digest *checksum, int type, const void *content, size_t size)
{
    ssk_digest_add(checksum, &(unsigned char){(unsigned char)type}, 1);
    ssk_digest_add(checksum, content ? content : "", content ? size : 0);
}

void checksum_add_value(ssk_digest *checksum, sqlite3_value *value)
{
    const int type = sqlite3_value_type(value);
    if (type == SQLITE_INTEGER) {
        checksum_add(checksum, type, &(int64_t){sqlite3_value_int64(value)}, sizeof(int64_t));
    } else if (type == SQLITE_FLOAT) {
        checksum_add(checksum, type, &(double){sqlite3_value_double(value)}, sizeof(double));
    } else {
        const void *content = sqlite3_value_blob(value);
        checksum_add(checksum, type, content, (size_t)sqlite3_value_bytes(value));
    }
}

static void checksum_in_sql(sqlite3_context *context, int count, sqlite3_value **values)
{
    ssk_digest checksum = {0};
    char text[SSK_DIGEST_TEXT_SIZE];
    for (int i = 0; i < count; i++) {
        checksum_add_value(&checksum, values[i]);
    }
    ssk_digest_text(&checksum, text);
    sqlite3_result_text(context, text, -1, SQLITE_TRANSIENT); // NOLINT(performance-no-int-to-ptr)
}

ssk_status database_open(sql_database *database, const char *path, bool create,
                         const ssk_watcher *watcher, ssk_error *error)
{
    database->watcher = watcher;
    /* SQLite would take a path that starts with "file:" for a URI. */
    SSK_TRY(
        ssk_path_print(database->path, error, "%s%s", strncmp(path, "file:", 5) ? "" : "./", path));
    SSK_TRY(*path ? database_check_path(path, error) : SSK_OK);
    if (open_file(database, create) != SQLITE_OK ||
        sqlite3_create_function(database->connection, "checksum", -1, SQLITE_UTF8, NULL,
                                checksum_in_sql, NULL, NULL) != SQLITE_OK) {
        return database_fail(database, error);
    }
    sqlite3_busy_handler(database->connection, wait_for_lock, database);
    return SSK_OK;
}

void database_close(sql_database *database)
{
    for (size_t i = 0; i < MAX_STATEMENTS; i++) {
        sqlite3_finalize(database->prepared[i].statement);
    }
    sqlite3_close(database->connection);
}

static int select_statement(sql_database *database, const char *sql)
{
    size_t slot = 0;
    while (slot + 1 < MAX_STATEMENTS && database->prepared[slot].sql &&
           database->prepared[slot].sql != sql) {
        slot++;
    }
    sqlite3_stmt **statement = &database->prepared[slot].statement;
    int code = SQLITE_OK;
    if (database->prepared[slot].sql != sql) {
        sqlite3_finalize(*statement);
        code = sqlite3_prepare_v2(database->connection, sql, -1, statement, NULL);
        database->prepared[slot].sql = code == SQLITE_OK ? sql : NULL;
    }
    database->statement = *statement;
    return code;
}

ssk_status database_prepare(sql_database *database, ssk_error *error, const char *sql,
                            const char *types, ...)
{
    database_release(database);
    int code = select_statement(database, sql);
    sqlite3_stmt *statement = database->statement;
    va_list values;
    va_start(values, types);
    for (int i = 0; types[i] && code == SQLITE_OK; i++) {
        if (types[i] == 't') {
            const char *text = va_arg(values, const char *);
            code = sqlite3_bind_text(statement, i + 1, text, -1, SQLITE_STATIC);
        } else {
            code = sqlite3_bind_int64(statement, i + 1, (sqlite3_int64)va_arg(values, size_t));
        }
    }
    va_end(values);
    return code == SQLITE_OK ? SSK_OK : database_fail(database, error);
}

ssk_status database_step(sql_database *database, bool *found, ssk_error *error)
{
    const int code = sqlite3_step(database->statement);
    if (found) {
        *found = code == SQLITE_ROW;
    }
    return code == SQLITE_ROW || code == SQLITE_DONE ? SSK_OK : database_fail(database, error);
}

void database_release(sql_database *database)
{
    sqlite3_reset(database->statement);
}

ssk_status database_check_memory(const sql_database *database, ssk_error *error)
{
    return sqlite3_errcode(database->connection) == SQLITE_NOMEM ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

bool list_starts_with(const char *list, const char *name)
{
    const size_t length = strlen(name);
    return strncmp(list, name, length) == 0 && (list[length] == ',' || list[length] == '\0');
}

const char *list_rest(const char *list)
{
    const char *comma = strchr(list, ',');
    return comma ? comma + 1 : NULL;
}

int database_column(const sql_database *database, const char *list)
{
    for (int i = 0; i < sqlite3_column_count(database->statement); i++) {
        const char *column = sqlite3_column_name(database->statement, i);
        if (column && list_starts_with(list, column)) {
            return i;
        }
    }
    return -1;
}

ssk_status database_execute(sql_database *database, ssk_error *error, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *sql = sqlite3_vmprintf(format, values);
    va_end(values);
    if (!sql) {
        return SSK_FAIL_MEMORY(error);
    }
    database_release(database);
    const int code = sqlite3_exec(database->connection, sql, NULL, NULL, NULL);
    sqlite3_free(sql);
    return code == SQLITE_OK ? SSK_OK : database_fail(database, error);
}

ssk_status database_begin(sql_database *database, bool writes, ssk_error *error)
{
    return database_execute(database, error, writes ? "BEGIN IMMEDIATE" : "BEGIN");
}

ssk_status database_end(sql_database *database, ssk_status status, ssk_error *error)
{
    status = status == SSK_OK ? database_execute(database, error, "COMMIT") : status;
    if (status != SSK_OK) {
        database_execute(database, NULL, "ROLLBACK");
    }
    return status;
}
