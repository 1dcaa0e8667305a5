/* `warmup: auto`. */
#include "app/runs.h"

#define LOADED "duration: 0.1s\nreplications: 4\n" LOADED_QUEUE("2250")

/* A queue of 100 that gets 2750 packets a second and serves 2500 needs 0.4 s to fill. It then
 * delivers 10 in 11, after nearly 100 slots: a queue that drifts up at this rate stays about 5
 * short of full. From empty it would seem to deliver all, in a few milliseconds. */
START_TEST(an_overloaded_queue_is_counted_once_it_is_full)
{
    write_file("s.yaml", "duration: 0.1s\nreplications: 40\n" LOADED_QUEUE("2750"));
    const table rows = csv("ssksim run s.yaml --set mac.queue=100 --format csv");
    ck_near(table_number(&rows, 0, "delivery_ratio"), 10.0 / 11,
            2 * table_number(&rows, 0, "delivery_ratio_ci95"));
    ck_near(table_number(&rows, 0, "delay_mean_s"), 95 * 400e-6, 2 * 400e-6);
    ck_that(table_number(&rows, 0, "warmup_s") > 0.8 && table_is(&rows, 0, "steady", "1"));
    /* The whole duration is counted. */
    ck_near(table_number(&rows, 0, "delivered"), 40 * 250, 40);
}
END_TEST

START_TEST(a_queue_that_never_settles_is_called_so)
{
    write_file("s.yaml", "duration: 1s\n" LOADED_QUEUE("2750"));
    const shell_result result = shell("ssksim run s.yaml --out o");
    const table rows = table_read("o/summary.csv");
    ck_that(table_is(&rows, 0, "steady", "0") && table_is(&rows, 0, "warmup_s", "0"));
    ck_contains(result.err, "did not settle");
    const table cold = csv("ssksim run s.yaml --set warmup=0s --format csv");
    ck_that(table_is(&rows, 0, "delay_mean_s", table_text(&cold, 0, "delay_mean_s")));
    ck_that(strtod(shell_ok("sqlite3 o/runs.sqlite 'SELECT sum(frames) FROM runs'"), NULL) < 1e6);
}
END_TEST

/* The queue grows by 250 packets a second, and so is busy all through the first run. The budget of
 * a million frames gives four probes 100 s each. They can outgrow the 6 s in which 1500 places
 * fill. That they cannot outgrow a million shows within one probe of 25 s. */
START_TEST(one_short_probe_gives_up_only_on_a_hopeless_queue)
{
    write_file("s.yaml", "duration: 5s\n" LOADED_QUEUE("2750"));
    const table rows =
        csv("ssksim run s.yaml --set mac.queue=%d --out o --format csv", _i ? 1500 : 1000000);
    const double frames =
        strtod(shell_ok("sqlite3 o/runs.sqlite 'SELECT sum(frames) FROM runs'"), NULL);
    ck_that(table_number(&rows, 0, "steady") == _i);
    if (_i) {
        /* The filling time has the deviation sqrt(6 s * 2750 / s) / (250 / s) = 0.5 s. */
        ck_near(table_number(&rows, 0, "warmup_s"), 4 * 6, 4 * 4 * 0.5 / sqrt(4));
    } else {
        ck_near(frames, 2500 * (5 + 25), 100);
    }
}
END_TEST

/* A queue that starts late gets no warm-up, but must not pass for settled. */
START_TEST(a_timeline_excuses_no_unsettled_queue)
{
    write_file("s.yaml", LOADED);
    const shell_result result = shell("ssksim run s.yaml --set flows.0.start=1ms --out o");
    const table late = table_read("o/summary.csv");
    ck_that(table_is(&late, 0, "steady", "0") && table_is(&late, 0, "warmup_s", "0"));
    ck_contains(result.err, "did not settle");
    const table light =
        csv("ssksim run s.yaml --set flows.0.start=1ms --set flows.0.rate=100 --format csv");
    ck_that(table_is(&light, 0, "steady", "1"));
}
END_TEST

