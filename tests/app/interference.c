/* Interference as users meet it: in scenarios, in link, in compare and in pilots. */
#include "app/runs.h"

#define TWO_CELLS                                                                                  \
    "'" SOURCE_DIR "/tests/cases/two-cells.yaml' --format csv --set channel.fading.doppler=none "
#define RICIAN                                                                                     \
    "--set radio.nr=4 --set 'channel.fading={model: rician, rice_k: 10, departure_angle: 30, "     \
    "doppler: none}' "

/* From an independent NumPy model, with its standard error. */
static const struct {
    const char *options;
    double rate;
    double error;
} two_cells[] = {
    {"--set radio.pilots=1", 0.371, 0.003},
    {"--set radio.pilots=8", 0.371, 0.003},
    {"--set radio.pilots=8 --set radio.pilot_sequence=random", 0.273, 0.002},
    {RICIAN, 0.019, 0.001},
    {RICIAN "--set channel.path_loss.file=$PWD/close.csv", 0.739, 0.003},
};

START_TEST(two_cells_lose_the_frames_of_the_independent_model)
{
    write_file("close.csv", "from,to,loss\na,A,77\nb,B,77\na,B,83\nb,A,83\n");
    const char *const fidelities[] = {"block", "symbol", "waveform"};
    for (size_t i = 0; i < SSK_COUNT(fidelities); i++) {
        const table summary =
            csv("ssksim run " TWO_CELLS
                "--set replications=1 --set duration=%ds --set radio.fidelity=%s %s",
                i < 2 ? 6 : 1, fidelities[i], two_cells[_i].options);
        const double own_error =
            standard_error(two_cells[_i].rate, table_number(&summary, 0, "frames"));
        ck_near(table_number(&summary, 0, "frame_error_rate"), two_cells[_i].rate,
                4 * hypot(own_error, two_cells[_i].error));
    }
}
END_TEST

START_TEST(compare_sets_the_approximation_beside_the_exact_sum)
{
    const table rows = csv("ssksim compare " TWO_CELLS "--set radio.pilots=1 --set duration=0.5s "
                           "--set radio.interference=gaussian --fidelity block,waveform "
                           "--interference exact,gaussian");
    ck_that(rows.rows == 3 && table_is(&rows, 0, "fidelity", "block-gaussian") &&
            table_is(&rows, 1, "fidelity", "block"));
    ck_contains(table_text(&rows, 0, "verdict"), "differs");
    ck_contains(table_text(&rows, 1, "verdict"), "agrees");
    ck_that(table_is(&rows, 2, "verdict", "reference"));
    expect_failure(2, "needs miesm, block or symbol",
                   "ssksim compare " TWO_CELLS "--fidelity abep,waveform --interference gaussian");
}
END_TEST

static double best_pilots(const char *options)
{
    const table rows = csv("ssksim pilots " TWO_CELLS "--set duration=2s --pilots 1,5 %s", options);
    for (size_t i = 0; i < rows.rows; i++) {
        if (table_is(&rows, i, "best", "1")) {
            return table_number(&rows, i, "radio.pilots");
        }
    }
    return NAN;
}

/* Shared pilots are contaminated however many there are, so further ones only cost airtime. */
START_TEST(pilots_sees_the_contamination)
{
    ck_that(best_pilots("") == 1);
    ck_that(best_pilots("--set radio.pilot_sequence=random") == 5);
    ck_that(best_pilots("--set radio.interference=gaussian") == 5);
}
END_TEST

/* The second row of reference/interference.csv. */
START_TEST(link_takes_an_interferer)
{
    const table rows = csv("ssksim link --snr 30 --bytes 32 --sir 12,none --interferer-offset 20.3 "
                           "--interference exact,gaussian --packets 40000 --format csv");
    ck_that(rows.rows == 4 && table_is(&rows, 0, "sir_db", "12") &&
            table_is(&rows, 0, "interference", "exact"));
    ck_near(table_number(&rows, 0, "per"), 0.0346, 4 * M_SQRT2 * 0.0009138);
    ck_that(table_number(&rows, 1, "per") > 1.5 * table_number(&rows, 0, "per") &&
            table_number(&rows, 2, "per") < 0.005);
    ck_that(table_is(&rows, 2, "interferer_offset", "") &&
            table_is(&rows, 2, "pilot_sequence", "shared"));

    shell_ok("ssksim link --snr 30 --sir 0,10 --packets 100 --plot sir.svg");
    ck_contains(read_file("sir.svg"), "Signal-to-interference ratio");
    ck_contains(shell("ssksim link --snr 9 --sir 9 --interferer-offset -600 --packets 9").err,
                "misses");
    expect_failure(2, "give --sir", "ssksim link --snr 9 --interferer-offset 1");
    expect_failure(2, "no interferer", "ssksim link --snr 9 --sir 9 --sampling importance");
}
END_TEST

START_TEST(link_reads_a_matlab_array_in_either_order)
{
    const char *command =
        "ssksim abep --nt 4 --nr 2 --snr 5 --fading samples --format csv --channels '" SOURCE_DIR
        "/tests/cases/%s'";
    const char *expected = shell_ok(command, "channels.npy");
    ck_assert_str_eq(shell_ok(command, "channels.mat"), expected);
    ck_assert_str_eq(shell_ok(command, "channels-n-first.mat"), expected);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, two_cells_lose_the_frames_of_the_independent_model, SSK_COUNT(two_cells),
                  4);
    tcase_add_test(tests, compare_sets_the_approximation_beside_the_exact_sum);
    tcase_add_test(tests, pilots_sees_the_contamination);
    tcase_add_test(tests, link_takes_an_interferer);
    tcase_add_test(tests, link_reads_a_matlab_array_in_either_order);
}
