/* The public functions of quantity.h, keys.h, scenario.h and study.h, with each argument or member
 * out of range. Each gives an error or a neutral value, and none crashes. */
#include "scenarios/studies.h"

#include <ssk/scenarios/matrices.h>

#include <ssk/scenarios/keys.h>

#include <float.h>
#include <limits.h>
#include <stdio.h>

static const int bad_enums[] = {-1, 32, 99, INT_MAX, INT_MIN};

START_TEST(quantities)
{
    double value = 0;
    ck_refused(ssk_quantity_parse("", SSK_UNIT_NONE, &value, &test_error), "finite number");
    ck_refused(ssk_quantity_parse("1e308THz", SSK_UNIT_HERTZ, &value, &test_error), "out of range");
    ck_refused(ssk_quantity_parse("-1mW", SSK_UNIT_DBM, &value, &test_error), "out of range");
    ck_that(ssk_quantity_parse("x", SSK_UNIT_NONE, &value, NULL) == SSK_INVALID);
}
END_TEST

START_TEST(ranges)
{
    ssk_range range;
    ck_refused(ssk_range_parse("1..2", SSK_UNIT_NONE, 0, &range, &test_error), "more than 0");
    ck_refused(ssk_range_parse("-1e308..1e308", SSK_UNIT_NONE, SIZE_MAX, &range, &test_error),
               "more than");
    ck_refused(ssk_range_parse("..", SSK_UNIT_NONE, 9, &range, &test_error), "finite number");
    ck_that(isnan(ssk_range_at((ssk_range){NAN, 1, 2}, 1)));
    ck_that(isinf(ssk_range_at((ssk_range){0, DBL_MAX, 2}, SIZE_MAX)));
}
END_TEST

START_TEST(words)
{
    ck_that(ssk_spelling_distance(text_of("%01000d", 0), "a") == SIZE_MAX);
}
END_TEST

START_TEST(keys_of_the_table)
{
    const ssk_setting *section = ssk_radio_settings;
    const ssk_setting *nt = ssk_setting_find(section, "nt");
    ssk_radio_config radio = ssk_radio_defaults();
    char room[SSK_NUMBER_SIZE];
    ck_that(!ssk_setting_find(NULL, "nt") && !ssk_setting_find(section, NULL));
    for (size_t i = 0; i < SSK_COUNT(bad_enums); i++) {
        radio.format.scheme = (ssk_scheme)bad_enums[i];
        ck_that(!ssk_setting_applies(section, nt, &radio));
        ck_that(!ssk_setting_text(section, &radio, room));
    }
    const ssk_setting *list = ssk_setting_find(ssk_top_keys, "nodes");
    ck_refused(ssk_setting_parse(list, "1", &radio, &test_error), "does not take a single value");
    ck_that(!ssk_setting_text(list, &radio, room));
}
END_TEST

START_TEST(setting_one_key)
{
    ssk_network network = ssk_network_defaults();
    ssk_radio_config radio = ssk_radio_defaults();
    const char *const keys[] = {"",
                                ".",
                                "radio",
                                "radio.",
                                "radio.nt.",
                                "duration",
                                "nodes.name",
                                "channel.fading.channels",
                                "sweep.seed",
                                "ns3.pcap",
                                text_of("radio.%01000d", 0)};
    for (size_t i = 0; i < SSK_COUNT(keys); i++) {
        ck_refused(ssk_scenario_set(&network, &radio, keys[i], "1", &test_error), "");
    }
    radio.format.scheme = (ssk_scheme)99;
    ck_ok(ssk_scenario_set(&network, &radio, "channel.path_loss.em_n0", "9", &test_error));
}
END_TEST

static const char *refusal_of(const ssk_file *file, const ssk_override *overrides, size_t count)
{
    ssk_messages faults = {0};
    ssk_study *study = NULL;
    ck_that(ssk_study_read(file, overrides, count, &study, NULL) == SSK_INVALID && !study);
    ck_that(ssk_study_read(file, overrides, count, &study, &faults) == SSK_INVALID && !study);
    const char *lines = joined(&faults);
    ssk_messages_free(&faults);
    return lines;
}