START_TEST(a_bystander_that_moves_changes_no_warmup)
{
    write_file("s.yaml", LOADED);
    const table alone = csv("ssksim run s.yaml --format csv");
    const table watched = csv("ssksim run s.yaml --format csv --set 'nodes=[{name: k}, {name: s}, "
                              "{name: car, mobility: {model: velocity, velocity: [9, 0]}}]'");
    ck_that(table_number(&alone, 0, "warmup_s") > 0);
    ck_that(table_is(&watched, 0, "delay_mean_s", table_text(&alone, 0, "delay_mean_s")));
}
END_TEST

static const char *const without_warmup[] = {
    "--set flows.0.rate=100 --set duration=1s",
    "--set flows.0.traffic=saturated",
    "--set flows.0.start=1ms",
    "--set flows.0.stop=90ms",
    "--set 'nodes.s.mobility={model: velocity, velocity: [1, 0]}'",
};

START_TEST(who_needs_no_warmup_runs_nothing_more)
{
    write_file("s.yaml", LOADED);
    shell_ok("ssksim run s.yaml --out o %s", without_warmup[_i]);
    shell_ok("ssksim run s.yaml --out cold --set warmup=0s %s", without_warmup[_i]);
    /* The summaries may differ in `steady`, which only `auto` judges. */
    shell_ok("cmp o/flows.csv cold/flows.csv && cmp o/nodes.csv cold/nodes.csv");
    ck_assert_str_eq(shell_ok("sqlite3 o/runs.sqlite 'SELECT count(*) FROM runs'"), "4\n");
}
END_TEST

static const char *const loads[] = {
    LOADED,
    "duration: 50ms\nreplications: 6\n"
    "nodes: [{name: k}, {name: s, count: 3, layout: {type: random, radius: 60m}}]\n"
    "flows: [{from: s, to: k, rate: 200/s}]\n",
};

START_TEST(threads_reruns_and_the_saved_scenario_change_nothing)
{
    write_file("s.yaml", loads[_i]);
    const table rows = csv("ssksim run s.yaml --out o --jobs 1 --format csv");
    const char *expected = results_in("o");
    ck_that(table_number(&rows, 0, "warmup_s") > 0);
    shell_ok("ssksim run o/scenario.yaml --out saved --jobs 5");
    ck_assert_str_eq(results_in("saved"), expected);

    const char *stored = "sqlite3 o/runs.sqlite 'SELECT count(*), sum(seconds) FROM runs'";
    const char *before = shell_ok("%s", stored);
    ck_contains(shell("ssksim run s.yaml --out o --jobs 5").err,
                text_of("0 run(s) computed, %s reused", table_text(&rows, 0, "replications")));
    ck_assert_str_eq(shell_ok("%s", stored), before);
    shell_ok("ssksim report o --out again");
    ck_assert_str_eq(results_in("again"), expected);
}
END_TEST

START_TEST(an_engines_program_gets_the_warmup_and_returns_the_delays)
{
    write_file("s.yaml", LOADED);
    shell_ok("cp " BUILD_DIR "/ssksim .; cp " MOCK_ENGINE " ssksim-simgrid");
    shell_ok("./ssksim run s.yaml --out here && ./ssksim run s.yaml --engine simgrid --out there");
    ck_assert_str_eq(results_in("there"), results_in("here"));
}
END_TEST

START_TEST(a_given_warmup_is_part_of_the_duration)
{
    write_file("s.yaml", LOADED);
    const table rows = csv("ssksim run s.yaml --out o --format csv");
    const double warmup_s = table_number(&rows, 0, "warmup_s");
    shell_ok("ssksim run s.yaml --out given --set warmup=%.9f --set duration=%.9f", warmup_s,
             warmup_s + 0.1);
    ck_assert_str_eq(results_in("given"), results_in("o"));
}
END_TEST

