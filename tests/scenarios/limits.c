/* Limits that must be met before the work that they guard against. */
#include "scenarios/studies.h"

static const char *const too_many_runs[] = {
    "sweep: {replications: [1, 20], seed: '1:50000'}",
    "replications: 20\nsweep: {seed: '1:50000'}\ncases: [{name: a, replications: 1}, {name: b}]",
};

START_TEST(runs_are_counted_before_any_point_is_built)
{
    /* Any point that was built would show its faulty warm-up. */
    const char *faults = faults_of(text_of(SMALLEST "warmup: 2s\n%s", too_many_runs[_i]));
    ck_contains(faults, "the runs are more than the limit of 1000000");
    ck_that(!strstr(faults, "warmup"));
}
END_TEST

START_TEST(the_most_runs_are_allowed)
{
    unload(load(SMALLEST "sweep: {replications: [1, 2, 499997], seed: [1, 2]}"));
    ck_contains(faults_of(SMALLEST "sweep: {replications: [1, 2, 499998], seed: [1, 2]}"),
                "limit of 1000000");
}
END_TEST

START_TEST(anchors_have_a_limit)
{
    ck_contains(
        faults_of(text_of(SMALLEST "x-all:\n%s", shell_ok("yes -- '- &a 1' | head -n 250001"))),
        "s.yaml:250005:3: the anchors are more than the limit");
}
END_TEST

static const char *warnings_at(const char *traffic)
{
    const loaded own =
        load(text_of("duration: 1000s\nnodes: [{name: a}, {name: b, position: [1, 0]}]\n"
                     "flows: [{from: a, to: b, %s}]",
                     traffic));
    ssk_messages faults = {0};
    ssk_messages warnings = {0};
    ck_that(ssk_scenario_review(own.scenario, true, &faults, &warnings) == SSK_OK);
    const char *lines = joined(&warnings);
    ssk_messages_free(&warnings);
    unload(own);
    return lines;
}

START_TEST(a_flood_of_packets_is_announced)
{
    ck_contains(warnings_at("rate: 2e6"), "about 2e+09 packets");
    ck_contains(warnings_at("rate: 2e7, traffic: on-off, on: 1s, off: 3s"), "about 5e+09 packets");
    ck_assert_str_eq(warnings_at("rate: 2e6, stop: 10s"), "");
    ck_assert_str_eq(warnings_at("rate: 2e6, traffic: saturated"), "");
}
END_TEST

START_TEST(a_long_search_for_routes_is_announced)
{
    const loaded own = load("duration: 1\nrouting: shortest-path\nflows: [{from: n0, to: n}]\n"
                            "nodes: [{name: n, count: 4000, layout: {type: grid, spacing: 9km}}]");
    ssk_messages faults = {0};
    ssk_messages warnings = {0};
    ck_that(ssk_scenario_review(own.scenario, true, &faults, &warnings) == SSK_OK);
    ck_contains(joined(&warnings), "3999 destinations among 4000 nodes may take long");
    ssk_messages_free(&warnings);
    unload(own);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, runs_are_counted_before_any_point_is_built, 0,
                        SSK_COUNT(too_many_runs));
    tcase_add_test(tests, the_most_runs_are_allowed);
    tcase_add_test(tests, a_long_search_for_routes_is_announced);
    tcase_add_test(tests, anchors_have_a_limit);
    tcase_add_test(tests, a_flood_of_packets_is_announced);
}
