/* A series shares work among its runs, and must give each the results of a run on its own. */
#include "models/networks.h"

#include <ssk/core/array.h>

#define NODES 9

static const struct {
    ssk_fidelity fidelity;
    ssk_estimator estimator;
    ssk_code code;
    double doppler_hz;
} receivers[] = {
    {SSK_FIDELITY_BLOCK, SSK_ESTIMATOR_LS, SSK_CODE_NONE, SSK_NO_DOPPLER},
    {SSK_FIDELITY_ABEP, SSK_ESTIMATOR_LS, SSK_CODE_NONE, SSK_NO_DOPPLER},
    {SSK_FIDELITY_BLOCK, SSK_ESTIMATOR_LMMSE, SSK_CODE_NONE, 100},
    {SSK_FIDELITY_MIESM, SSK_ESTIMATOR_LS, SSK_CODE_CONV, 0},
    {SSK_FIDELITY_WAVEFORM, SSK_ESTIMATOR_DATA_AIDED, SSK_CODE_NONE, SSK_NO_DOPPLER},
};

/* Shadowing gives each seed other SNRs and routes, and ALOHA makes frames overlap. */
static testbed *shadowed_chain(int receiver)
{
    testbed *bed = testbed_of(NODES, SSK_MAC_ALOHA, 2, 0.1);
    bed->network.path_loss.model = SSK_PATH_LOSS_LOG_DISTANCE;
    bed->network.path_loss.shadowing_db = 4;
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    bed->network.doppler_hz = receivers[receiver].doppler_hz;
    bed->radios[0].fidelity = receivers[receiver].fidelity;
    bed->radios[0].estimator = receivers[receiver].estimator;
    bed->radios[0].format.code = receivers[receiver].code;
    bed->radios[1] = bed->radios[0];
    bed->radios[1].nr = 3;
    for (size_t i = 1; i < NODES; i++) {
        bed->nodes[i].position.x = 20 * (double)i;
        bed->nodes[i].radio = i % 2;
        add_flow(bed, i, 0, SSK_TRAFFIC_POISSON, 200)->traffic.bytes = 16;
    }
    return bed;
}

static void expect_runs_as_alone(const testbed *bed)
{
    ssk_builtin_series *series = NULL;
    ck_ok(ssk_builtin_series_create(&bed->network, &series, &test_error));
    for (uint64_t replication = 0; replication < 3; replication++) {
        const ssk_seed seed = {1, replication};
        ssk_results alone = {0};
        ssk_results in_series = {0};
        ck_ok(ssk_builtin_run(&bed->network, seed, NULL, &alone, &test_error));
        ck_ok(ssk_builtin_series_run(series, seed, NULL, &in_series, &test_error));
        const double *total = alone.rows->of;
        ck_that(total[SSK_DELIVERED] > 0 && total[SSK_LOST_INTERFERENCE] > 0);
        for (size_t row = 0; row < 1 + bed->network.flow_count + NODES; row++) {
            ck_that(same_figures(&alone.rows[row], &in_series.rows[row]));
        }
        ssk_results_free(&alone);
        ssk_results_free(&in_series);
    }
    ssk_builtin_series_destroy(series);
}

START_TEST(no_run_depends_on_those_before_it)
{
    expect_runs_as_alone(shadowed_chain(_i));
}
END_TEST

START_TEST(no_choice_of_mode_depends_on_the_runs_before)
{
    testbed *bed = shadowed_chain(0);
    ssk_mode modes[] = {{"slow", bed->radios->format}, {"fast", bed->radios->format}};
    modes[1].format.scheme = SSK_SCHEME_SM;
    modes[1].format.order = 16;
    for (size_t i = 0; i < 2; i++) {
        bed->radios[i].modes = modes;
        bed->radios[i].mode_count = SSK_COUNT(modes);
    }
    expect_runs_as_alone(bed);
}
END_TEST

START_TEST(each_run_refuses_a_bad_network)
{
    testbed *bed = shadowed_chain(0);
    bed->flows[0].to = NODES;
    ssk_builtin_series *series = NULL;
    ssk_results results = {0};
    ck_ok(ssk_builtin_series_create(&bed->network, &series, &test_error));
    ck_that(ssk_builtin_series_run(series, (ssk_seed){1, 0}, NULL, &results, &test_error) ==
            SSK_INVALID);
    ssk_builtin_series_destroy(series);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, no_choice_of_mode_depends_on_the_runs_before);
    tcase_add_loop_test(tests, no_run_depends_on_those_before_it, 0, SSK_COUNT(receivers));
    tcase_add_test(tests, each_run_refuses_a_bad_network);
}
