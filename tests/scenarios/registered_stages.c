/* A scenario that names a caller's detector and estimator. It uses installed headers only. */
#include "support/custom_stages.h"
#include "support/test.h"

#include <ssk/models/builtin.h>
#include <ssk/scenarios/study_text.h>

static float minus = -1;
static size_t one_pilot = 1;
static const ssk_custom_detector detectors[] = {{"plain-ml", plain_ml, NULL},
                                                {"contrary", plain_ml, &minus}};
static const ssk_custom_estimator estimators[] = {{"plain-ls", plain_ls, NULL},
                                                  {"one-pilot", plain_ls, &one_pilot}};
static const ssk_registry registry = {detectors, 2, estimators, 2};

/* No frame meets another, and none is sent twice. */
static const char *scenario_with(const char *radio, const char *rest)
{
    return text_of("duration: 2s\n"
                   "warmup: 0s\n"
                   "radio: {pilots: 4, %s}\n"
                   "channel: {path_loss: {model: fixed, snr: %s}, fading: {doppler: none}}\n"
                   "mac: {type: aloha, retries: 0}\n"
                   "flows: [{from: a, to: b, traffic: periodic, rate: 1000/s, size: 8B}]\n"
                   "%s\n",
                   radio, strstr(radio, "conv") ? "5dB" : "10dB",
                   strstr(rest, "nodes:") ? rest
                                          : text_of("nodes: [{name: a}, {name: b}]\n%s", rest));
}

static ssk_status read_study(const char *text, const ssk_registry *known, ssk_study **study,
                             const char **fault)
{
    const ssk_file file = {.name = "s.yaml", .bytes = text, .size = strlen(text)};
    ssk_messages faults = {0};
    const ssk_status status = ssk_study_read_with(&file, NULL, 0, known, study, &faults);
    *fault = text_of("%s", faults.count ? faults.lines[0] : "");
    ssk_messages_free(&faults);
    return status;
}

static ssk_study *study_of(const char *text)
{
    ssk_study *study = NULL;
    const char *fault = NULL;
    const ssk_status status = read_study(text, &registry, &study, &fault);
    test_expect(status == SSK_OK, __FILE__, __LINE__, "%s", fault);
    return study;
}

#define PACKETS 2000

static double delivered_at(const ssk_study *study, size_t point, ssk_digest *digest)
{
    ssk_scenario *scenario = NULL;
    ssk_results results;
    ck_ok(ssk_study_scenario(study, point, NULL, 0, &scenario, &test_error));
    ck_ok(ssk_builtin_run(&scenario->network, (ssk_seed){1, 0}, NULL, &results, &test_error));
    const double share = results.rows[0].of[SSK_DELIVERED] / PACKETS;
    *digest = ssk_scenario_digest(scenario);
    ssk_results_free(&results);
    ssk_scenario_destroy(scenario);
    return share;
}

START_TEST(plain_stages_agree_with_the_built_in_ones_and_bad_ones_show)
{
    const char *fidelity = (const char *[]){"block", "symbol", "waveform"}[_i % 3];
    ssk_study *study = study_of(
        scenario_with(text_of("fidelity: %s, code: %s", fidelity, _i < 3 ? "none" : "conv"),
                      "cases:\n"
                      "  - {name: built-in}\n"
                      "  - {name: plain, radio.detector: plain-ml, radio.estimator: plain-ls}\n"
                      "  - {name: wasteful, radio.estimator: one-pilot}\n"
                      "  - {name: contrary, radio.detector: contrary}\n"));
    double shares[4];
    ssk_digest digests[4];
    for (size_t i = 0; i < 4; i++) {
        shares[i] = delivered_at(study, i, &digests[i]);
        ck_that(i == 0 || memcmp(&digests[i], &digests[0], sizeof *digests) != 0);
    }
    const double error = M_SQRT2 * standard_error(shares[0], PACKETS);
    ck_that(shares[0] > 0.1 && shares[0] < 0.9);
    ck_near(shares[1], shares[0], 4 * error);
    ck_that(shares[2] < shares[0] - 4 * error);
    ck_that(shares[3] == 0);
    ssk_study_destroy(study);
}
END_TEST

START_TEST(a_node_has_its_own_detector)
{
    static const char *const cases[][2] = {
        {"detector: plain-ml", "{name: a}, {name: b, radio: {detector: contrary}}"},
        {"detector: plain-ml", "{name: a, radio: {detector: contrary}}, {name: b}"},
        {"detector: contrary", "{name: a}, {name: b, radio: {detector: ml}}"}};
    ssk_study *study = study_of(scenario_with(cases[_i][0], text_of("nodes: [%s]", cases[_i][1])));
    ssk_digest digest;
    const double share = delivered_at(study, 0, &digest);
    ck_that(_i == 0 ? share == 0 : share > 0.1);
    ssk_study_destroy(study);
}
END_TEST

static void expect_fault(const char *radio, const ssk_registry *known, const char *words)
{
    ssk_study *study = NULL;
    const char *fault = NULL;
    ck_that(read_study(scenario_with(radio, ""), known, &study, &fault) == SSK_INVALID);
    ck_contains(fault, words);
}

START_TEST(what_cannot_run_is_refused_at_its_key)
{
    expect_fault("detector: plain-ml", NULL, "radio.detector");
    expect_fault("detector: plain", &registry, "registered: plain-ml, contrary");
    expect_fault("estimator: plain-ml", &registry, "registered: plain-ls, one-pilot");
    expect_fault("fidelity: abep, detector: plain-ml", &registry,
                 "radio.detector: the fidelity abep");
    expect_fault("fidelity: abep, estimator: plain-ls", &registry,
                 "radio.estimator: the fidelity abep");
    const ssk_custom_detector twins[] = {detectors[0], detectors[0], {"ML", plain_ml, NULL}, {0}};
    expect_fault("nr: 2", &(ssk_registry){twins, 2, NULL, 0}, "already a detector named plain-ml");
    expect_fault("nr: 2", &(ssk_registry){twins + 2, 1, NULL, 0}, "already a detector named ML");
    expect_fault("nr: 2", &(ssk_registry){twins + 3, 1, NULL, 0}, "needs a name and a function");
    expect_fault("nr: 2", &(ssk_registry){NULL, 0, NULL, 1}, "needs a name and a function");
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, plain_stages_agree_with_the_built_in_ones_and_bad_ones_show, 6, 2);
    tcase_add_loop_test(tests, a_node_has_its_own_detector, 0, 3);
    tcase_add_test(tests, what_cannot_run_is_refused_at_its_key);
}
