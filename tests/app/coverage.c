/* The default intervals hold the truth, which comes from theory, in at least 90 % of many seeds. */
#include "app/runs.h"

/* BPSK on one antenna at 20 dB. Averaged over the Rayleigh gain g, 1 - (1 - Q(sqrt(200 g)))^128 is
 * 0.0339, by numerical integration. A frame lasts 128 us. */
#define FLAT_FADING_FER 0.0339
#define FLAT_LINK(doppler)                                                                         \
    "radio: {scheme: qam, order: 2, nr: 1, pilots: perfect, block_symbols: frame}\n"               \
    "channel: {path_loss: {model: fixed, snr: 20}, fading: {doppler: " doppler "}}\n"              \
    "mac: {type: tdma, retries: 0, header: 0}\n"                                                   \
    "nodes: [{name: a}, {name: b}]\n"                                                              \
    "flows: [{from: a, to: b, traffic: saturated, size: 16}]\n"

/* Without fading, the SNR falls to lock_snr at 100 m, where frames still arrive. So of nodes that
 * are uniform in a disc of 102.6 m, the share 1 - (100 / 102.6)^2 = 5 % lose everything. */
#define RANDOM_LAYOUT                                                                              \
    "radio: {scheme: qam, order: 2, nr: 1, pilots: perfect, lock_snr: 26.9752dB}\n"                \
    "channel: {path_loss: {reference_loss: 20dB}, fading: {model: none}}\n"                        \
    "mac: {type: tdma, retries: 0, header: 0}\n"                                                   \
    "nodes: [{name: k}, {name: s, count: 3, layout: {type: random, radius: 102.6m}}]\n"            \
    "flows: [{from: s, to: k, traffic: saturated, size: 16}]\n"

/* Frames of 400 us, of which two overlap with the chance 2 * 400 us * 25/s, and then for ever. A
 * flow meets either of the two others. */
#define PERIODIC_FLOWS                                                                             \
    CLEAN_LINKS "mac: {type: aloha, retries: 0, header: 0}\n"                                      \
                "nodes: [{name: k}, {name: s, count: 3}]\n"                                        \
                "flows: [{from: s, to: k, size: 100, traffic: periodic, rate: 25/s}]\n"

/* One packet a run, in a frame of 128 us. Its one retry follows a slot of 500 us later, and arrives
 * with the same chance as the first frame. */
#define RARE_RETRIES                                                                               \
    "radio: {scheme: qam, order: 2, nr: 1, pilots: perfect, block_symbols: frame}\n"               \
    "channel: {path_loss: {model: fixed, snr: 20}, fading: {doppler: none}}\n"                     \
    "mac: {type: tdma, slot: 500us, retries: 1, header: 0}\n"                                      \
    "nodes: [{name: a}, {name: b}]\n"                                                              \
    "flows: [{from: a, to: b, traffic: periodic, rate: 10/s, phase: 0s, size: 16}]\n"
#define RARE_RETRIES_DELAY_S (128e-6 + 500e-6 * FLAT_FADING_FER / (1 + FLAT_FADING_FER))

static const struct {
    const char *scenario;
    const char *figure;
    double truth;
    double widest; /* The median of the larger side, so that no interval holds by saying nothing. */
} cases[] = {
    {"duration: 50ms\nreplications: 4\n" LOSSY_LINK, "frame_error_rate", 0.144795, 0.1},
    {"duration: 20ms\nreplications: 20\n" LOSSY_LINK, "energy_per_bit_j",
     516e-9 / 1024 / (1 - 0.144795), 3e-11},
    {"duration: 1.28ms\nreplications: 50\n" FLAT_LINK("0"), "frame_error_rate", FLAT_FADING_FER,
     0.12},
    {"duration: 1.28ms\nreplications: 20\n" FLAT_LINK("0"), "goodput_bps",
     1e6 * (1 - FLAT_FADING_FER), 2.5e5},
    {"duration: 1.28ms\nprecision: 10%\n" FLAT_LINK("0"), "frame_error_rate", FLAT_FADING_FER, 0.1},
    {"duration: 25.6ms\nreplications: 10\n" FLAT_LINK("40Hz"), "delivery_ratio",
     1 - FLAT_FADING_FER, 0.25},
    {"duration: 4ms\nreplications: 10\n" RANDOM_LAYOUT, "delivery_ratio", 0.95, 0.2},
    /* Two lost flows of 30 have a binomial upper end of 0.22, and here they are lost in pairs. */
    {"duration: 0.4s\nreplications: 10\n" PERIODIC_FLOWS, "delivery_ratio", 0.98 * 0.98, 0.25},
    /* A third of a loss is expected. */
    {"duration: 0.128ms\nreplications: 10\n" FLAT_LINK("none"), "frame_error_rate", FLAT_FADING_FER,
     0.35},
    /* A frame has a chance of 1 in 30 to need a retry, and most seeds meet none. */
    {"duration: 0.1s\nreplications: 10\n" RARE_RETRIES, "delay_mean_s", RARE_RETRIES_DELAY_S,
     0.001},
    {"duration: 40ms\nreplications: 10\n" LOADED_QUEUE("2000"), "delay_mean_s", QUEUE_DELAY_S(2000),
     0.001},
};

