/* Codes, as a user of the program meets them. */
#include "app/runs.h"

/* The second row of reference/coded.csv. */
#define CODED_LINK                                                                                 \
    "radio: {nt: 16, pilots: 1, block_symbols: 64, code: conv, code_rate: 3/4}\n"                  \
    "channel: {path_loss: {model: fixed, snr: 13dB}}\n"                                            \
    "mac: {type: tdma, retries: 0, header: 0B}\n"                                                  \
    "nodes: [{name: a}, {name: b}]\n"                                                              \
    "flows: [{from: a, to: b, traffic: saturated, size: 64B}]\n"

static void expect_reference(double per, double packets)
{
    const table rows = REFERENCE("coded.csv");
    const double expected = table_number(&rows, 1, "per");
    const double error =
        hypot(standard_error(expected, packets), table_number(&rows, 1, "per_stderr"));
    ck_near(per, expected, 4 * error + 0.05 * expected);
}

START_TEST(a_link_and_a_scenario_give_the_reference)
{
    const table link = csv("ssksim link --nt 16 --pilots 1 --block-symbols 64 --bytes 64 --snr 13 "
                           "--code conv --code-rate 3/4 --packets 8000 --format csv");
    expect_reference(table_number(&link, 0, "per"), 8000);
    ck_near(table_number(&link, 0, "eb_n0_db"), 13 - 10 * log10(3), 1e-6);

    write_file("s.yaml", "duration: 2s\n" CODED_LINK);
    const table summary = csv("ssksim run s.yaml --format csv");
    /* A frame has 173 data symbols and 48 pilots. */
    ck_near(table_number(&summary, 0, "frames"), 2e6 / 221, 1);
    expect_reference(table_number(&summary, 0, "frame_error_rate"), 2e6 / 221);
    ck_contains(shell_ok("ssksim check s.yaml"),
                "conv at 3/4 in the first flow: 512 bits become 691");
}
END_TEST

START_TEST(each_code_makes_rows_only_of_the_options_that_it_reads)
{
    const table rows = csv("ssksim link --code none,conv,ldpc --code-rate 1/2,5/6 --code-length "
                           "648,auto --snr 9 --packets 20 --format csv");
    ck_that(rows.rows == 1 + 2 + 4);
    ck_that(table_is(&rows, 0, "code_rate", "") && table_is(&rows, 2, "code_rate", "5/6"));
    ck_that(table_is(&rows, 2, "code_length", "") && table_is(&rows, 3, "code_length", "648"));
    ck_that(table_is(&rows, 2, "code_iterations", "") &&
            table_is(&rows, 6, "code_iterations", "20"));
}
END_TEST

START_TEST(miesm_gives_no_bit_error_rate)
{
    const table rows = csv("ssksim link --code ldpc --fidelity miesm,block --snr 3,5 --packets 300 "
                           "--format csv");
    ck_that(table_number(&rows, 0, "per") > 0 && table_is(&rows, 0, "ber", "") &&
            table_is(&rows, 0, "bit_errors", "") && table_number(&rows, 2, "ber") > 0);
}
END_TEST

START_TEST(compare_ranks_miesm_and_runs_it_only_where_there_is_a_code)
{
    static const char *const order[] = {"abep",  "block", "symbol", "abep",
                                        "miesm", "block", "symbol"};
    write_file("s.yaml", "duration: 30ms\n" CODED_LINK "sweep: {radio.code: [none, conv]}\n");
    const table rows = csv("ssksim compare s.yaml --fidelity symbol,miesm,abep,block --format csv");
    ck_that(rows.rows == SSK_COUNT(order));
    for (size_t row = 0; row < rows.rows; row++) {
        ck_that(table_is(&rows, row, "fidelity", order[row]));
        ck_that(table_is(&rows, row, "reference", "symbol"));
    }
    ck_contains(shell_ok("ssksim compare s.yaml 2>&1"), "The speed-up of miesm over waveform");
}
END_TEST

static const char *const refusals[][2] = {
    {"link --snr 9 --code-rate 3/4", "--code-rate is not used by the default code"},
    {"link --snr 9 --code conv --code-rate 1/3", "--code-rate"},
    {"link --snr 9 --code ldpc --code-iterations 0", "--code-iterations"},
    {"link --snr 9 --code ldpc --code-iterations 5 --fidelity miesm", "code_iterations"},
    {"link --snr 9 --code conv --sampling importance", "no code"},
    {"link --snr 9 --code conv --fidelity miesm --plot-rate ber", "no bit error rate"},
    {"abep --snr 9 --code conv", "use `ssksim link --code conv`"},
    {"required --code none,ldpc --code-rate 3/4", "before the decoder"},
    {"check s.yaml --set radio.code=ldpc --set radio.code_iterations=5 --fidelity miesm",
     "radio.fidelity: fidelity miesm"},
    {"run s.yaml --set nodes.a.radio.code=ldpc --set nodes.a.radio.code_iterations=5 --set "
     "nodes.b.radio.fidelity=miesm",
     "code_iterations"},
    {"compare s.yaml --set radio.code=none --fidelity miesm,block", "code is none"},
};

START_TEST(what_makes_no_sense_is_refused_by_name)
{
    write_file("s.yaml", "duration: 10ms\n" CODED_LINK);
    expect_failure(2, refusals[_i][1], text_of("ssksim %s", refusals[_i][0]));
}
END_TEST

START_TEST(keys_that_a_code_does_not_read_get_a_note)
{
    write_file("s.yaml", "duration: 10ms\n" CODED_LINK);
    ck_contains(shell("ssksim check s.yaml --set radio.code_length=648").err,
                "radio.code_length: not used, as code is conv");
    ck_contains(shell("ssksim link --snr 9 --packets 9 --code conv --code-length 648").err,
                "--code-length is not used with --code conv");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_link_and_a_scenario_give_the_reference);
    tcase_add_test(tests, each_code_makes_rows_only_of_the_options_that_it_reads);
    tcase_add_test(tests, miesm_gives_no_bit_error_rate);
    tcase_add_test(tests, compare_ranks_miesm_and_runs_it_only_where_there_is_a_code);
    tcase_add_loop_test(tests, what_makes_no_sense_is_refused_by_name, 0, SSK_COUNT(refusals));
    tcase_add_test(tests, keys_that_a_code_does_not_read_get_a_note);
}
