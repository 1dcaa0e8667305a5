/* The SQLite file under the result store: its locks, its statements and its errors. */
#ifndef SSK_CAMPAIGN_DATABASE_H
#define SSK_CAMPAIGN_DATABASE_H

#include "watching.h"

#include <ssk/core/digest.h>
#include <ssk/engine/output.h>

#include <sqlite3.h>

#define MAX_STATEMENTS 16

/* Zeroed, it can be closed. */
typedef struct sql_database {
    sqlite3 *connection;
    const ssk_watcher *watcher;
    char path[SSK_PATH_SIZE];
    sqlite3_stmt *statement; /* The one that was prepared last. */
    struct {
        const char *sql;
        sqlite3_stmt *statement;
    } prepared[MAX_STATEMENTS];
    bool locks_by_folder; /* The file system has no locks, so the folder PATH.lock stands in. */
    double waiting_since_s;
    bool wait_announced;
} sql_database;

/* Refuses a path that is too long for SQLite. Its folders need not exist yet. */
ssk_status database_check_path(const char *path, ssk_error *error);

/* While another program holds the file's lock, every call waits, and says so after a second. An
 * empty path gives a temporary database. */
ssk_status database_open(sql_database *database, const char *path, bool create,
                         const ssk_watcher *watcher, ssk_error *error);
void database_close(sql_database *database);

/* Binds a text or a size_t for each t or n in `types`. The statement is kept for the
 * next call with the same pointer `sql`, whose text must therefore last and not change. */
ssk_status database_prepare(sql_database *database, ssk_error *error, const char *sql,
                            const char *types, ...);
/* `found` may be NULL. A row that was found holds a read lock, which keeps other programs from
 * writing, until database_release or the next statement. */
ssk_status database_step(sql_database *database, bool *found, ssk_error *error);
void database_release(sql_database *database);
/* A value that SQLite had no memory for reads as NULL, and must not be taken for damage. */
ssk_status database_check_memory(const sql_database *database, ssk_error *error);

/* For a list of names with commas between them: whether it starts with this one, and its rest,
 * which is NULL after the last. */
bool list_starts_with(const char *list, const char *name);
const char *list_rest(const char *list);
/* The index in the present statement of the column that such a list starts with, or -1. */
int database_column(const sql_database *database, const char *list);

/* The statements are formatted by sqlite3_mprintf. */
ssk_status database_execute(sql_database *database, ssk_error *error, const char *format, ...);

/* A transaction. One that only reads spares each of its statements the file's locking, which takes
 * longer than a small run's row. `status` says how its statements went, and so whether to keep
 * them. */
ssk_status database_begin(sql_database *database, bool writes, ssk_error *error);
ssk_status database_end(sql_database *database, ssk_status status, ssk_error *error);

/* These fill the error: with SQLite's last one, or with damage and how to go on from it. */
ssk_status database_fail(const sql_database *database, ssk_error *error);
ssk_status database_damaged(const sql_database *database, const char *symptom, ssk_error *error);

/* A row's checksum digests each of its values in turn: a byte for its type, from SQLITE_INTEGER to
 * SQLITE_NULL, and then its content. In SQL, checksum(VALUE, ...) gives the digest's text. */
void checksum_add(ssk_digest *checksum, int type, const void *content, size_t size);
void checksum_add_value(ssk_digest *checksum, sqlite3_value *value);

#endif
