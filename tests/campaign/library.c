/* Campaigns through the library alone give the program's tables. */
#include "app/runs.h"

#include <ssk/campaign/campaign.h>

#include <pthread.h>
#include <stdatomic.h>

#define SCENARIO                                                                                   \
    "duration: 40ms\nwarmup: 0s\nreplications: 3\nsweep: {radio.nr: [1, 2]}\n"                     \
    "radio: {modes: [{name: slow, nt: 2}, {name: fast, nt: 4}]}\n" STAR

static const char *const fidelities[] = {"block", "symbol"};
static const char *const candidates[] = {"1", "4"};

static const struct {
    const char *arguments;
    ssk_campaign_config config;
} studies[] = {
    {"run s.yaml", {.type = SSK_CAMPAIGN_RUN}},
    {"compare s.yaml --fidelity block,symbol --tolerance 20%",
     {.type = SSK_CAMPAIGN_COMPARE, .fidelities = {fidelities, 2}, .tolerance = 0.2}},
    {"pilots s.yaml --pilots 1,4 --objective delay --budget 6",
     {.type = SSK_CAMPAIGN_PILOTS, .pilots = {candidates, 2}, .objective = "delay", .budget = 6}},
};

typedef struct study_call {
    ssk_campaign_config config;
    ssk_campaign *campaign;
    ssk_details details;
    ssk_error error;
} study_call;

static void *conduct(void *context)
{
    study_call *call = context;
    call->config.path = "s.yaml";
    if (ssk_campaign_create(&call->config, &call->campaign, &call->error) == SSK_OK &&
        ssk_campaign_run(call->campaign, NULL, &call->error) == SSK_OK) {
        ssk_campaign_details(call->campaign, &call->details, &call->error);
    }
    return NULL;
}

static void forget(study_call *call)
{
    ssk_table_free(&call->details.flows);
    ssk_table_free(&call->details.nodes);
    ssk_table_free(&call->details.modes);
    ssk_campaign_destroy(call->campaign);
}

/* The file has ten digits. */
static void expect_table(const ssk_table *rows, size_t study, const char *name)
{
    const table file = table_read(text_of("o%zu/%s.csv", study, name));
    ck_that(rows->rows > 1 && rows->rows == file.rows && rows->column_count == file.columns);
    for (size_t row = 0; row < rows->rows; row++) {
        for (size_t i = 0; i < rows->column_count; i++) {
            const ssk_cell cell = ssk_table_cell(rows, row, i);
            const char *column = rows->columns[i].name;
            if (cell.text || isnan(cell.number)) {
                ck_assert_str_eq(table_text(&file, row, column), cell.text ? cell.text : "");
            } else {
                ck_near(table_number(&file, row, column), cell.number, 1e-9 * fabs(cell.number));
            }
        }
    }
}

/* The first pair shares a store, the second has none, and of the third only one has. */
START_TEST(two_studies_at_once_give_the_programs_tables)
{
    write_file("s.yaml", SCENARIO);
    shell_ok("mkdir shared");
    study_call calls[2];
    pthread_t threads[2];
    for (size_t i = 0; i < 2; i++) {
        calls[i] = (study_call){.config = studies[(_i + i) % SSK_COUNT(studies)].config};
        calls[i].config.folder = _i == 0 || (_i == 2 && i == 0) ? "shared" : NULL;
        ck_that(pthread_create(&threads[i], NULL, conduct, &calls[i]) == 0);
    }
    for (size_t i = 0; i < 2; i++) {
        pthread_join(threads[i], NULL);
    }
    for (size_t i = 0; i < 2; i++) {
        const size_t study = (_i + i) % SSK_COUNT(studies);
        ck_assert_str_eq(calls[i].error.message, "");
        shell_ok("ssksim %s --out o%zu", studies[study].arguments, study);
        const ssk_findings *found = ssk_campaign_findings(calls[i].campaign);
        expect_table(&found->summary, study, "summary");
        expect_table(&calls[i].details.flows, study, "flows");
        expect_table(&calls[i].details.nodes, study, "nodes");
        expect_table(&calls[i].details.modes, study, "modes");
        ck_that(found->answer.count > 0);
        ck_contains(read_file(text_of("o%zu/report.html", study)), found->answer.lines[0]);
        forget(&calls[i]);
    }
}
END_TEST