START_TEST(reading_a_study)
{
    const ssk_file file = file_of("s.yaml", SMALLEST);
    ck_contains(refusal_of(NULL, NULL, 0), "needs a name and its bytes");
    ck_contains(refusal_of(&(ssk_file){.bytes = "a", .size = 1}, NULL, 0), "needs a name");
    ck_contains(refusal_of(&(ssk_file){.name = "s", .size = 1}, NULL, 0), "its bytes");
    ck_contains(refusal_of(&(ssk_file){.name = "s"}, NULL, 0), "the file is empty");
    ck_contains(refusal_of(&file, NULL, 1), "override 1 of 1 has no key");
    ck_contains(refusal_of(&file, &(ssk_override){NULL, "1", "x"}, 1), "has no key");
    ck_contains(refusal_of(&file, &(ssk_override){"", "1", "x"}, 1), "unknown key");
    ck_contains(refusal_of(&file, &(ssk_override){"*.radio.", "1", "x"}, 1), "unknown key");
    ck_contains(refusal_of(&file, &(ssk_override){"sweep.", "1", "x"}, 1), "unknown key");
    ck_contains(refusal_of(&file, &(ssk_override){"seed", "x", NULL}, 1), "override: seed: must");
    ck_that(ssk_study_read(&file, NULL, 0, NULL, NULL) == SSK_INVALID);
}
END_TEST

START_TEST(a_full_list_of_faults_lets_no_study_pass)
{
    ssk_messages faults = {0};
    for (int i = 0; i <= SSK_MAX_MESSAGES; i++) {
        ssk_messages_add(&faults, "%d", i);
    }
    const ssk_file file = file_of("s.yaml", "warmup: 2s\n" SMALLEST);
    ssk_study *study = NULL;
    ck_that(faults.more && ssk_study_read(&file, NULL, 0, &study, &faults) == SSK_INVALID);
    ssk_messages_free(&faults);

    faults.count = SIZE_MAX;
    ssk_messages_add(&faults, "%s", "one");
    ck_that(faults.more && faults.count == SSK_MAX_MESSAGES);
    ssk_messages_add(NULL, "%s", "one");
    ssk_messages_free(NULL);
}
END_TEST

START_TEST(asking_a_study)
{
    const loaded parsed = load(SMALLEST "sweep: {seed: [1, 2]}");
    const ssk_study *study = parsed.study;
    const char *unit = NULL;
    ssk_scenario *point = parsed.scenario;
    ck_that(!ssk_study_axis(study, 1, &unit) && !*unit && !ssk_study_axis(NULL, 0, &unit));
    ck_assert_str_eq(ssk_study_axis(study, 0, NULL), "seed");
    ck_that(!ssk_study_value(study, 2, 0) && !ssk_study_value(study, 0, 1) &&
            !ssk_study_value(NULL, 0, 0));
    ck_that(!ssk_study_points(NULL) && !ssk_study_axes(NULL) && !ssk_study_notes(NULL)->count);
    ck_refused(ssk_study_scenario(study, 2, NULL, 0, &point, &test_error), "has 2 points");
    ck_that(!point);
    ck_refused(ssk_study_scenario(NULL, 0, NULL, 0, &point, &test_error), "has 0 points");
    ck_refused(ssk_study_scenario(study, 0, NULL, 1, &point, &test_error), "has no key");
    ck_refused(ssk_study_scenario(study, 0, NULL, 0, NULL, &test_error), "NULL");
    ssk_study_destroy(NULL);
    ssk_scenario_destroy(NULL);
    unload(parsed);
}
END_TEST

