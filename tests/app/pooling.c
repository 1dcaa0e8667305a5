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

static int compare_numbers(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Each node makes a packet every 10 ms from 0, so the traces tell every delay: that of the first
 * reception of each sequence number. `from` may be NULL. */
static double traced_percentile(size_t runs, const char *from)
{
    double delays[1000];
    size_t count = 0;
    for (size_t run = 1; run <= runs; run++) {
        const table frames = table_read(text_of("o/traces/row1-run%zu-frames.csv", run));
        double newest[2] = {-1, -1};
        for (size_t i = 0; i < frames.rows; i++) {
            const double sequence = table_number(&frames, i, "sequence");
            double *last = &newest[table_is(&frames, i, "from", "a")];
            if (table_is(&frames, i, "kind", "data") &&
                table_is(&frames, i, "outcome", "received") && sequence > *last &&
                (!from || table_is(&frames, i, "from", from))) {
                *last = sequence;
                delays[count++] = fmod(table_number(&frames, i, "time_s"), 0.01);
            }
        }
    }
    qsort(delays, count, sizeof *delays, compare_numbers);
    return delays[(size_t)ceil(0.95 * (double)count) - 1];
}

/* A run has five packets of each flow, so its own percentile is its longest delay. */
START_TEST(the_percentile_is_that_of_all_runs_together)
{
    write_file("s.yaml",
               "duration: 50ms\nwarmup: 0s\nreplications: 40\ntrace: true\n"
               "channel: {fading: {doppler: none}}\nmac: {retries: 2}\n"
               "nodes: [{name: k}, {name: a, position: [50, 0]}, {name: b, position: [0, 9]}]\n"
               "flows: [{from: a, to: k, traffic: periodic, rate: 100/s, phase: 0s},\n"
               "        {from: b, to: k, traffic: periodic, rate: 100/s, phase: 0s}]\n");
    const table all = csv("ssksim run s.yaml --out o --format csv");
    const table flows = table_read("o/flows.csv");
    const table nodes = table_read("o/nodes.csv");
    const double expected[] = {traced_percentile(40, NULL), traced_percentile(40, "a"),
                               traced_percentile(40, "b")};
    ck_near(table_number(&all, 0, "delay_p95_s"), expected[0], 0.0005 * expected[0]);
    for (size_t i = 1; i <= 2; i++) {
        ck_near(table_number(&flows, i - 1, "delay_p95_s"), expected[i], 0.0005 * expected[i]);
        ck_near(table_number(&nodes, i, "delay_p95_s"), expected[i], 0.0005 * expected[i]);
    }
    ck_that(table_is(&nodes, 0, "delay_p95_s", ""));

    const char *traced = shell_ok("cat o/traces/* | grep -c ',ack,.*,lost,'");
    ck_that(table_number(&all, 0, "lost_acks") == strtod(traced, NULL) && strtod(traced, NULL) > 0);
    ck_that(table_number(&nodes, 0, "lost_acks") == strtod(traced, NULL));
    ck_that(table_number(&flows, 0, "lost_acks") + table_number(&flows, 1, "lost_acks") ==
            strtod(traced, NULL));
}
END_TEST

START_TEST(a_nodes_percentile_is_that_of_all_its_flows)
{
    write_file("s.yaml", "duration: 0.2s\nreplications: 5\n"
                         "nodes: [{name: a}, {name: b, position: [20, 0]}]\n"
                         "flows: [{from: a, to: b, rate: 300/s}, {from: a, to: b, size: 900B}]\n");
    const table all = csv("ssksim run s.yaml --out o --format csv");
    const table nodes = table_read("o/nodes.csv");
    const char *const names[] = {"delay_p95_s", "delay_p95_s_low", "delay_p95_s_high"};
    for (size_t i = 0; i < SSK_COUNT(names); i++) {
        ck_that(table_number(&nodes, 0, names[i]) == table_number(&all, 0, names[i]));
    }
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
    tcase_add_test(tests, the_percentile_is_that_of_all_runs_together);
    tcase_add_test(tests, a_nodes_percentile_is_that_of_all_its_flows);
    tcase_add_loop_test(tests, what_may_mislead_is_remarked_on, 0, SSK_COUNT(misleading));
    tcase_add_test(tests, link_commands_note_antennas_that_look_alike);
}
