/* Limits that must be met before the work that they guard against. */
#include "scenarios/studies.h"

#include <ssk/models/course.h>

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

START_TEST(keys_are_counted_before_they_are_compared)
{
    ck_contains(faults_of(shell_ok("yes 'a: 1' | head -n 250001")),
                "s.yaml:250001:1: the keys of this mapping are more than the limit");
}
END_TEST

#define POSITIONS "nodes: [{name: n, file: data}]"
#define MOVES(model) "nodes: [{name: n, mobility: {model: " model ", file: data}}]"

/* No line of these files could be read. */
static const char *const long_files[][3] = {
    {"truncate -s 33M data", POSITIONS, "larger than the limit of 32 MiB"},
    {"yes 1,a | head -c 33M | gzip -1 > data", POSITIONS, "larger than the limit of 32 MiB"},
    {"head -c 65M /dev/zero | gzip -1 > data", "channel: {fading: {channels: data}}",
     "larger than the limit of 64 MiB"},
    {"truncate -s 4G data", MOVES("sumo"), "larger than the limit of 4095 MiB"},
    {"yes 1 | tr -d '\\n' | head -c 33M > data", MOVES("ns2"),
     "line is longer than the limit of 32 MiB"},
    {"head -c 11M /dev/zero | tr '\\0' '\\200' > data", POSITIONS "\nencoding: windows-1252",
     "longer than the limit of 32 MiB"},
    {"yes 1,a | head -n 1000001 > data", POSITIONS, "rows are more than the limit of 1000000"},
    {"yes 1,a | head -n 1000001 > data", "flows: [{traffic: trace, from: a, to: b, file: data}]",
     "rows are more than the limit of 1000000"},
    {"yes 1,a | head -n 1000001 > data", "channel: {fading: {channels: data}}",
     "rows are more than the limit of 1000000"},
    {"yes 0 | head -n 1000001 > data", MOVES("bonnmotion"),
     "nodes are more than the limit of 1000000"},
};

START_TEST(a_file_is_measured_before_it_is_read)
{
    shell_ok("%s", long_files[_i][0]);
    ck_contains(faults_of(long_files[_i][1]), long_files[_i][2]);
}
END_TEST

START_TEST(a_gzip_file_may_hold_more_than_its_end_says)
{
    ssk_file file;
    shell_ok("seq 200000 | gzip > data; echo end | gzip >> data");
    ck_ok(ssk_file_read("data", SSK_MAX_SCENARIO_BYTES, &file, &test_error));
    ck_that(strcmp(file.bytes, shell_ok("gzip -d < data")) == 0 && file.size == strlen(file.bytes));
    ssk_file_free(&file);
    shell_ok("head -c 1000 data > cut");
    ck_refused(ssk_file_read("cut", SSK_MAX_SCENARIO_BYTES, &file, &test_error), "cut off");
}
END_TEST

START_TEST(text_behind_gzip_data_is_refused)
{
    ssk_file file;
    shell_ok("echo 1,2 | gzip > data; head -c 20 /dev/zero >> data");
    ck_ok(ssk_file_read("data", SSK_MAX_SCENARIO_BYTES, &file, &test_error));
    ck_assert_str_eq(file.bytes, "1,2\n");
    ssk_file_free(&file);
    shell_ok("echo 3,4 >> data");
    ck_refused(ssk_file_read("data", SSK_MAX_SCENARIO_BYTES, &file, &test_error),
               "data: bytes that are not packed follow the gzip data");
    shell_ok("echo 1,2 | gzip > data; printf 5 >> data");
    ck_refused(ssk_file_read("data", SSK_MAX_SCENARIO_BYTES, &file, &test_error), "not packed");
}
END_TEST

#define CROWD "duration: 1000s\nnodes:\n- {name: n, count: 900000}\n- {name: n7}\n"
#define ONE_FLOW "flows: [{from: n, to: n7}]\n"

static const char *const crowded[][2] = {
    {CROWD "flows: [{from: n, to: n7}, {from: n7, to: n}, {from: n, to: broadcast}]",
     "2700000 flows are more than the limit of 2000000"},
    {CROWD "flows: [{from: n, to: n7, size: 16000001}]", "flows.0.size: must be"},
    {CROWD "flows: [{from: n, to: n7, rate: 1.1e9}]", "flows.0.rate: must be"},
    {CROWD ONE_FLOW "radio: {nr: 257}", "radio.nr: must be"},
    {CROWD ONE_FLOW "sweep: {radio.nt: [2, 2048]}", "radio.nt: must be"},
    {CROWD ONE_FLOW "sweep: {seed: '1:100001'}", "more than 100000 values"},
    {CROWD "- {name: w, mobility: {model: random-waypoint, width: 1mm, height: 1mm, min_speed: "
           "20, max_speed: 30}}\n" ONE_FLOW,
     "more than 20000000 waypoints"},
};

START_TEST(limits_are_met_before_many_members_are_named)
{
    /* Naming them would show that n7 is there twice. */
    const char *faults = faults_of(crowded[_i][0]);
    ck_contains(faults, crowded[_i][1]);
    ck_that(!strstr(faults, "given twice"));
}
END_TEST

