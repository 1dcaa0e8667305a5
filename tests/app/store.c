/* The result store: damage, the migrations, and the figures of other releases. */
#include "app/runs.h"

#include <ssk/core/digest.h>

#include <stdio.h>

#define SCENARIO "duration: 20ms\nreplications: 2\n" LOSSY_LINK
#define COPY_0_1 "mkdir -p o; cat " RELEASE_0_1 "/runs.sqlite > o/runs.sqlite"
#define FORMAT_1_COLUMNS                                                                           \
    "hash, replication, seconds, offered, delivered, dropped_queue, dropped_link, dropped_route, " \
    "in_flight, frames, delivery_ratio, goodput_bps, delay_mean_s, delay_p95_s, "                  \
    "frame_error_rate, pilot_airtime_share, energy_per_bit_j, fairness, addressees, symbols, "     \
    "energy_j, bits, details"

static const char *query(const char *sql)
{
    write_file("query.sql", sql);
    return shell_ok("sqlite3 -bail o/runs.sqlite < query.sql");
}

static size_t size_of(const char *path)
{
    return strtoul(shell_ok("wc -c < %s", path), NULL, 10);
}

/* Format 1 has no checksum that would show it. */
START_TEST(text_after_a_topology_is_refused)
{
    shell_ok(COPY_0_1);
    query("UPDATE topologies SET json = json || ']'");
    expect_failure(1, "cannot be read", "ssksim report o");
}
END_TEST

START_TEST(a_store_that_is_cut_short_is_refused)
{
    const int cuts[] = {1, 100, 4095, 4096, 5000};
    write_file("s.yaml", SCENARIO);
    shell_ok(_i ? COPY_0_1 : "ssksim run s.yaml --out o");
    shell_ok("cp o/runs.sqlite whole");
    for (size_t i = 0; i < SSK_COUNT(cuts); i++) {
        shell_ok("head -c -%d whole | tee cut > o/runs.sqlite", cuts[i]);
        expect_failure(2, "is damaged", "ssksim report o");
        expect_failure(2, "move it away and run the campaign again", "ssksim run s.yaml --out o");
        shell_ok("cmp cut o/runs.sqlite");
    }
    shell_ok("mv o/runs.sqlite away; ssksim run s.yaml --out o");
}
END_TEST

/* Most of the file is empty room. Of the rest it tries each header of a page, and every 7th byte.
 */
START_TEST(a_changed_byte_gives_an_error_or_the_same_results)
{
    write_file("s.yaml", SCENARIO);
    shell_ok("ssksim run s.yaml --out o --seed 2 && ssksim run s.yaml --out o");
    const char *report = "ssksim report o > /dev/null && cat o/*.csv o/scenario.yaml o/report.html";
    const char *expected = shell_ok("%s", report);
    const size_t size = size_of("o/runs.sqlite");
    char *bytes = read_file("o/runs.sqlite");
    size_t refused = 0;
    for (size_t at = 0; at < size; at++) {
        const int change = 1 << at % 8;
        if (!bytes[at] || (at % 4096 >= 12 && at % 7 != 0)) {
            continue;
        }
        bytes[at] = (char)(bytes[at] ^ change);
        write_bytes("o/runs.sqlite", bytes, size);
        bytes[at] = (char)(bytes[at] ^ change);
        const shell_result result = shell("%s", report);
        test_expect(result.status == 0 ? strcmp(result.out, expected) == 0
                                       : result.status <= 2 && strstr(result.err, "runs.sqlite"),
                    __FILE__, __LINE__, "byte %zu gave status %d: %s", at, result.status,
                    result.err);
        refused += result.status != 0;
    }
    ck_that(refused > 100);
}
END_TEST

static const char *const damages[][2] = {
    {"UPDATE runs SET goodput_bps = goodput_bps + 1 WHERE replication = 1", "1 run(s) computed"},
    {"UPDATE runs SET details = zeroblob(length(details)) WHERE replication = 0",
     "1 run(s) computed"},
    {"UPDATE runs SET replication = replication + 5; UPDATE runs SET replication = 6 - replication",
     "2 run(s) computed"},
    {"UPDATE runs SET delays = zeroblob(8) WHERE replication = 0", "1 run(s) computed"},
    {"UPDATE runs SET checksum = NULL", "2 run(s) computed"},
    {"DELETE FROM runs WHERE replication = 1", "1 run(s) computed"},
    {"UPDATE topologies SET json = replace(json, '\"a\"', '\"c\"')", "0 run(s) computed"},
    {"UPDATE campaigns SET json = replace(json, '\"replications\":2', '\"replications\":1')",
     "0 run(s) computed"},
};

