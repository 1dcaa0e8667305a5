/* Scenarios that would give other numbers than they seem to ask for. */
#include "scenarios/studies.h"

#define FIXED "channel: {path_loss: {model: fixed, snr: 9}}\n"

static const char *const mistakes[][2] = {
    {FIXED "sweep:\n  channel.path_loss.snr: [1, 2]\n  channel.path_loss.em_n0: [3, 4]",
     "would undo the snr that line 6 sets"},
    {"sweep:\n  nodes.b.position: [[1, 0]]\n  nodes.1.position: [[2, 0]]",
     "would undo the position that line 5 sets"},
    {"cases: [{name: a, mac: tdma}]\nsweep: {mac.type: [aloha, csma]}",
     "would undo the type that line 4 sets"},
    {"sweep: {radio.pilot_ratio: [1,5, 2,5]}", "is a comma meant as a decimal mark?"},
    {"sweep: {warmup: [1,5ms, 2ms]}", "is a comma meant as a decimal mark?"},
    {"sweep: {seed: '20250101120000000:20250101120000008'}", "too fine for its values"},
    {"sweep: {radio.pilot_ratio: '0dB:5dB:10dB'}", "list values in dB one by one"},
    {"...\nseed: 2\n", "s.yaml:5:1: a second document"},
    {"radio: {\n /* four */\n \"nt\": 4}", "a comment starts with #"},
    {"```\n", "s.yaml:4:1: this is a Markdown fence"},
    {"// the seed\nseed: 2\n", "s.yaml:4:1: a comment starts with #"},
    {"seed:\u00a02\nwarmup: 0\n", "s.yaml:4:1: this line has a no-break space"},
};

START_TEST(a_mistake_is_named)
{
    ck_contains(faults_of(text_of(SMALLEST "%s", mistakes[_i][0])), mistakes[_i][1]);
}
END_TEST

START_TEST(json_is_read_as_programs_write_it)
{
    const loaded parsed = load("{\"duration\": 1, \"nodes\": [{\"name\": \"\\ud842\\udfb7\"}, "
                               "{\"name\": \"\\\\ud842\"}], "
                               "\"flows\": [{\"from\": \"\U00020bb7\", \"to\": \"\\\\ud842\"}]}");
    ck_assert_str_eq(parsed.scenario->network.nodes[0].name, "\U00020bb7");
    ck_assert_str_eq(parsed.scenario->network.nodes[1].name, "\\ud842");
    unload(parsed);
    ck_contains(faults_of("// exported\n{\n \"duration\": 1\n}"), "s.yaml:1:1: a comment starts");
}
END_TEST

START_TEST(a_broadcast_that_nobody_hears_is_announced)
{
    const loaded parsed = load(text_of("duration: 1\nflows: [{from: b, to: Broadcast}]\n"
                                       "nodes: [{name: a, position: [%s, 0]}, {name: b}, "
                                       "{name: c, position: [9km, 0]}]",
                                       _i ? "8km" : "8m"));
    ssk_messages faults = {0};
    ssk_messages warnings = {0};
    ck_that(ssk_scenario_review(parsed.scenario, true, NULL, &faults, &warnings) == SSK_OK);
    ck_that((strstr(joined(&warnings), "no node is in range of the broadcast") != NULL) == _i);
    ssk_messages_free(&warnings);
    unload(parsed);
}
END_TEST

START_TEST(keys_of_one_section_vary_together)
{
    const loaded parsed = load(SMALLEST "cases: [{name: a, mac: tdma, mac.retries: 1}]\n"
                                        "sweep: {mac.queue: [7], radio.pilot_ratio: [1,2,3]}");
    const ssk_network *network = &parsed.scenario->network;
    ck_that(ssk_study_points(parsed.study) == 3 && network->mac.retries == 1);
    unload(parsed);
}
END_TEST

START_TEST(a_sweep_does_not_undo_an_option)
{
    const ssk_file file =
        file_of("s.yaml", SMALLEST FIXED "sweep: {channel.path_loss.snr: [1, 2]}");
    const ssk_override option = {"channel.path_loss.em_n0", "5", "--set"};
    ssk_messages faults = {0};
    ssk_study *study = NULL;
    ck_that(ssk_study_read(&file, &option, 1, &study, &faults) == SSK_INVALID);
    ck_contains(joined(&faults), "would undo the em_n0 that --set sets");
    ssk_messages_free(&faults);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_mistake_is_named, 0, SSK_COUNT(mistakes));
    tcase_add_test(tests, json_is_read_as_programs_write_it);
    tcase_add_loop_test(tests, a_broadcast_that_nobody_hears_is_announced, 0, 2);
    tcase_add_test(tests, keys_of_one_section_vary_together);
    tcase_add_test(tests, a_sweep_does_not_undo_an_option);
}