/* This test's program is another build than ssksim. */
START_TEST(a_store_is_read_by_any_build_and_reused_by_its_own)
{
    write_file("s.yaml", SCENARIO);
    shell_ok("ssksim run s.yaml --out o0");
    ssk_campaign *loaded = NULL;
    ck_ok(ssk_campaign_load("o0", 0, (ssk_watcher){0}, &loaded, &test_error));
    expect_table(&ssk_campaign_findings(loaded)->summary, 0, "summary");
    ck_that(ssk_campaign_run(loaded, NULL, NULL) == SSK_INVALID);
    ssk_campaign_destroy(loaded);
    for (size_t again = 0; again < 2; again++) {
        study_call call = {.config.folder = "o0"};
        conduct(&call);
        const ssk_findings *found = ssk_campaign_findings(call.campaign);
        ck_that(found->runs_computed == 6 * (1 - again) && found->runs_reused == 6 * again);
        forget(&call);
    }
}
END_TEST

static void note_stage(void *is_running, const char *name)
{
    *(atomic_bool *)is_running |= name && strstr(name, "runs");
}

static bool stop_once_running(void *is_running, double done, double searched)
{
    (void)done;
    (void)searched;
    return !*(atomic_bool *)is_running;
}

START_TEST(the_watcher_stops_a_campaign)
{
    atomic_bool is_running = false;
    study_call call = {.config = {.text = "duration: 1e6s\nreplications: 2\n" STAR,
                                  .watcher = {NULL, stop_once_running, note_stage, &is_running}}};
    conduct(&call);
    ck_that(is_running && call.error.status == SSK_INTERRUPTED);
    ck_that(ssk_campaign_details(call.campaign, &call.details, NULL) == SSK_INVALID);
    forget(&call);
}
END_TEST

static const struct {
    ssk_campaign_config config;
    const char *words;
    size_t faults;
} refusals[] = {
    {{.text = "sead: 2\ntrase: true\n" SCENARIO}, "s.yaml:1:1: sead", 2},
    {{.text = "trace: true\n" SCENARIO}, "traces need a folder", 0},
    {{.text = SCENARIO, .engine = "ns2"}, "--engine", 0},
    {{.text = SCENARIO, .type = SSK_CAMPAIGN_COMPARE, .tolerance = -1}, "--tolerance", 0},
    {{.text = SCENARIO, .type = SSK_CAMPAIGN_COMPARE, .fidelities = {candidates, 2}},
     "--fidelity",
     0},
    {{.text = SCENARIO, .type = SSK_CAMPAIGN_PILOTS, .pilots = {fidelities, 2}}, "--pilots", 0},
    {{.text = SCENARIO, .type = SSK_CAMPAIGN_PILOTS, .objective = "fairness"}, "--objective", 0},
    {{.text = SCENARIO, .type = SSK_CAMPAIGN_PILOTS, .max_pilot_ratio = INFINITY},
     "--max-pilot",
     0},
};

START_TEST(bad_input_is_named)
{
    study_call call = {.config = refusals[_i].config};
    conduct(&call);
    ck_that(call.error.status == SSK_INVALID);
    ck_contains(call.error.message, refusals[_i].words);
    ck_assert_uint_eq(ssk_campaign_findings(call.campaign)->faults.count, refusals[_i].faults);
    forget(&call);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, two_studies_at_once_give_the_programs_tables, 0, SSK_COUNT(studies));
    tcase_add_test(tests, a_store_is_read_by_any_build_and_reused_by_its_own);
    tcase_add_test(tests, the_watcher_stops_a_campaign);
    tcase_add_loop_test(tests, bad_input_is_named, 0, SSK_COUNT(refusals));
}
