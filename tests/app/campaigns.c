#include "app/runs.h"

#define SWEEP                                                                                      \
    "duration: 0.3s\nwarmup: 0s\nreplications: 4\n" STAR                                           \
    "sweep: {radio.pilots: [1, 3, perfect]}\ncases: [{name: A}, {name: B, mac.type: aloha}]\n"

static const char *const estimated[] = {
    "delivery_ratio",   "goodput_bps",         "delay_mean_s",     "delay_p95_s",
    "frame_error_rate", "pilot_airtime_share", "energy_per_bit_j", "fairness"};

START_TEST(a_run_writes_its_files_and_columns)
{
    write_file("star.yaml", SWEEP);
    const char *printed = shell_ok("ssksim run star.yaml --format csv");
    ck_assert_str_eq(printed, read_file("out/star/summary.csv"));
    const char *header = "case,radio.pilots,replications,offered,delivered,dropped_queue,"
                         "dropped_link,dropped_route,in_flight,frames,";
    for (size_t i = 0; i < SSK_COUNT(estimated); i++) {
        const char *name = estimated[i];
        header = text_of("%s%s,%s_ci95,%s_low,%s_high,", header, name, name, name, name);
    }
    ck_contains(printed, header);
    ck_contains(printed, ",lost_acks,bandwidth_hz,warmup_s,steady\n");
    ck_assert_str_eq(
        shell_ok("ls out/star | xargs"),
        "flows.csv nodes.csv report.html runs.sqlite scenario.yaml summary.csv timing.csv\n");
    const table summary = table_parse(printed);
    const table flows = table_read("out/star/flows.csv");
    const table nodes = table_read("out/star/nodes.csv");
    double delivered = 0;
    for (size_t i = 0; i < 5; i++) {
        delivered += table_number(&flows, i, "delivered");
    }
    ck_that(summary.rows == 6 && flows.rows == 30 && nodes.rows == 36 &&
            delivered == table_number(&summary, 0, "delivered"));
    ck_that(table_is(&nodes, 0, "delay_mean_s", "") && table_is(&nodes, 1, "x", "40") &&
            table_is(&flows, 29, "from", "s4"));
    /* Every point meets the same traffic. */
    ck_that(table_number(&summary, 0, "offered") == table_number(&summary, 5, "offered") &&
            table_is(&summary, 2, "pilot_airtime_share", "0"));
}
END_TEST

START_TEST(jobs_kernels_and_the_filled_scenario_change_nothing)
{
    write_file("s.yaml", SWEEP);
    shell_ok("ssksim run s.yaml --set radio.nr=3 --seed 5 --jobs 1 --out one");
    const char *const others[] = {"ssksim run one/scenario.yaml --jobs 2",
                                  "SSK_SIMD=scalar ssksim run one/scenario.yaml --jobs 7"};
    for (size_t i = 0; i < 2; i++) {
        shell_ok("rm -rf two; %s --out two", others[i]);
        ck_assert_str_eq(results_in("two"), results_in("one"));
    }
}
END_TEST

START_TEST(three_mpi_ranks_give_the_same_bytes)
{
    const char *command =
        (const char *[]){"run", "compare --fidelity block,symbol", "pilots --set cases=null"}[_i];
    const char *mpirun = "ASAN_OPTIONS=detect_leaks=0 mpirun --allow-run-as-root --oversubscribe "
                         "--mca btl self,vader -n 3";
    write_file("s.yaml", SWEEP);
    const char *alone = shell_ok("ssksim %s s.yaml --out one", command);
    ck_assert_str_eq(shell_ok("%s ssksim %s s.yaml --out three", mpirun, command), alone);
    ck_assert_str_eq(results_in("three"), results_in("one"));
    ck_that(_i > 0 || shell("%s ssksim run s.yaml --set radio.nt=3", mpirun).status == 2);
}
END_TEST