START_TEST(an_interval_holds_the_truth)
{
    write_file("s.yaml", text_of("%ssweep: {seed: 1..200}\n", cases[_i].scenario));
    const table rows = csv("ssksim run s.yaml --format csv");
    double held = 0;
    double narrow = 0;
    for (size_t i = 0; i < rows.rows; i++) {
        const double value = table_number(&rows, i, cases[_i].figure);
        const double low = table_number(&rows, i, text_of("%s_low", cases[_i].figure));
        const double high = table_number(&rows, i, text_of("%s_high", cases[_i].figure));
        const double side = table_number(&rows, i, text_of("%s_ci95", cases[_i].figure));
        ck_near(side, fmax(value - low, high - value), 1e-9 * high);
        held += low <= cases[_i].truth && cases[_i].truth <= high;
        narrow += side <= cases[_i].widest;
    }
    test_expect(held >= 180 && narrow >= 100, __FILE__, __LINE__,
                "of 200 intervals, %g hold the truth and %g are narrow", held, narrow);
}
END_TEST

/* With no loss among n independent packets, Clopper and Pearson's lower end is 0.025^(1 / n). */
START_TEST(no_loss_seen_is_no_proof_of_none)
{
    write_file("s.yaml",
               "duration: 1s\nreplications: 5\n" CLEAN_LINKS "nodes: [{name: a}, {name: b}]\n"
               "flows: [{from: a, to: b, traffic: periodic, rate: 100/s, phase: 0s}]\n");
    ck_contains(shell_ok("ssksim run s.yaml --out o"), "100 (99.26 to 100) %");
    const table rows =
        table_read((const char *[]){"o/summary.csv", "o/flows.csv", "o/nodes.csv"}[_i]);
    const double low = pow(0.025, 1.0 / 500);
    ck_near(table_number(&rows, 0, "delivery_ratio_low"), low, 2e-5);
    ck_near(table_number(&rows, 0, "frame_error_rate_high"), 1 - low, 2e-5);
    ck_near(table_number(&rows, 0, "goodput_bps_low") / 102400, low, 2e-5);
    ck_that(table_is(&rows, 0, "delivery_ratio_high", "1"));
}
END_TEST

/* A queue of 25 at a load of 0.9 loses about 7 packets in 10,000, in bursts. Seeds that meet none
 * have 4500 packets, so an upper end for single losses would lie near that truth, at 8 in 10,000.
 */
START_TEST(a_queue_near_its_limit_may_lose_a_burst)
{
    write_file("s.yaml",
               "duration: 0.2s\nreplications: 10\nsweep: {seed: 1..10}\n" LOADED_QUEUE("2250"));
    const table rows = csv("ssksim run s.yaml --set mac.queue=25 --format csv");
    size_t lossless = 0;
    for (size_t i = 0; i < rows.rows; i++) {
        if (table_is(&rows, i, "dropped_queue", "0")) {
            ck_that(table_number(&rows, i, "delivery_ratio_low") < 1 - 2 * 8e-4);
            lossless++;
        }
    }
    ck_that(lossless > 0);
}
END_TEST

START_TEST(one_run_has_no_interval)
{
    write_file("s.yaml", "duration: 0.2s\n" LOSSY_LINK);
    const table rows = csv("ssksim run s.yaml --format csv");
    size_t ends = 0;
    for (size_t i = 0; i < rows.columns; i++) {
        if (strstr(rows.cells[i], "_low") || strstr(rows.cells[i], "_high")) {
            ck_that(table_is(&rows, 0, rows.cells[i], ""));
            ends++;
        }
    }
    ck_that(ends > 0 && table_number(&rows, 0, "delay_p95_s") > 0);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, an_interval_holds_the_truth, SSK_COUNT(cases), 3);
    tcase_add_loop_test(tests, no_loss_seen_is_no_proof_of_none, 0, 3);
    tcase_add_test(tests, a_queue_near_its_limit_may_lose_a_burst);
    tcase_add_test(tests, one_run_has_no_interval);
}