START_TEST(running_again_mends_a_damaged_row)
{
    write_file("s.yaml", SCENARIO);
    shell_ok("ssksim run s.yaml --out o");
    const char *expected = results_in("o");
    query(damages[_i][0]);
    expect_failure(2, "run the campaign's command again", "ssksim report o");
    ck_contains(shell("rm o/*.csv; ssksim run s.yaml --out o").err, damages[_i][1]);
    ck_assert_str_eq(results_in("o"), expected);
    shell_ok("ssksim report o");
}
END_TEST

static const char *reports_of_all_campaigns(void)
{
    return shell_ok("for n in 1 2 3; do ssksim report o --campaign $n && cat o/*.csv o/report.html "
                    "|| exit; done");
}

START_TEST(the_migration_loses_nothing)
{
    const char *everything = ".mode quote\nSELECT " FORMAT_1_COLUMNS " FROM runs WHERE rowid <= 16;"
                             "SELECT hash, json FROM topologies WHERE rowid = 1;"
                             "SELECT number, json FROM campaigns WHERE number <= 3;";
    write_file("s.yaml", SCENARIO);
    shell_ok(COPY_0_1);
    const char *rows = query(everything);
    const char *reports = reports_of_all_campaigns();
    shell_ok("cmp o/runs.sqlite " RELEASE_0_1 "/runs.sqlite");

    /* A migration that finds the disk full leaves format 1. */
    ck_that(shell("ulimit -f 40; ssksim run s.yaml --out o").status == 1);
    ck_assert_str_eq(query("PRAGMA user_version"), "1\n");
    ck_contains(shell("ssksim run s.yaml --out o").err, "now has format 3");
    ck_assert_str_eq(query("PRAGMA user_version; SELECT count(checksum) FROM runs"), "3\n18\n");
    ck_that(strcmp(query(everything), rows) == 0);
    ck_that(strcmp(reports_of_all_campaigns(), reports) == 0);
    query("UPDATE runs SET delivered = 0");
    expect_failure(2, "does not match its checksum", "ssksim report o --campaign 1");
}
END_TEST

START_TEST(the_migration_from_format_2_loses_nothing)
{
    write_file("s.yaml", SCENARIO);
    shell_ok("mkdir o; cat " SOURCE_DIR "/tests/compat/0.2/runs.sqlite > o/runs.sqlite");
    const char *reports = reports_of_all_campaigns();
    ck_assert_str_eq(query("PRAGMA user_version"), "2\n");
    ck_contains(shell("ssksim run s.yaml --out o").err, "now has format 3");
    ck_assert_str_eq(query("PRAGMA user_version; SELECT count(delays) FROM runs"), "3\n2\n");
    ck_that(strcmp(reports_of_all_campaigns(), reports) == 0);
    const table old = table_read("o/summary.csv");
    ck_that(table_is(&old, 0, "warmup_s", "") && table_is(&old, 0, "lost_acks", ""));
    ck_near(table_number(&old, 0, "goodput_bps_low") + table_number(&old, 0, "goodput_bps_high"),
            2 * table_number(&old, 0, "goodput_bps"), 1e-3);
}
END_TEST

START_TEST(a_read_only_store_of_release_0_1_is_reported)
{
    const table then = table_read(RELEASE_0_1 "/summary.csv");
    write_file("s.yaml", SCENARIO);
    shell_ok(COPY_0_1 "; chmod 444 o/runs.sqlite");
    obey_permissions();
    expect_failure(1, "read-only", "ssksim run s.yaml --out o");
    shell_ok("ssksim report o --campaign 1; rm o/*.csv; chmod 555 o");
    const table printed = csv("ssksim report o --campaign 1 --format csv");
    ck_that(table_is(&printed, 3, "goodput_bps", table_text(&then, 3, "goodput_bps")));
    shell_ok("ssksim report o --campaign 1 --out copy; chmod 755 o");
    ck_that(!file_exists("o/summary.csv") && file_exists("copy/summary.csv"));
    shell_ok("cmp o/runs.sqlite " RELEASE_0_1 "/runs.sqlite");
}
END_TEST

