#include "store/store_format.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>
#include <sys/stat.h>

#define APPLICATION_ID 1397967699 /* "SSKS" */
#define NO_TABLES 0               /* In place of a format. */

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "`details` holds little-endian doubles");

#define SUM(member) [offsetof(ssk_figures, member) / sizeof(double) - SSK_FIGURE_COUNT] = #member
static const char *const sum_names[] = {SUM(addressees),   SUM(symbols),      SUM(energy_j),
                                        SUM(bits),         SUM(packet_clump), SUM(frame_clump),
                                        SUM(retry_wait_s), SUM(busy_period_s)};
_Static_assert(SSK_FIGURE_COUNT + SSK_COUNT(sum_names) == STORED_FIGURES, "all have a name");

/* `details` is last, where SQLite can make room for it without holding it in memory. */
static const char new_tables[] =
    "CREATE TABLE runs (hash TEXT NOT NULL, replication INTEGER NOT NULL, seconds REAL, "
    "cpu_seconds REAL, names TEXT, checksum TEXT, %s details BLOB NOT NULL, "
    "PRIMARY KEY (hash, replication));"
    "CREATE TABLE topologies (hash TEXT PRIMARY KEY, json TEXT NOT NULL, checksum TEXT);"
    "CREATE TABLE campaigns (number INTEGER PRIMARY KEY, json TEXT NOT NULL, checksum TEXT);"
    "PRAGMA application_id = %d; PRAGMA user_version = %d";

/* It only adds columns. */
static const char migrate_1_to_2[] =
    "ALTER TABLE runs ADD cpu_seconds REAL;"
    "ALTER TABLE runs ADD names TEXT;"
    "ALTER TABLE runs ADD checksum TEXT;"
    "ALTER TABLE topologies ADD checksum TEXT;"
    "ALTER TABLE campaigns ADD checksum TEXT;"
    "UPDATE runs SET names = '" FORMAT_1_NAMES "', checksum = checksum(hash, replication, seconds, "
    "NULL, '" FORMAT_1_NAMES "', details, " FORMAT_1_NAMES ");"
    "UPDATE topologies SET checksum = checksum(hash, json);"
    "UPDATE campaigns SET checksum = checksum(number, json);"
    "PRAGMA user_version = 2;";

const char *stored_figure_name(size_t index)
{
    return index < SSK_FIGURE_COUNT ? ssk_metrics[index].name : sum_names[index - SSK_FIGURE_COUNT];
}

bool layout_set(run_layout *layout, const char *names)
{
    ssk_digest digest = {0};
    ssk_digest_add_text(&digest, names);
    if (memcmp(&digest, &layout->names, sizeof digest) == 0) {
        return false;
    }
    *layout = (run_layout){.names = digest};
    memset(layout->positions, 0xff, sizeof layout->positions);
    for (const char *name = names; name; name = list_rest(name), layout->count++) {
        for (size_t i = 0; i < STORED_FIGURES; i++) {
            if (list_starts_with(name, stored_figure_name(i))) {
                layout->positions[i] = layout->count;
            }
        }
    }
    return true;
}

void layout_unpack(const run_layout *layout, const double *values, ssk_figures *figures)
{
    double known[STORED_FIGURES];
    for (size_t i = 0; i < STORED_FIGURES; i++) {
        known[i] = layout->positions[i] == SIZE_MAX ? NAN : values[layout->positions[i]];
    }
    memcpy(figures, known, sizeof known);
}

static int take_outcome(void *intact, int count, char **values, char **names)
{
    (void)names;
    *(bool *)intact = count == 1 && values[0] && strcmp(values[0], "ok") == 0;
    return 0;
}

ssk_status store_check_pages(sql_database *database, const char *table, ssk_error *error)
{
    char sql[64];
    snprintf(sql, sizeof sql, "PRAGMA integrity_check(%s)", table ? table : "1");
    database_release(database);
    bool intact = false;
    if (sqlite3_exec(database->connection, sql, take_outcome, &intact, NULL) != SQLITE_OK) {
        return database_fail(database, error);
    }
    return intact ? SSK_OK : database_damaged(database, "its pages do not fit together", error);
}