START_TEST(a_killed_campaign_goes_on_to_the_same_bytes)
{
    write_file("s.yaml", "duration: 3s\nreplications: 150\n" STAR);
    shell_ok("ssksim run s.yaml --out whole");
    /* Each life is longer than the last, until one reaches the end. */
    int killed = 0;
    while (shell("timeout -s KILL %.3f ssksim run s.yaml --jobs 1 --out parts",
                 0.002 * pow(1.6, killed))
               .status != 0) {
        ck_that(++killed < 30);
    }
    ck_that(killed > 2);
    ck_assert_str_eq(results_in("parts"), results_in("whole"));
    /* The runs that found the warm-up are stored too, under other hashes. */
    ck_assert_str_eq(shell_ok("sqlite3 parts/runs.sqlite 'PRAGMA integrity_check; SELECT count(*) "
                              "FROM runs GROUP BY hash ORDER BY 1 DESC LIMIT 1'; ls parts | wc -l"),
                     "ok\n150\n7\n");
}
END_TEST

START_TEST(an_interrupted_campaign_keeps_its_runs)
{
    write_file("s.yaml", STAR "duration: 1\nwarmup: 0s\nsweep: {duration: [0.1s, 1e6s]}");
    const shell_result result =
        shell("timeout --preserve-status -s INT 3 ssksim run s.yaml --out o");
    ck_that(result.status == 130 && !file_exists("o/summary.csv"));
    ck_contains(shell("ssksim run s.yaml --out o --set duration=100ms").err,
                "0 run(s) computed, 1 reused");
}
END_TEST

/* A limit on the size of files stands in for a full disk. */
START_TEST(a_full_disk_gives_an_error_and_cuts_off_nothing)
{
    write_file("s.yaml", SWEEP);
    shell_ok("ssksim run s.yaml --out whole --set replications=40; ssksim run s.yaml --out o");
    const char *before = results_in("o");
    const shell_result full =
        shell("ulimit -f 300; ssksim run s.yaml --out o --set replications=40");
    const shell_result report = shell("ulimit -f 12; ssksim report o");
    ck_that(full.status == 1 && report.status == 1);
    ck_contains(full.err, "runs.sqlite");
    ck_contains(report.err, "cannot write o/");
    ck_assert_str_eq(results_in("o"), before);
    ck_assert_str_eq(shell_ok("ls o | wc -l"), "7\n");
    shell_ok("ssksim run s.yaml --out o --set replications=40");
    ck_assert_str_eq(results_in("o"), results_in("whole"));
}
END_TEST

START_TEST(only_new_runs_are_computed_and_no_stale_one_is_used)
{
    write_file("p.csv", "x,y\n0,0\n30,0\n");
    write_file("s.yaml", "duration: 0.1s\nreplications: 2\nnodes: [{name: n, file: p.csv}]\nflows: "
                         "[{from: n0, to: n1}]\nsweep: {radio.pilots: [1, 2]}");
    const char *const steps[][2] = {
        {"", "4 run(s) computed, 0 reused"},
        {"--set 'sweep.radio.pilots=[2, 1, 3]' --set replications=3",
         "5 run(s) computed, 4 reused"},
        {"--set duration=100ms --set name=other --set radio.symbol_rate=1e6",
         "0 run(s) computed, 4 reused"},
        {"--seed 2", "4 run(s) computed"},
        {"--set flows.0.size=129", "4 run(s) computed"},
        {"--fidelity symbol", "4 run(s) computed"},
    };
    for (size_t i = 0; i < SSK_COUNT(steps); i++) {
        ck_contains(shell("ssksim run s.yaml %s", steps[i][0]).err, steps[i][1]);
    }
    ck_contains(shell("cp " BUILD_DIR "/ssksim rebuilt; echo >> rebuilt; ./rebuilt run s.yaml").err,
                "4 run(s) computed");
    write_file("p.csv", "x,y\n0,0\n31,0\n");
    ck_contains(shell("ssksim run s.yaml").err, "4 run(s) computed");
}
END_TEST

START_TEST(two_campaigns_can_share_a_folder)
{
    write_file("s.yaml", SWEEP);
    shell_ok("for n in 1 2; do ssksim run s.yaml --seed $n --out alone$n --format csv > "
             "alone$n.csv; done");
    shell_ok("ssksim run s.yaml --seed 1 --out o --format csv > 1.csv & first=$!; ssksim run "
             "s.yaml --seed 2 --out o --format csv > 2.csv && wait $first");
    shell_ok("cmp 1.csv alone1.csv && cmp 2.csv alone2.csv");
    const char *last = results_in("o");
    shell_ok("rm s.yaml o/*.csv; ssksim report o --campaign 1");
    const char *first = results_in("o");
    shell_ok("ssksim report o --campaign 2");
    const char *second = results_in("o");
    ck_that(strcmp(last, first) == 0 || strcmp(last, second) == 0);
    ck_assert_str_eq(strcmp(first, results_in("alone1")) ? first : second, results_in("alone2"));
    ck_assert_str_ne(first, second);
}
END_TEST