/* As docs/architecture.md defines it. The types are 1 for an integer, 2 for a real, 3 for text, 4
 * for a blob and 5 for NULL. */
static void add_value(ssk_digest *checksum, char type, const void *content, size_t size)
{
    ssk_digest_add(checksum, &type, 1);
    ssk_digest_add(checksum, content, size);
}

/* It knew three of our figures, in another order, and one that we do not know. */
static void store_run_of_another_release(const char *hash, int64_t replication)
{
    const char names[] = "goodput_bps,jitter_s,delivered,offered";
    const double network[] = {1000 + 10 * (double)replication, 0.5, 7, 9};
    const double details[3][4] = {{11, 0.5, 12, 13}, {21, 0.5, 22, 23}, {31, 0.5, 32, 33}};
    ssk_digest checksum = {0};
    add_value(&checksum, 3, hash, strlen(hash));
    add_value(&checksum, 1, &replication, 8);
    add_value(&checksum, 2, &(double){2}, 8);
    add_value(&checksum, 5, "", 0);
    add_value(&checksum, 3, names, strlen(names));
    add_value(&checksum, 4, details, sizeof details);
    for (size_t i = 0; i < SSK_COUNT(network); i++) {
        add_value(&checksum, 2, &network[i], 8);
    }
    char text[SSK_DIGEST_TEXT_SIZE];
    ssk_digest_text(&checksum, text);
    write_bytes("details", details, sizeof details);
    query(text_of("REPLACE INTO runs (hash, replication, seconds, names, details, %s, checksum) "
                  "VALUES ('%s', %d, 2.0, '%s', readfile('details'), %.1f, 0.5, 7.0, 9.0, '%s')",
                  names, hash, (int)replication, names, network[0], text));
}

START_TEST(figures_are_found_by_name)
{
    write_file("s.yaml", SCENARIO);
    shell_ok("ssksim run s.yaml --out o");
    const table timing = table_read("o/timing.csv");
    query("ALTER TABLE runs ADD jitter_s; ALTER TABLE runs DROP fairness");
    store_run_of_another_release(table_text(&timing, 0, "hash"), 0);
    store_run_of_another_release(table_text(&timing, 0, "hash"), 1);
    const table summary = csv("ssksim report o --format csv");
    const table nodes = table_read("o/nodes.csv");
    ck_that(table_is(&summary, 0, "goodput_bps", "1005") && table_is(&summary, 0, "offered", "18"));
    ck_that(table_is(&nodes, 1, "goodput_bps", "31") && table_is(&nodes, 1, "delivered", "64"));
    const char *const lacking[] = {"frames",           "in_flight",        "delivery_ratio",
                                   "frame_error_rate", "energy_per_bit_j", "fairness"};
    for (size_t i = 0; i < SSK_COUNT(lacking); i++) {
        ck_that(table_is(&summary, 0, lacking[i], "") && table_is(&nodes, 0, lacking[i], ""));
    }
    /* A figure that is new to the store gets its column. */
    const table later = csv("ssksim run s.yaml --out o --seed 2 --format csv");
    ck_that(table_is(&later, 0, "fairness", "1"));
    ck_assert_str_eq(query("SELECT count(fairness), count(jitter_s) FROM runs"), "2|2\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, text_after_a_topology_is_refused);
    tcase_add_loop_test(tests, a_store_that_is_cut_short_is_refused, 0, 2);
    tcase_add_test(tests, a_changed_byte_gives_an_error_or_the_same_results);
    tcase_add_loop_test(tests, running_again_mends_a_damaged_row, 0, SSK_COUNT(damages));
    tcase_add_test(tests, the_migration_loses_nothing);
    tcase_add_test(tests, the_migration_from_format_2_loses_nothing);
    tcase_add_test(tests, a_read_only_store_of_release_0_1_is_reported);
    tcase_add_test(tests, figures_are_found_by_name);
}
