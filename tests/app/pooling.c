/* Figures over many runs, and the remarks on figures that may mislead. */
#include "app/runs.h"

/* Under this shadowing some runs deliver everything, and others nothing. */
#define SHADOWED_LINK                                                                              \
    "duration: 20ms\n"                                                                             \
    "radio: {pilots: 1, block_symbols: frame}\n"                                                   \
    "channel: {path_loss: {shadowing: 10dB}}\n"                                                    \
    "mac: {type: tdma, retries: 0, header: 0B}\n"                                                  \
    "nodes: [{name: a}, {name: b, position: [55, 0]}]\n"                                           \
    "flows: [{from: a, to: b, traffic: saturated}]\n"

/* A frame is 516 symbols of 1 nJ, and carries 1024 bits. */
START_TEST(ratios_are_those_of_the_totals)
{
    write_file("s.yaml", "replications: 100\n" SHADOWED_LINK);
    shell_ok("ssksim run s.yaml --out o");
    const table rows =
        table_read((const char *[]){"o/summary.csv", "o/flows.csv", "o/nodes.csv"}[_i]);
    const double frames = table_number(&rows, 0, "frames");
    const double delivered = table_number(&rows, 0, "delivered");
    ck_near(table_number(&rows, 0, "energy_per_bit_j"), frames * 516e-9 / (delivered * 1024),
            1e-18);
    ck_near(table_number(&rows, 0, "frame_error_rate"), 1 - delivered / frames, 1e-9);
    ck_that(table_number(&rows, 0, "pilot_airtime_share_ci95") == 0);
}
END_TEST

/* With retries, bad runs send many frames for few packets. */
START_TEST(runs_count_by_their_packets)
{
    write_file("s.yaml", "replications: 100\n" SHADOWED_LINK);
    const table rows = csv("ssksim run s.yaml --set mac.retries=3 --format csv");
    ck_near(table_number(&rows, 0, "delivery_ratio"),
            table_number(&rows, 0, "delivered") /
                (table_number(&rows, 0, "offered") - table_number(&rows, 0, "in_flight")),
            1e-9);
}
END_TEST

/* The tables take 131,072 rows at a time, and the one busy node comes after those. */
START_TEST(a_large_networks_last_rows_are_pooled_too)
{
    write_file("s.yaml", "duration: 20ms\nreplications: 2\nmac: {type: aloha}\n"
                         "nodes: [{name: idle, count: 131100, position: [900, 0], layout: {type: "
                         "grid, spacing: 1km}},\n"
                         "        {name: b, position: [55, 0]}, {name: a, position: [0, 0]}]\n"
                         "flows: [{from: a, to: b, rate: 1000/s}]\n");
    const table all = csv("ssksim run s.yaml --out o --format csv");
    const table last = csv("head -n 1 o/nodes.csv; tail -n 1 o/nodes.csv");
    ck_that(table_is(&last, 0, "node", "a") && table_number(&all, 0, "delivered") > 0);
    const char *const names[] = {"offered", "frames", "goodput_bps", "goodput_bps_ci95",
                                 "delay_p95_s"};
    for (size_t i = 0; i < SSK_COUNT(names); i++) {
        ck_that(table_number(&last, 0, names[i]) == table_number(&all, 0, names[i]));
    }
}
END_TEST

static double coverage(const table *rows, const char *name, double truth)
{
    double covered = 0;
    for (size_t i = 0; i < rows->rows; i++) {
        covered += fabs(table_number(rows, i, name) - truth) <=
                   table_number(rows, i, text_of("%s_ci95", name));
    }
    return covered / (double)rows->rows;
}

/* About 20 packets a run, so the runs' wholes differ. */
START_TEST(a_ratios_interval_covers_the_truth)
{
    write_file("s.yaml", "duration: 0.1s\nreplications: 20\nsweep: {seed: '1:300'}\n" LOSSY_LINK);
    const table rows =
        csv("ssksim run s.yaml --set flows.0.traffic=poisson --set flows.0.rate=200 --format csv");
    ck_share(coverage(&rows, "frame_error_rate", 0.144795), 0.95, 300);
    ck_share(coverage(&rows, "energy_per_bit_j", 516e-9 / 1024 / (1 - 0.144795)), 0.95, 300);
}
END_TEST

/* Five runs on a frozen channel often lose nothing, and so show no spread at all. */
START_TEST(precision_waits_for_the_rare_bad_channel)
{
    write_file("s.yaml", "duration: 2ms\nprecision: 5%\nsweep: {seed: '1:100'}\n" LOSSY_LINK);
    const table rows = csv("ssksim run s.yaml --set channel.fading.doppler=0 --format csv");
    ck_share(coverage(&rows, "frame_error_rate", 0.144795), 0.95, 100);
}
END_TEST

static const char *const misleading[][2] = {
    {"--set 'sweep={radio.noise_figure: [3, 9]}'", "No figure changes with radio.noise_figure"},
    {"--set flows.0.traffic=poisson --set flows.0.rate=4000 --set warmup=0", "still on their way"},
    {"--set channel.fading.model=none", "cannot tell them apart"},
    {"--set channel.fading.model=rician --set channel.fading.rice_k=3", "same line of sight"},
    {"--set radio.interference=gaussian --set mac.type=slotted-aloha --set 'flows=[{from: a, to: "
     "b, rate: "
     "1}, {from: b, to: a, rate: 1}]'",
     "slots line"},
};

static const char *all_said(const char *options)
{
    return shell_ok("ssksim run s.yaml %s 2>&1 | tr '\\n' ' '", options);
}

START_TEST(what_may_mislead_is_remarked_on)
{
    write_file("s.yaml", "duration: 0.1s\n" LOSSY_LINK);

    ck_contains(all_said(misleading[_i][0]), misleading[_i][1]);
    ck_that(!strstr(all_said("--set replications=2 --set 'sweep={radio.nr: [1, 2]}'"),
                    misleading[_i][1]));
}
END_TEST

START_TEST(link_commands_note_antennas_that_look_alike)
{
    const char *rician = "ssksim abep --snr 10 --fading rician --rice-k 5";
    ck_contains(shell("%s", rician).err, "same line of sight");
    ck_assert_str_eq(shell("%s --departure-angle 30", rician).err, "");
    ck_assert_str_eq(shell("%s --scheme tosd", rician).err, "");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ratios_are_those_of_the_totals, 0, 3);
    tcase_add_test(tests, runs_count_by_their_packets);
    tcase_add_test(tests, a_large_networks_last_rows_are_pooled_too);
    tcase_add_test(tests, a_ratios_interval_covers_the_truth);
    tcase_add_test(tests, precision_waits_for_the_rare_bad_channel);
    tcase_add_loop_test(tests, what_may_mislead_is_remarked_on, 0, SSK_COUNT(misleading));
    tcase_add_test(tests, link_commands_note_antennas_that_look_alike);
}
