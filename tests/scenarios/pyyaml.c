/* Scripted studies load a scenario with PyYAML, change it and dump it. PyYAML reads YAML 1.1, which
 * takes more kinds of text for booleans and numbers than we do. */
#include "scenarios/studies.h"

#include <glob.h>
#include <stdio.h>

/* Returns what `statement` prints of the scenario `s`. Debian's own Python is the one that has the
 * package python3-yaml. */
static const char *through_python(const char *text, const char *statement)
{
    write_file("before.yaml", text);
    write_file("script.py", text_of("import json, yaml\n"
                                    "s = yaml.safe_load(open('before.yaml', encoding='utf-8'))\n"
                                    "%s\n",
                                    statement));
    return shell_ok("PATH=/usr/bin:$PATH python3 script.py");
}

#define DUMP "print(yaml.dump(s))"
#define DUMP_IN_ORDER "print(yaml.dump(s, sort_keys=False))"

static int compare_texts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static const char *join_texts(const char **texts, size_t count, bool sorted, const char *end)
{
    if (sorted) {
        qsort(texts, count, sizeof *texts, compare_texts);
    }
    const char *text = "";
    for (size_t i = 0; i < count; i++) {
        text = text_of("%s%s%s", text, texts[i], end);
    }
    return text;
}

/* A line for each point, with its labels and all that its runs depend on. */
static const char *describe_study(const char *text, bool sorted)
{
    const loaded parsed = load(text);
    const size_t points = ssk_study_points(parsed.study);
    const size_t axes = ssk_study_axes(parsed.study);
    const char **lines = test_keep(calloc(points, sizeof *lines));
    const char **cells = test_keep(calloc(axes + 1, sizeof *cells));
    for (size_t point = 0; point < points; point++) {
        loaded one = {0};
        ck_ok(ssk_study_scenario(parsed.study, point, NULL, 0, &one.scenario, &test_error));
        for (size_t axis = 0; axis < axes; axis++) {
            const char *unit = NULL;
            cells[axis] = text_of("%s=%s", ssk_study_axis(parsed.study, axis, &unit),
                                  ssk_study_value(parsed.study, point, axis));
        }
        const char *title = text_of("%s x%zu", one.scenario->name, one.scenario->replications);
        cells[axes] = text_of("%s %s", title, digest_of(one));
        lines[point] = join_texts(cells, axes + 1, sorted, " ");
    }
    unload(parsed);
    return join_texts(lines, points, sorted, "\n");
}

/* Sorted keys change the order of a sweep's axes, and so of the rows and columns, but no point. */
static void check_round_trip(const char *text)
{
    ck_assert_str_eq(describe_study(through_python(text, DUMP_IN_ORDER), false),
                     describe_study(text, false));
    ck_assert_str_eq(describe_study(through_python(text, DUMP), true), describe_study(text, true));
}