START_TEST(replication_goes_on_to_the_precision)
{
    write_file("s.yaml", "duration: 50ms\nprecision: 1%\n" LOSSY_LINK);
    const table rows = csv("ssksim run s.yaml --format csv");
    ck_that(table_number(&rows, 0, "goodput_bps_ci95") <=
            0.01 * table_number(&rows, 0, "goodput_bps"));
    /* 97 packets a run need about 68 runs. */
    ck_near(table_number(&rows, 0, "replications"), 68, 45);
    ck_contains(shell("ssksim run s.yaml --set max_replications=6").err,
                "did not reach the precision");
}
END_TEST

START_TEST(bad_input_writes_nothing)
{
    const char *const cases[][2] = {
        {"--set radio.pilot=3", "--set: radio.pilot: unknown key; did you mean \"pilots\"?"},
        {"--set 'sweep.radio.nt=[2, 3]'", "radio.nt: must be"},
        {"--set mac.type=tdma --set mac.slot=1us", "mac.slot: a slot of 1 us cannot hold"},
        {"--set 'channel.fading.rx_correlation=[[1, 2], [2, 1]]'", "positive semidefinite"},
        {"--set ns3.routing=aodv", "ns3.routing: the engine builtin cannot honour this"},
        {"--engine omnet", "builtin, ns3 or simgrid"},
        {"--out .", "would replace your file"},
    };
    write_file("scenario.yaml", "duration: 1\n" STAR);
    const shell_result result = shell("ssksim run scenario.yaml %s", cases[_i][0]);
    ck_contains(result.err, cases[_i][1]);
    ck_that(result.status == 2 && !*result.out);
    ck_assert_str_eq(shell_ok("ls"), "scenario.yaml\n");
}
END_TEST

START_TEST(a_missing_engine_names_its_package)
{
    write_file("s.yaml", "duration: 1\n" STAR);
    shell_ok("cp " BUILD_DIR "/ssksim .");
    ck_contains(shell("./ssksim run s.yaml --engine ns3").err, "libns3-dev");
    ck_contains(shell("./ssksim run s.yaml --engine simgrid").err, "libsimgrid-dev");
}
END_TEST

START_TEST(a_foreign_or_newer_store_is_left_alone)
{
    write_file("s.yaml", "duration: 0.1\n" STAR);
    shell_ok("mkdir a b; echo notes > a/runs.sqlite; sqlite3 b/runs.sqlite 'CREATE TABLE mine "
             "(x)'; ssksim run s.yaml --out c;"
             "sqlite3 c/runs.sqlite 'PRAGMA user_version = 4'; cksum ?/runs.sqlite > before");
    ck_contains(shell("ssksim run s.yaml --out a").err, "not a database");
    ck_contains(shell("ssksim run s.yaml --out b").err, "not a result store");
    ck_contains(shell("ssksim run s.yaml --out c").err, "format version 4");
    shell_ok("cksum ?/runs.sqlite | cmp - before");
}
END_TEST

START_TEST(a_network_out_of_range_warns_and_says_what_came_of_it)
{
    write_file("s.yaml", "duration: 1\n" STAR);
    const shell_result result =
        shell("ssksim run s.yaml --set nodes.s.layout.radius=5km --format csv");
    const table rows = table_parse(result.out);
    ck_contains(result.err, "warning: s.yaml:3:1: flows: 5 of 5 flows are out of range");
    ck_contains(result.err, "No packet was delivered");
    ck_that(result.status == 0 && table_is(&rows, 0, "delivery_ratio", "0") &&
            table_is(&rows, 0, "energy_per_bit_j", ""));
}
END_TEST

/* 0 dBm, less free space's 40.0520 dB at 2.4 GHz, over a noise of -106.9752 dBm. */
#define SNR_AT_1_M_DB 66.9232