START_TEST(a_frame_across_the_warmups_end_counts_with_its_packet)
{
    write_file("s.yaml", LOADED);
    const table rows = csv("ssksim run s.yaml --set warmup=50.2ms --format csv");
    ck_that(table_number(&rows, 0, "frames") == table_number(&rows, 0, "delivered"));
    ck_near(table_number(&rows, 0, "energy_per_bit_j"), 400e-9 / 800, 1e-18);
}
END_TEST

static const char *const paired[] = {"compare s.yaml --fidelity block,symbol",
                                     "pilots s.yaml --pilots 1,8 --objective delay",
                                     "pilots s.yaml --pilots 1,2 --objective delay --per-link"};

/* Eight pilots take the load from 0.82 to 0.93. */
START_TEST(paired_rows_share_their_warmup)
{
    write_file("s.yaml", "duration: 20ms\nreplications: 2\ntrace: true\n" LOADED_QUEUE("2000"));
    const table rows = csv("ssksim %s --set mac.queue=20 --out o --format csv", paired[_i]);
    const table timing = table_read("o/timing.csv");
    const double warmup_s = table_number(&rows, 0, "warmup_s");
    for (size_t i = 0; i < rows.rows; i++) {
        ck_that(warmup_s > 0 && table_number(&rows, i, "warmup_s") == warmup_s);
        const char *row = _i == 0 ? text_of("row%zu", i + 1) : table_text(&timing, i, "hash");
        const table frames = table_read(text_of("o/traces/%s-run1-frames.csv", row));
        ck_near(table_number(&frames, frames.rows - 1, "time_s"), warmup_s + 0.015, 0.005);
    }
    /* The search's two baselines leave traces too, but no run that was given up does. */
    ck_that(strtoul(shell_ok("ls o/traces/*-run1-* | wc -l"), NULL, 10) ==
            rows.rows + (_i == 0 ? 0 : 2));
}
END_TEST

/* Eleven pilots take the load from 0.82 to 0.98. */
START_TEST(a_candidate_near_overload_keeps_its_warmup_to_itself)
{
    write_file("s.yaml", "duration: 0.1s\nreplications: 4\n" LOADED_QUEUE("2000"));
    const table rows = csv("ssksim pilots s.yaml --pilots 1,2,11 --objective delay --format csv");
    const double common_s = table_number(&rows, 0, "warmup_s");
    ck_that(common_s > 0 && table_number(&rows, 1, "warmup_s") == common_s);
    ck_that(table_number(&rows, 2, "warmup_s") > 10 * common_s && table_is(&rows, 2, "best", "0"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_overloaded_queue_is_counted_once_it_is_full);
    tcase_add_test(tests, a_queue_that_never_settles_is_called_so);
    tcase_add_loop_test(tests, one_short_probe_gives_up_only_on_a_hopeless_queue, 0, 2);
    tcase_add_test(tests, a_timeline_excuses_no_unsettled_queue);
    tcase_add_test(tests, a_bystander_that_moves_changes_no_warmup);
    tcase_add_loop_test(tests, who_needs_no_warmup_runs_nothing_more, 0, SSK_COUNT(without_warmup));
    tcase_add_loop_test(tests, threads_reruns_and_the_saved_scenario_change_nothing, 0,
                        SSK_COUNT(loads));
    tcase_add_test(tests, an_engines_program_gets_the_warmup_and_returns_the_delays);
    tcase_add_test(tests, a_given_warmup_is_part_of_the_duration);
    tcase_add_test(tests, a_frame_across_the_warmups_end_counts_with_its_packet);
    tcase_add_loop_test(tests, paired_rows_share_their_warmup, 0, SSK_COUNT(paired));
    tcase_add_test(tests, a_candidate_near_overload_keeps_its_warmup_to_itself);
}