/* A caller may change a scenario before its review. */
START_TEST(reviewing_a_changed_scenario)
{
    const loaded parsed = load(SMALLEST);
    ssk_network *network = &parsed.scenario->network;
    const ssk_network valid = *network;
    ssk_network changed[] = {valid, valid, valid, valid, valid, valid, valid, valid, valid};
    changed[0].duration_ns = 0;
    changed[1].node_count = 0;
    changed[2].radio_count = SIZE_MAX;
    changed[3].flow_count = SIZE_MAX;
    changed[4].mac.type = (ssk_mac_type)99;
    changed[5].fading.model = (ssk_fading_model)-1;
    changed[6].path_loss.exponent = NAN;
    changed[7].doppler_hz = -7;
    changed[8].route_update_ns = 0;
    for (size_t i = 0; i < SSK_COUNT(changed); i++) {
        ssk_messages faults = {0};
        *network = changed[i];
        ck_that(ssk_scenario_review(parsed.scenario, true, NULL, &faults, NULL) == SSK_INVALID);
        ck_that(faults.count == 1);
        ssk_messages_free(&faults);
    }
    *network = valid;
    ck_that(ssk_scenario_review(parsed.scenario, true, NULL, NULL, NULL) == SSK_OK);
    ck_that(ssk_scenario_review(NULL, true, NULL, NULL, NULL) == SSK_INVALID);
    network->nodes = NULL;
    unload(parsed);
}
END_TEST

START_TEST(a_scenario_that_no_study_made)
{
    const loaded parsed = load("radio: {fidelity: abep}\n" SMALLEST);
    ssk_scenario copy = *parsed.scenario;
    ssk_scenario by_hand = {.network = copy.network};
    ssk_messages warnings = {0};
    ck_that(ssk_scenario_review(&copy, true, NULL, NULL, &warnings) == SSK_OK);
    ck_that(ssk_scenario_review(&by_hand, true, NULL, NULL, &warnings) == SSK_OK);
    ck_contains(joined(&warnings), "s.yaml:1:9: radio.fidelity: abep");
    ck_contains(joined(&warnings), "\nscenario: radio.fidelity: abep");
    ssk_messages_free(&warnings);
    ssk_scenario_destroy(&copy);
    ssk_scenario_destroy(&by_hand);
    unload(parsed);
}
END_TEST

START_TEST(matrices_from_text)
{
    ssk_arena arena = {0};
    ssk_matrices matrices;
    ssk_matrix_query query = {0};
    const char *const texts[] = {"", "[", "[]", "[[]]", "[[[[1]]]]", "[[1], [1, 2]]", "[{a: 1}]"};
    for (size_t i = 0; i < SSK_COUNT(texts); i++) {
        ck_refused(ssk_matrices_parse(texts[i], &query, &arena, &matrices, &test_error), "");
    }
    ssk_arena_free(&arena);
}
END_TEST

static bool stop_at_once(void *context, double done)
{
    (void)context, (void)done;
    return false;
}

START_TEST(a_review_that_is_stopped_adds_no_fault)
{
    const loaded parsed =
        load("duration: 1\nrouting: shortest-path\nflows: [{from: n, to: n0}]\n"
             "nodes: [{name: n, count: 900, layout: {type: grid, spacing: 40m}}]");
    ssk_messages faults = {0};
    const ssk_progress progress = {.report = stop_at_once};
    ck_that(ssk_scenario_review(parsed.scenario, true, &progress, &faults, NULL) ==
            SSK_INTERRUPTED);
    ck_that(faults.count == 0);
    unload(parsed);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, quantities);
    tcase_add_test(tests, ranges);
    tcase_add_test(tests, words);
    tcase_add_test(tests, keys_of_the_table);
    tcase_add_test(tests, setting_one_key);
    tcase_add_test(tests, reading_a_study);
    tcase_add_test(tests, a_full_list_of_faults_lets_no_study_pass);
    tcase_add_test(tests, asking_a_study);
    tcase_add_test(tests, reviewing_a_changed_scenario);
    tcase_add_test(tests, a_scenario_that_no_study_made);
    tcase_add_test(tests, matrices_from_text);
    tcase_add_test(tests, a_review_that_is_stopped_adds_no_fault);
}
