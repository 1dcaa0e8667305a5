/* What users wrote and stored with each release must keep working. */
#include "app/runs.h"

/* Later releases may add columns. */
static void expect_columns(const table *now, const table *then, bool same_values)
{
    ck_that(now->rows == then->rows);
    for (size_t i = 0; i < then->rows * then->columns; i++) {
        const char *text = table_text(now, i / then->columns, then->cells[i % then->columns]);
        ck_that(!same_values || strcmp(text, then->cells[then->columns + i]) == 0);
    }
}

/* After the warm-up, three sensors send 7 packets each and one flow 9, in each of two runs. */
START_TEST(a_scenario_still_runs)
{
    const table now = csv("ssksim run " RELEASE_0_1 "/scenario.yaml --format csv");
    const table then = table_read(RELEASE_0_1 "/summary.csv");
    expect_columns(&now, &then, false);
    for (size_t i = 0; i < now.rows; i++) {
        ck_that(table_number(&now, i, "offered") == 60 && table_number(&now, i, "delivered") > 50);
    }
}
END_TEST

START_TEST(a_store_still_opens_whole_and_takes_more)
{
    const char *const names[] = {"summary", "flows", "nodes"};
    shell_ok("mkdir o && cp " RELEASE_0_1 "/runs.sqlite o && chmod u+w o/runs.sqlite");
    shell_ok("ssksim run " RELEASE_0_1 "/scenario.yaml --out o && ssksim report o --campaign 1");
    for (size_t i = 0; i < SSK_COUNT(names); i++) {
        const table now = table_read(text_of("o/%s.csv", names[i]));
        const table then = table_read(text_of(RELEASE_0_1 "/%s.csv", names[i]));
        expect_columns(&now, &then, true);
    }
    ck_contains(shell_ok("ssksim report o --campaign 2 --format csv"), "verdict");
    ck_contains(shell_ok("ssksim report o --campaign 3 --format csv"), "loss_estimation");
}
END_TEST

/* BPSK at 0 dB errs with (1 - sqrt(1/2)) / 2, and 99 % of a rectangular pulse lie within 10.29
 * symbol rates. */
START_TEST(a_program_still_builds_and_runs)
{
    ck_assert_str_eq(shell_ok(BUILD_DIR "/tests/compat-0.1"),
                     "abep 0.146447, ber 0.1, bandwidth 20.6\ndelivered 30\ndelivered 20\n");
}
END_TEST

#define RELEASE_0_2 SOURCE_DIR "/tests/compat/0.2"

/* After the warm-up, three sensors send 7 packets each, in each of two runs. */
START_TEST(a_scenario_of_0_2_still_runs)
{
    const table now = csv("ssksim run " RELEASE_0_2 "/scenario.yaml --format csv");
    const table then = table_read(RELEASE_0_2 "/summary.csv");
    expect_columns(&now, &then, false);
    for (size_t i = 0; i < now.rows; i++) {
        ck_that(table_number(&now, i, "offered") == 42 && table_number(&now, i, "delivered") > 35);
    }
}
END_TEST

START_TEST(a_store_of_0_2_still_opens_whole_and_takes_more)
{
    const char *const names[] = {"summary", "flows", "nodes", "modes"};
    shell_ok("mkdir o && cp " RELEASE_0_2 "/runs.sqlite o && chmod u+w o/runs.sqlite");
    shell_ok("ssksim run " RELEASE_0_2 "/scenario.yaml --out o && ssksim report o --campaign 1");
    for (size_t i = 0; i < SSK_COUNT(names); i++) {
        const table now = table_read(text_of("o/%s.csv", names[i]));
        const table then = table_read(text_of(RELEASE_0_2 "/%s.csv", names[i]));
        expect_columns(&now, &then, true);
    }
    ck_contains(read_file("o/report.html"), "Timeline of frames");
    ck_contains(shell_ok("ssksim report o --campaign 2 --format csv"), "goodput_bps_margin");
    ck_contains(shell_ok("ssksim report o --campaign 3 --format csv"), "per-link");
}
END_TEST

/* 1024 bits and a tail of 6 at rate 1/2, under an interferer 30 dB above them. Then 10 packets a
 * second of 128 bytes. */
START_TEST(a_program_of_0_2_still_builds_and_runs)
{
    ck_assert_str_eq(
        shell_ok(BUILD_DIR "/tests/compat-0.2"),
        "2060 coded bits, 100 % lost\n10 frames in slow, 0 lost to noise, 1024 bits first\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_scenario_of_0_2_still_runs);
    tcase_add_test(tests, a_store_of_0_2_still_opens_whole_and_takes_more);
    tcase_add_test(tests, a_program_of_0_2_still_builds_and_runs);
    tcase_add_test(tests, a_scenario_still_runs);
    tcase_add_test(tests, a_store_still_opens_whole_and_takes_more);
    tcase_add_test(tests, a_program_still_builds_and_runs);
}
