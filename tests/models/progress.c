/* Long work reports its progress often, and stops when asked. */
#include "models/networks.h"

#include <time.h>

typedef struct watcher {
    size_t calls;
    size_t stop_at_call; /* 0: never. */
    double done;
    size_t steps; /* The reports that were above the one before. */
    double last_s;
    double longest_gap_s;
} watcher;

/* The processor's time, so that a busy machine makes no gap. */
static double cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static bool report(void *context, double done)
{
    watcher *seen = context;
    ck_that(done >= seen->done && done <= 1);
    seen->steps += done > seen->done;
    seen->done = done;
    const double now_s = cpu_seconds();
    seen->longest_gap_s = fmax(seen->longest_gap_s, seen->calls ? now_s - seen->last_s : 0);
    seen->last_s = now_s;
    return ++seen->calls != seen->stop_at_call;
}

/* One node sends to all others of a grid. */
static testbed *gateway(size_t nodes)
{
    testbed *bed = testbed_of(nodes, SSK_MAC_CSMA, 3, 2);
    const ssk_placement grid = {.pattern = SSK_PATTERN_GRID, .spacing_m = 25};
    bed->network.path_loss.model = SSK_PATH_LOSS_LOG_DISTANCE;
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    for (size_t i = 1; i < nodes; i++) {
        bed->nodes[i].position = ssk_place(&grid, i, nodes, 1, "");
        add_flow(bed, 0, i, SSK_TRAFFIC_POISSON, 0.5);
    }
    return bed;
}

START_TEST(the_route_search_reports_its_share)
{
    watcher setup = {0};
    watcher run = {0};
    observe(gateway(100),
            &(ssk_observer){.progress = {report, &run}, .setup_progress = {report, &setup}});
    ck_that(setup.steps >= 10 && setup.done == 1 && run.steps >= 10);
}
END_TEST

START_TEST(the_only_watcher_can_stop_the_set_up)
{
    watcher run = {.stop_at_call = 10};
    const ssk_observer observer = {.progress = {report, &run}};
    ssk_results results = {0};
    ck_that(ssk_builtin_run(&gateway(100)->network, (ssk_seed){1, 0}, &observer, &results,
                            &test_error) == SSK_INTERRUPTED);
    ck_that(run.calls == 10 && run.done == 0);
}
END_TEST

START_TEST(a_route_update_can_be_stopped_and_begun_again)
{
    const ssk_mobility drive = {.model = SSK_MOBILITY_VELOCITY, .velocity = {50, 0, 0}};
    testbed *bed = gateway(100);
    bed->nodes[0].mobility = &drive;
    watcher run = {0};
    ssk_plan *plan = NULL;
    ck_ok(ssk_plan_create(&bed->network, (ssk_seed){1, 0},
                          &(ssk_plan_options){.run = {report, &run}}, &plan, &test_error));
    run.stop_at_call = run.calls + 3;
    size_t next = 0;
    ck_that(ssk_plan_next_hop(plan, 98, 0, 0, SECOND, &next, &test_error) == SSK_INTERRUPTED);
    ck_that(run.done == 0.5);
    ssk_plan *undisturbed = plan_of(bed);
    for (size_t flow = 0; flow < 99; flow++) {
        size_t expected = 0;
        ck_ok(ssk_plan_next_hop(plan, flow, 0, 0, SECOND, &next, &test_error));
        ck_ok(ssk_plan_next_hop(undisturbed, flow, 0, 0, SECOND, &expected, &test_error));
        ck_that(next == expected);
    }
    ssk_plan_destroy(plan);
    ssk_plan_destroy(undisturbed);
}
END_TEST

static ssk_status dawdle(void *context, const ssk_frame_record *record, ssk_error *error)
{
    (void)context, (void)record, (void)error;
    const double until_s = cpu_seconds() + 0.01;
    while (cpu_seconds() < until_s) {
    }
    return SSK_OK;
}

/* Each frame takes 10 ms to judge. The 60 frames end one by one, or all in the same event. */
START_TEST(slow_events_do_not_delay_the_reports)
{
    testbed *bed = testbed_of(61, SSK_MAC_ALOHA, 0, 1);
    for (size_t i = 1; i <= 60; i++) {
        add_flow(bed, i, 0, SSK_TRAFFIC_PERIODIC, 1)->traffic.phase_ns =
            _i * (int64_t)i * SECOND / 100;
    }
    watcher run = {0};
    observe(bed, &(ssk_observer){.progress = {report, &run}, .record = dawdle});
    report(&run, 1);
    ck_that(run.longest_gap_s < 0.2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_route_search_reports_its_share);
    tcase_add_test(tests, the_only_watcher_can_stop_the_set_up);
    tcase_add_test(tests, a_route_update_can_be_stopped_and_begun_again);
    tcase_add_loop_test(tests, slow_events_do_not_delay_the_reports, 0, 2);
}
