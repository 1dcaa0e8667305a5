/* ssksim on the SimGrid engine, and the examples. */
#include "fixture.h"
#include "support/adaptive_network.h"
#include "support/coded_network.h"
#include "support/periodic_link.h"

#include <simgrid/engine.h>

#define EXAMPLE(name)                                                                              \
    "'" BUILD_DIR "/examples/simgrid/" name "' '" SOURCE_DIR                                       \
    "/adapters/simgrid/examples/sensors.xml' " CONTEXTS

static const char scenario[] =
    "duration: 1s\n"
    "warmup: 100ms\n"
    "replications: 2\n"
    "routing: shortest-path\n"
    "nodes:\n"
    "  - {name: sink, position: [0, 0], radio: {nr: 4}}\n"
    "  - {name: sensor, count: 6, layout: {type: ring, radius: 45m}}\n"
    "flows:\n"
    "  - {from: sensor, to: sink, traffic: poisson, rate: 100/s, size: 128B}\n"
    "sweep:\n"
    "  radio.pilots: [1, 3]\n";

START_TEST(the_engine_writes_what_the_builtin_one_does)
{
    static const char *const files[] = {"summary.csv", "flows.csv", "nodes.csv"};
    write_file("star.yaml", scenario);
    const char *printed = shell_ok("ssksim run star.yaml --format csv --out a --engine simgrid");
    ck_assert_str_eq(printed, shell_ok("ssksim run star.yaml --format csv --out b"));
    for (size_t i = 0; i < SSK_COUNT(files); i++) {
        shell_ok("cmp a/%s b/%s", files[i], files[i]);
    }
    const table summary = table_parse(printed);
    ck_that(summary.rows == 2 && table_number(&summary, 0, "delivered") > 0 &&
            table_number(&summary, 0, "frame_error_rate") > 0);
}
END_TEST

START_TEST(so_it_does_with_codes)
{
    write_file("coded.yaml", "duration: 4s\nwarmup: 500ms\n" CODED_NETWORK);
    const table summary = table_parse(shell_ok("ssksim run coded.yaml --format csv --out a"));
    shell_ok("ssksim run coded.yaml --out b --engine simgrid");
    shell_ok("for f in summary flows nodes; do diff a/$f.csv b/$f.csv >&2 || exit 1; done");
    ck_that(table_number(&summary, 0, "delivered") > 100 &&
            table_number(&summary, 0, "frame_error_rate") > 0.02);
}
END_TEST

START_TEST(so_it_does_with_modes_and_sleep)
{
    write_file("modes.yaml", "duration: 4s\nwarmup: 500ms\n" ADAPTIVE_NETWORK);
    shell_ok("ssksim run modes.yaml --out a; ssksim run modes.yaml --out b --engine simgrid");
    shell_ok("for f in summary flows nodes modes; do diff a/$f.csv b/$f.csv >&2 || exit 1; done");
    ck_that(table_read("b/modes.csv").rows >= 6);
}
END_TEST

START_TEST(the_engine_refuses_the_settings_of_ns3)
{
    write_file("star.yaml", text_of("%sns3: {transport: udp}\n", scenario));
    const shell_result result = shell("ssksim run star.yaml --engine simgrid");
    ck_that(result.status == 2);
    ck_contains(result.err, "ns3");
}
END_TEST

/* A report is 15 frames of 256 bytes and one of 160, and takes the server 5 ms. The three sensors
 * send at once, and the gateway hears one frame at a time. */
START_TEST(the_mailbox_example_runs_with_and_without_radios)
{
    const double report_s = 15 * frame_s(256 + 8) + frame_s(160 + 8);
    const table radio = table_parse(shell_ok("%s", EXAMPLE("mailboxes")));
    const table plain = table_parse(shell_ok("%s --no-radio", EXAMPLE("mailboxes")));
    ck_that(radio.rows == 3 && plain.rows == 3);
    double sum_s = 0;
    for (size_t row = 0; row < 3; row++) {
        ck_that(table_number(&radio, row, "analysed") == 20);
        ck_that(table_number(&plain, row, "analysed") == 20);
        ck_that(table_number(&plain, row, "delay_mean_s") ==
                table_number(&plain, 0, "delay_mean_s"));

        sum_s += table_number(&radio, row, "delay_mean_s");
    }
    /* The shared link treats all alike, and the radio favours the nearest sensor. */
    ck_that(table_number(&radio, 0, "delay_mean_s") < table_number(&radio, 2, "delay_mean_s"));
    ck_that(sum_s > (1 + 2 + 3) * report_s + 3 * 5e-3);
}
END_TEST

START_TEST(the_datagram_example_runs)
{
    const char *printed = shell_ok("%s", EXAMPLE("datagrams"));
    char *rest = NULL;
    const long answers = strtol(printed, &rest, 10);
    ck_that(answers > 200 && answers <= 300);
    ck_contains(rest, " answers to 100 polls\nsensor0: ");
}
END_TEST

/* It drives at 20 m/s from 10 m to 210 m and back. There 0 dBm gives an SNR of -3 dB. */
START_TEST(the_rover_gets_through_only_if_it_adapts)
{
    const table adapting = table_parse(shell_ok("%s", EXAMPLE("rover")));
    const table fixed = table_parse(shell_ok("%s --fixed-radio", EXAMPLE("rover")));
    ck_that(adapting.rows == 11 && fixed.rows == 11);
    for (size_t row = 0; row < 11; row++) {
        ck_near(table_number(&adapting, row, "distance_m"), 210 - 40 * fabs((double)row - 5), 0);
        ck_that(table_number(&adapting, row, "delivered") == 1);
    }
    ck_that(table_number(&fixed, 0, "delivered") == 1 && table_number(&fixed, 5, "delivered") == 0);
}
END_TEST

/* The platform that the manual shows is one that works. */
START_TEST(the_manuals_platform_carries_a_message)
{
    const char *zone = strstr(read_file(SOURCE_DIR "/docs/simgrid.md"), "<zone");
    ck_assert_ptr_nonnull(zone);
    message msg = {"sensor", "server", .bytes = 1500};
    load(text_of("%.*s", (int)strcspn(zone, "`"), zone), "");
    ck_ok(ssk_simgrid_enable(NULL, &test_error));
    post(&msg);
    simgrid_run();
    ck_that(msg.get_result == SG_OK && counters_of("sensor").frames_received > 0);
}
END_TEST

START_TEST(consumed_energy_is_the_sum_by_hand)
{
    expect_energy_by_hand("--engine simgrid", _i, 40);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, consumed_energy_is_the_sum_by_hand, 0, 2);
    tcase_add_test(tests, the_engine_writes_what_the_builtin_one_does);
    tcase_add_test(tests, so_it_does_with_codes);
    tcase_add_test(tests, so_it_does_with_modes_and_sleep);
    tcase_add_test(tests, the_engine_refuses_the_settings_of_ns3);
    tcase_add_test(tests, the_mailbox_example_runs_with_and_without_radios);
    tcase_add_test(tests, the_datagram_example_runs);
    tcase_add_test(tests, the_rover_gets_through_only_if_it_adapts);
    tcase_add_test(tests, the_manuals_platform_carries_a_message);
}