START_TEST(the_members_of_a_large_sweep_are_checked_too)
{
    ck_contains(faults_of(CROWD ONE_FLOW "sweep: {seed: [1, 2]}"), "\"n7\" is given twice");
    const char *text = "duration: 1\nnodes: [{name: a}, {name: n, count: 100000}, {name: z}]\n"
                       "sweep: {seed: [1, 2]}\nflows: [{from: n99999, to: %s}]";
    ck_contains(faults_of(text_of(text, "n100000")), "unknown node");
    const loaded study = load(text_of(text, "z"));
    const ssk_network *network = &study.scenario->network;
    ck_that(network->flows->from == 100000 && network->flows->to == 100001);
    ck_assert_str_eq(network->nodes[100001].name, "z");
    unload(study);
}
END_TEST

START_TEST(flows_are_counted_before_they_are_read)
{
    const char *faults =
        faults_of(text_of("duration: 1\nnodes: [{name: n, count: 1000}]\nflows:\n%s",
                          shell_ok("yes -- '- {from: n, to: broadcast, size: 0}' | head -n 2001")));
    ck_contains(faults, "s.yaml:4:1: flows: 2001000 flows are more than the limit");
    ck_that(!strstr(faults, "size"));
}
END_TEST

static const char *const walks[] = {
    "width: 100, height: 100, min_speed: 1, max_speed: 10",
    "width: 500, height: 20, min_speed: 5, max_speed: 5, pause: 3s",
    "width: 0, height: 80, min_speed: 2, max_speed: 4",
};

START_TEST(the_expected_waypoints_are_those_that_are_drawn)
{
    const char *text = "duration: 2e6\nflows: [{from: n0, to: n1}]\n"
                       "nodes: [{name: n, count: %.0f, mobility: {model: random-waypoint, %s}}]";
    const loaded study = load(text_of(text, 2.0, walks[_i]));
    ssk_course course;
    ck_ok(ssk_course_init(&course, study.scenario->network.nodes->mobility, (ssk_point){0, 0, 0},
                          2e6, ssk_stream_open((ssk_seed){1, 0}, (ssk_key){0}), SIZE_MAX,
                          &test_error));
    /* Over 50,000 legs or more, 2 % are at least four standard errors. */
    const double most_nodes = SSK_MAX_WAYPOINTS / (double)course.count;
    unload(load(text_of(text, floor(0.98 * most_nodes), walks[_i])));
    ck_contains(faults_of(text_of(text, ceil(1.02 * most_nodes), walks[_i])), "waypoints");
    ssk_course_free(&course);
    unload(study);
}
END_TEST

static const char *warnings_at(const char *traffic)
{
    const loaded study =
        load(text_of("duration: 1000s\nnodes: [{name: a}, {name: b, position: [1, 0]}]\n"
                     "flows: [{from: a, to: b, %s}]",
                     traffic));
    ssk_messages faults = {0};
    ssk_messages warnings = {0};
    ck_that(ssk_scenario_review(study.scenario, true, NULL, &faults, &warnings) == SSK_OK);
    const char *lines = joined(&warnings);
    ssk_messages_free(&warnings);
    unload(study);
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
    const loaded study =
        load("duration: 1\nrouting: shortest-path\nflows: [{from: n0, to: n}]\n"
             "nodes: [{name: n, count: 4000, layout: {type: grid, spacing: 9km}}]");
    ssk_messages faults = {0};
    ssk_messages warnings = {0};
    ck_that(ssk_scenario_review(study.scenario, true, NULL, &faults, &warnings) == SSK_OK);
    ck_contains(joined(&warnings), "3999 destinations among 4000 nodes may take long");
    ssk_messages_free(&warnings);
    unload(study);
}
END_TEST

START_TEST(a_frame_that_needs_too_much_memory_is_shown_at_its_size)
{
    const loaded study = load("duration: 200s\nradio: {code: conv}\nnodes: [{name: a}, {name: b}]\n"
                              "flows:\n- {from: b, to: a}\n- {from: a, to: b, size: 16000000}");
    ssk_messages faults = {0};
    ck_that(ssk_scenario_review(study.scenario, true, NULL, &faults, NULL) == SSK_INVALID);
    ck_contains(joined(&faults), "s.yaml:6:20: flows.1.size: a frame of");
    ssk_messages_free(&faults);
    unload(study);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_frame_that_needs_too_much_memory_is_shown_at_its_size);
    tcase_add_loop_test(tests, runs_are_counted_before_any_point_is_built, 0,
                        SSK_COUNT(too_many_runs));
    tcase_add_test(tests, the_most_runs_are_allowed);
    tcase_add_test(tests, a_long_search_for_routes_is_announced);
    tcase_add_loop_test(tests, limits_are_met_before_many_members_are_named, 0, SSK_COUNT(crowded));
    tcase_add_test(tests, the_members_of_a_large_sweep_are_checked_too);
    tcase_add_test(tests, flows_are_counted_before_they_are_read);
    tcase_add_loop_test(tests, the_expected_waypoints_are_those_that_are_drawn, 0,
                        SSK_COUNT(walks));
    tcase_add_test(tests, keys_are_counted_before_they_are_compared);
    tcase_add_loop_test(tests, a_file_is_measured_before_it_is_read, 0, SSK_COUNT(long_files));
    tcase_add_test(tests, a_gzip_file_may_hold_more_than_its_end_says);
    tcase_add_test(tests, text_behind_gzip_data_is_refused);
    tcase_add_test(tests, anchors_have_a_limit);
    tcase_add_test(tests, a_flood_of_packets_is_announced);
}