START_TEST(every_shipped_scenario_survives)
{
    glob_t found;
    ck_that(glob(SOURCE_DIR "/scenarios/*.yaml", 0, NULL, &found) == 0);
    ck_that(glob(SOURCE_DIR "/results/source/*.yaml", GLOB_APPEND, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        check_round_trip(read_file(found.gl_pathv[i]));
    }
    globfree(&found);
    shell_ok("ssksim new starter.yaml");
    check_round_trip(read_file("starter.yaml"));
}
END_TEST

static const char *first_block(const char *page, const char *fence)
{
    ck_contains(page, fence);
    const char *start = strstr(page, fence) + strlen(fence);
    return text_of("%.*s", (int)(strstr(start, "```") - start), start);
}

START_TEST(the_manuals_examples_work)
{
    const char *page = read_file(SOURCE_DIR "/docs/scenarios.md");
    check_round_trip(first_block(page, "```yaml\n"));
    shell_ok("ssksim new star.yaml");
    through_python("", first_block(page, "```python\n"));
    const loaded parsed = load(read_file("study.yaml"));
    ck_that(ssk_study_points(parsed.study) == 9);
    unload(parsed);
}
END_TEST

#define ON_OFF_FLOW                                                                                \
    "duration: 1s\nnodes: [{name: a}, {name: b}]\n"                                                \
    "flows: [{name: up, from: a, to: b, traffic: on-off, on: 20ms, off: 0.3}]\n"

static const char *const survivors[] = {
    ON_OFF_FLOW,
    ON_OFF_FLOW "sweep: {flows.up.on: [1, 2], flows: {up: {off: [3, 4]}}}",
    ON_OFF_FLOW "cases: [{name: short, flows: {0: {on: 1ms}}}, {name: long}]",
    SMALLEST "sweep: {radio.pilots: 1..5 by 2, radio.nr: 1..2, radio.tx_power: -1.5..0by.5}",
    SMALLEST "trace: off\nradio: {capture: no, ideal_estimate: yes, fixed_mean_power: On}",
    SMALLEST "sweep: {radio.capture: [on, off]}",
    SMALLEST "precision: none\nchannel: {fading: {model: none, doppler: None}}",
    SMALLEST "mac:\nsweep: ~\nradio: null",
    SMALLEST "radio: {symbol_rate: 2e6, frequency: 5.0e+9, pilot_ratio: 0.00001, pilots: 1_0}",
    SMALLEST "seed: 18446744073709551615\nwarmup: .5\nmac: {queue: 1.0e+6, header: +4}",
    SMALLEST "channel: {fading: {model: none, channels: [[1, 0.5-1.2j, -1j, 1.0e-7]]}}",
    "x-radio: &r {nr: 4}\nx-node: &n {radio: *r, position: &p [1, 2]}\nduration: 1\n"
    "nodes: [{<<: *n, name: a}, {name: b, radio: *r, position: *p}]\nflows: [{from: a, to: b}]\n"
    "sweep: {nodes.b.radio.nr: [1, 2]}",
    ("duration: 50\u00b5s\nnodes: [{name: 7}, {name: '010'}, {name: 'no'}, {name: caf\u00e9}]\n"
     "flows: [{from: 7, to: '010', via: ['no', caf\u00e9]}]"),
};

START_TEST(every_spelling_survives)
{
    check_round_trip(survivors[_i]);
}
END_TEST

START_TEST(on_and_off_survive_json_too)
{
    const char *json = through_python(ON_OFF_FLOW, "print(json.dumps(s))");
    ck_contains(json, "\"true\": \"20ms\"");
    const loaded parsed = load(json);
    const ssk_traffic *traffic = &parsed.scenario->network.flows->traffic;
    ck_that(traffic->on_ns == 20000000 && traffic->off_ns == 300000000);
    unload(parsed);
    /* A script that sets 'on' after loading leaves the old value beside it. */
    ck_contains(faults_of(through_python(ON_OFF_FLOW, "s['flows'][0]['on'] = 5\n" DUMP)),
                "flows.0.on: duplicate key");
}
END_TEST

/* A range, and what is said of the number that PyYAML makes of it. */
static const char *const folded_ranges[][2] = {
    {"radio.pilots: 1:2:5", "sweep.radio.pilots: 3725 is a single value. PyYAML turns the range "
                            "1:2:5 into this number; write 1..5 by 2 for the range"},
    {"radio.nr: 1:3", "write 1..3 for the range, or [63] for the number"},
    {"radio.pilots: 7", "7 is a single value; a sweep takes a list, or a range"},
    {"seed: 0:30:2", "the range 0:30:2 has a single value"},
};

START_TEST(a_bare_number_in_a_sweep_is_noted)
{
    const loaded parsed =
        load(through_python(text_of(SMALLEST "sweep:\n  %s\n", folded_ranges[_i][0]), DUMP));
    ck_that(ssk_study_points(parsed.study) == 1);
    ck_contains(joined(ssk_study_notes(parsed.study)), folded_ranges[_i][1]);
    unload(parsed);
}
END_TEST

START_TEST(what_cannot_be_undone_is_explained)
{
    ck_contains(faults_of(through_python(SMALLEST "sweep:\n  radio.tx_power: -4:10:16\n", DUMP)),
                "not -15016. PyYAML turns the range -4:10:16 into this number; write -4..16 by 10");
    ck_contains(faults_of(through_python("duration: 1\nnodes: [{name: no}, {name: b}]\n"
                                         "flows: [{from: no, to: b}]\n"
                                         "sweep: {nodes.no.radio.nr: [1, 2]}",
                                         DUMP)),
                "PyYAML turns a name such as `on` or `no` into true or false");
    ck_contains(faults_of(through_python(SMALLEST, "s['seed'] = 1j\n" DUMP)),
                "give PyYAML plain values");
    const loaded parsed = load(through_python(SMALLEST, "s['channel'] = {'fading': None}\n" DUMP));
    ck_contains(joined(ssk_study_notes(parsed.study)),
                "channel.fading: not used, as it is empty; so model is rayleigh");
    unload(parsed);
}
END_TEST

START_TEST(a_tuple_is_a_list)
{
    const char *text = through_python(SMALLEST, "s['nodes'][1]['position'] = (10, 0)\n" DUMP);
    ck_contains(text, "!!python/tuple");
    ck_assert_str_eq(digest_of(load(text)), digest_of(load(SMALLEST)));
}
END_TEST

/* PyYAML would change each of these if it were not in quotes. */
START_TEST(a_scenario_that_we_write_survives)
{
    const char *text =
        "duration: 1\nseed: 010\nnodes: [{name: no}, {name: 007}, {name: 1:30}, {name: 1.10}, "
        "{name: 0x1f}, {name: True}, {name: 1_000}, {name: Null}]\n"
        "flows: [{from: no, to: 007, via: [1.10, 0x1f], traffic: on-off, on: 2, off: 3}]\n"
        "cases: [{name: off}, {name: 1.50, flows.0.to: 1:30}]";
    const loaded parsed = load(text);
    FILE *stream = fopen("written.yaml", "w");
    ck_ok(ssk_study_write(parsed.study, NULL, stream, &test_error));
    ck_that(fclose(stream) == 0);
    unload(parsed);
    ck_assert_str_eq(describe_study(through_python(read_file("written.yaml"), DUMP), false),
                     describe_study(text, false));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_shipped_scenario_survives);
    tcase_add_test(tests, the_manuals_examples_work);
    tcase_add_loop_test(tests, every_spelling_survives, 0, SSK_COUNT(survivors));
    tcase_add_test(tests, on_and_off_survive_json_too);
    tcase_add_loop_test(tests, a_bare_number_in_a_sweep_is_noted, 0, SSK_COUNT(folded_ranges));
    tcase_add_test(tests, what_cannot_be_undone_is_explained);
    tcase_add_test(tests, a_tuple_is_a_list);
    tcase_add_test(tests, a_scenario_that_we_write_survives);
}