START_TEST(check_shows_budgets_and_unused_keys)
{
    write_file("s.yaml", "duration: 1\nreplications: 3\nradio: {scheme: qam, nt: 8}\n" STAR
                         "sweep: {seed: [1, 2]}");
    const shell_result result = shell("ssksim check s.yaml --format csv");
    const table rows = table_parse(result.out);
    ck_near(table_number(&rows, 4, "snr_db"), SNR_AT_1_M_DB - 30 * log10(40), 1e-4);
    ck_that(table_is(&rows, 0, "airtime_s", "0.000553") && table_is(&rows, 0, "runs", "6") &&
            !file_exists("out"));
    ck_contains(result.err, "radio.nt: not used, as scheme is qam");
    ck_contains(shell("ssksim check s.yaml --set 'channel.path_loss={model: fixed, snr: 9}'").err,
                "tx_power affects energy only");
}
END_TEST

/* The SNR falls by 30 dB a decade. Nobody hears `far`. */
START_TEST(check_shows_a_broadcasts_weakest_receiver)
{
    write_file("s.yaml", "duration: 1\nnodes: [{name: far, position: [0, -5000]}, {name: a}, "
                         "{name: b, position: [10, 0]}, {name: c, position: [0, 40]}]\n"
                         "flows: [{from: a, to: broadcast}, {from: far, to: broadcast}]\n");
    const table rows = csv("ssksim check s.yaml --format csv");
    ck_that(table_is(&rows, 0, "receivers", "2") && table_is(&rows, 0, "distance_m", "40"));
    ck_near(table_number(&rows, 0, "snr_db"), SNR_AT_1_M_DB - 30 * log10(40), 1e-4);
    ck_that(table_is(&rows, 1, "receivers", "0") && table_number(&rows, 1, "lock_margin_db") < 0);
    ck_near(table_number(&rows, 1, "snr_db"), SNR_AT_1_M_DB - 30 * log10(5000), 1e-4);
}
END_TEST

START_TEST(the_trace_has_every_frames_fate)
{
    write_file("s.yaml", "duration: 0.516s\ntrace: true\n" LOSSY_LINK);
    const table summary = csv("ssksim run s.yaml --format csv");
    const table frames = table_read("out/s/traces/row1-run1-frames.csv");
    double received = 0;
    for (size_t i = 0; i < frames.rows; i++) {
        received += table_is(&frames, i, "outcome", "received");
        ck_that(table_is(&frames, i, "reason",
                         table_is(&frames, i, "outcome", "lost") ? "bit-errors" : ""));
    }
    ck_that(frames.rows == 1000 && received == table_number(&summary, 0, "delivered") &&
            table_is(&frames, 1, "time_s", "0.001032000"));
    ck_near(table_number(&frames, 0, "sinr_db"), 16.9897, 1e-4);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_run_writes_its_files_and_columns);
    tcase_add_test(tests, jobs_kernels_and_the_filled_scenario_change_nothing);
    if (file_exists(BUILD_DIR "/ssksim-mpi.so")) {
        tcase_add_loop_test(tests, three_mpi_ranks_give_the_same_bytes, 0, 3);
    }
    tcase_add_test(tests, a_killed_campaign_goes_on_to_the_same_bytes);
    tcase_add_test(tests, an_interrupted_campaign_keeps_its_runs);
    tcase_add_test(tests, a_full_disk_gives_an_error_and_cuts_off_nothing);
    tcase_add_test(tests, only_new_runs_are_computed_and_no_stale_one_is_used);
    tcase_add_test(tests, two_campaigns_can_share_a_folder);
    tcase_add_test(tests, replication_goes_on_to_the_precision);
    tcase_add_loop_test(tests, bad_input_writes_nothing, 0, 7);
    tcase_add_test(tests, a_missing_engine_names_its_package);
    tcase_add_test(tests, a_foreign_or_newer_store_is_left_alone);
    tcase_add_test(tests, a_network_out_of_range_warns_and_says_what_came_of_it);
    tcase_add_test(tests, check_shows_budgets_and_unused_keys);
    tcase_add_test(tests, check_shows_a_broadcasts_weakest_receiver);
    tcase_add_test(tests, the_trace_has_every_frames_fate);
}