static ssk_status read_format(sql_database *database, int *format, ssk_error *error)
{
    SSK_TRY(database_prepare(database, error,
                             "SELECT *, (SELECT count(*) FROM sqlite_master) FROM "
                             "pragma_application_id, pragma_user_version, pragma_page_size",
                             ""));
    SSK_TRY(database_step(database, NULL, error));
    const int application = sqlite3_column_int(database->statement, 0);
    *format = sqlite3_column_int(database->statement, 1);
    const int page_size = sqlite3_column_int(database->statement, 2);
    const bool has_tables = sqlite3_column_int(database->statement, 3) > 0;
    /* SQLite notices pages that are missing, but fills up a part of one with zeros. */
    struct stat file;
    const bool whole_pages = stat(database->path, &file) != 0 || file.st_size % page_size == 0;
    database_release(database);

    if (!has_tables && whole_pages && application == 0 && *format == NO_TABLES) {
        return SSK_OK;
    }
    if (application != APPLICATION_ID) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%.300s is not a result store of ssksim; move it away, or choose another "
                        "--out",
                        database->path);
    }
    if (*format > STORE_FORMAT) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%.300s has the format version %d, but this ssksim knows only 1 to %d; use "
                        "a newer one",
                        database->path, *format, STORE_FORMAT);
    }
    if (*format < 1) {
        return database_damaged(database, "it has no format version", error);
    }
    return whole_pages ? SSK_OK : database_damaged(database, "its end is cut off", error);
}

ssk_status store_format_check(sql_database *database, int *format, ssk_error *error)
{
    SSK_TRY(read_format(database, format, error));
    if (*format == NO_TABLES) {
        return SSK_FAIL(error, SSK_INVALID, "%.300s is empty; run the campaign again",
                        database->path);
    }
    /* Without checksums, the soundness of its pages is all that can be checked of a store. */
    return *format == 1 ? store_check_pages(database, NULL, error) : SSK_OK;
}

/* Those that a store gets when it lacks them: one for each figure, and then the blobs. */
#define ADDED_COLUMNS (STORED_FIGURES + 3)

static const char *added_column(size_t index)
{
    static const char *const blobs[] = {"links", "profile", "delays"};
    return index < STORED_FIGURES ? stored_figure_name(index) : blobs[index - STORED_FIGURES];
}

/* Sets a flag for each of them that is there. */
static ssk_status find_columns(sql_database *database, bool *present, ssk_error *error)
{
    SSK_TRY(database_prepare(database, error, "SELECT * FROM runs LIMIT 0", ""));
    SSK_TRY(database_step(database, NULL, error));
    for (size_t i = 0; i < ADDED_COLUMNS; i++) {
        present[i] = database_column(database, added_column(i)) >= 0;
    }
    return database_check_memory(database, error);
}

/* Each ALTER TABLE reads the whole schema again, so a new store gets all its columns at once. */
static ssk_status create_tables(sql_database *database, ssk_error *error)
{
    sqlite3_str *list = sqlite3_str_new(NULL);
    for (size_t i = 0; i < ADDED_COLUMNS; i++) {
        sqlite3_str_appendf(list, "%s, ", added_column(i));
    }
    char *columns = sqlite3_str_finish(list);
    const ssk_status status = columns ? database_execute(database, error, new_tables, columns,
                                                         APPLICATION_ID, STORE_FORMAT)
                                      : SSK_FAIL_MEMORY(error);
    sqlite3_free(columns);
    return status;
}

/* Inside a transaction. It reads the format again, as another campaign may have come first. */
static ssk_status update_tables(sql_database *database, int *format, ssk_error *error)
{
    SSK_TRY(read_format(database, format, error));
    if (*format == NO_TABLES) {
        return create_tables(database, error);
    }
    if (*format < 2) {
        SSK_TRY(store_check_pages(database, NULL, error));
        SSK_TRY(database_execute(database, error, migrate_1_to_2));
    }
    bool present[ADDED_COLUMNS];
    SSK_TRY(find_columns(database, present, error));
    for (size_t i = 0; i < ADDED_COLUMNS; i++) {
        if (!present[i]) {
            SSK_TRY(database_execute(database, error, "ALTER TABLE runs ADD %s", added_column(i)));
        }
    }
    return database_execute(database, error, "PRAGMA user_version = %d", STORE_FORMAT);
}

ssk_status store_format_update(sql_database *database, ssk_error *error)
{
    if (sqlite3_db_readonly(database->connection, "main") == 1) {
        return SSK_FAIL(error, SSK_FAILED,
                        "%.300s is read-only; make it writable, or choose another --out",
                        database->path);
    }
    /* A store that is up to date is only read, so its other readers do not hold us up. */
    int format = 0;
    bool present[ADDED_COLUMNS] = {false};
    SSK_TRY(read_format(database, &format, error));
    SSK_TRY(format == STORE_FORMAT ? find_columns(database, present, error) : SSK_OK);
    if (!memchr(present, false, ADDED_COLUMNS)) {
        return SSK_OK;
    }
    SSK_TRY(database_begin(database, true, error));
    SSK_TRY(database_end(database, update_tables(database, &format, error), error));
    if (format != NO_TABLES && format < STORE_FORMAT) {
        watcher_say(
            database->watcher,
            "note: %s now has format %d, which ssksim 0.1 and 0.2 cannot read; all its runs "
            "are kept",
            database->path, STORE_FORMAT);
    }
    return SSK_OK;
}
