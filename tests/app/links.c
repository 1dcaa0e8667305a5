/* The link commands, as a user types them. */
#include "support/test.h"

#define csv(...) table_parse(shell_ok(__VA_ARGS__))

START_TEST(lists_make_one_row_for_each_combination)
{
    const table rows = csv("ssksim abep --scheme ssk,qam --nt 2,16 --order 2 --nr 2 --pilots "
                           "10,perfect --em-n0 -4:10:16 --format csv");
    ck_that(rows.rows == 18 && table_is(&rows, 8, "nt", "16") &&
            table_is(&rows, 8, "em_n0_db", "16"));
    /* A row of the reference. */
    ck_near(table_number(&rows, 8, "abep"), 1.551526810e-02, 1e-8);
    ck_near(table_number(&rows, 8, "snr_db"), 12.98970004, 1e-8);
    ck_near(table_number(&rows, 8, "eb_n0_db"), 12.98970004 - 6.020599913, 1e-8);
    ck_that(table_is(&rows, 8, "kind", "bound") && table_is(&rows, 0, "kind", "exact") &&
            table_is(&rows, 17, "pilots", "perfect"));
}
END_TEST

START_TEST(a_range_has_two_spellings)
{
    ck_assert_str_eq(shell_ok("ssksim abep --pilots 1..3 --snr -4..16by10,20"),
                     shell_ok("ssksim abep --pilots 1,2,3 --snr -4:10:16,20"));
}
END_TEST

START_TEST(the_logarithm_holds_where_the_abep_underflows)
{
    const table rows =
        csv("ssksim abep --scheme qam --order 2 --nr 256 --pilots perfect --snr 100 --format csv");
    ck_that(table_number(&rows, 0, "abep") == 0);
    ck_near(table_number(&rows, 0, "log10_abep"),
            (lgamma(512) - lgamma(257) - lgamma(256)) / M_LN10 - 256 * log10(4e10), 1e-5);
}
END_TEST

START_TEST(required_gives_the_textbooks_bpsk)
{
    const table rows = csv(
        "ssksim required --scheme qam --order 2 --nr 1 --pilots perfect --target 1%% --format csv");
    ck_near(table_number(&rows, 0, "snr_db"), 10 * log10(0.98 * 0.98 / (1 - 0.98 * 0.98)), 1e-6);
}
END_TEST

START_TEST(link_repeats_to_the_byte)
{
    const char *command = "ssksim link --nt 4 --nr 2 --pilots 1 --em-n0 20 --fidelity block,symbol "
                          "--packets 20000 --format csv";
    const char *first = shell_ok("%s --jobs 1", command);
    const table rows = table_parse(first);
    ck_share(table_number(&rows, 1, "per"), 0.144795, 20000);
    ck_assert_str_eq(shell_ok("%s --jobs 2", command), first);
    ck_assert_str_eq(shell_ok("SSK_SIMD=scalar LC_ALL=de_DE.UTF-8 %s --jobs 7", command), first);
    ck_assert_str_ne(shell_ok("%s --seed 2", command), first);
}
END_TEST

START_TEST(no_errors_still_give_an_interval)
{
    const table rows = csv("ssksim link --snr 90 --packets 1000 --format csv");
    ck_that(table_number(&rows, 0, "per") == 0 && table_number(&rows, 0, "ber_low") == 0 &&
            table_number(&rows, 0, "ber_high") > 1e-3);
    ck_near(table_number(&rows, 0, "per_high"), 1 - pow(0.025, 1e-3), 1e-9);
}
END_TEST

START_TEST(channels_come_from_files_and_from_the_command_line)
{
    write_file("h.csv", "1,1j\n");
    const char *link = "--nt 2 --nr 1 --pilots perfect --snr 0 --format csv";
    const table fixed = csv("ssksim abep --fading none --channels '[[1, 1j]]' %s", link);
    const table sampled =
        csv("ssksim link --fading samples --channels h.csv --packets 1000 %s", link);
    ck_near(table_number(&fixed, 0, "abep"), erfc(M_SQRT1_2) / 2, 1e-9);
    ck_share(table_number(&sampled, 0, "ber"), erfc(M_SQRT1_2) / 2, 1024000);
}
END_TEST

static const char *const refusals[][2] = {
    {"", "Usage"},
    {"abp", "did you mean abep"},
    {"abep", "exactly one of"},
    {"abep --snr 1 --em-n0 2", "exactly one of"},
    {"abep --snr 1 --pilot 3", "did you mean --pilots"},
    {"abep --snr 1 --nt 3", "nt must be a power of two"},
    {"abep --snr 5:0:9", "never reaches its end"},
    {"abep --snr 1 --rice-k 3", "choose another with --fading"},
    {"abep --snr 1 --fading rician", "needs --rice-k"},
    {"abep --snr 1 --plot a.gif", ".svg, .pdf or .png"},
    {"abep --snr 1 --nt 2 --tx-correlation '[[1, 2], [2, 1]]'", "positive semidefinite"},
    {"abep --snr 1 --fading samples --channels '[[1, 2, 3]]'", "shape 1 x 3"},
    {"abep --snr 0:1e-3:99 --pilots 1:99", "more than 1000000 rows"},
    {"required --target 0.7", "--target"},
    {"link --snr 1 --scheme tosd --fidelity waveform --samples-per-symbol 2", "at least 4 samples"},
    {"link --snr 1 --scheme tosd --fidelity waveform --pulse rectangular", "has only 1"},
    {"link --snr 1 --fading nakagami --nakagami-m 2 --doppler 5", "rayleigh and rician"},
    {"link --snr 1 --code conv --bytes 128,16000000", "above the limit of 1 GiB"},
    {"link --snr 1 --bytes 128,16000000 --block-symbols 1 --sir 3", "above the limit of 1 GiB"},
    {"link --snr 1 --sigmf x", "--fidelity waveform"},
    {"link --snr 1 --precision 5", "--precision"},
    {"pulses --pulse hermite --nt 8", "has only 4"},
};

START_TEST(bad_input_exits_with_2_and_prints_no_result)
{
    const shell_result result = shell("ssksim %s", refusals[_i][0]);
    ck_contains(result.err, refusals[_i][1]);
    ck_that(result.status == 2 && !*result.out);
}
END_TEST

/* 512 symbols last 0.5 Doppler cycles at 1 kHz, and 0.0005 at 1 Hz. */
START_TEST(abep_says_where_it_misses_doppler)
{
    const shell_result fast =
        shell("ssksim link --fidelity abep --snr 20 --doppler 1Hz,1kHz --packets 10");
    ck_that(fast.status == 0);
    ck_contains(fast.err, "abep leaves --doppler out, but in row 2");
    ck_that(!strstr(shell("ssksim link --fidelity abep --snr 20 --doppler 1Hz --packets 10").err,
                    "--doppler"));
}
END_TEST

START_TEST(other_failures_have_their_own_status)
{
    ck_that(shell("SSK_SIMD=mmx ssksim abep --snr 1").status == 2);
    ck_that(shell("ssksim abep --snr 1 > /dev/full").status == 1);
    ck_that(shell("timeout --preserve-status -s INT 1 ssksim link --snr 1 --packets 1e12").status ==
            130);
}
END_TEST

START_TEST(json_holds_the_same_rows)
{
    ck_assert_str_eq(
        shell_ok(
            "ssksim pulses --pulse half-sine --duration 1us --format json | /usr/bin/python3 -c "
            "'import json, sys; r = json.load(sys.stdin); print(len(r), r[0][\"index\"], "
            "round(r[0][\"bandwidth_hz\"] / 1e4))'"),
        "9 1 118\n");
}
END_TEST

START_TEST(plots_keep_their_script_and_data)
{
    const char *const commands[][2] = {{"abep --pilots 1,perfect --snr 0:10:30", "svg"},
                                       {"required --pilots 1,perfect", "pdf"},
                                       {"link --snr 0:40:80 --nr 1,2 --packets 300", "png"},
                                       {"pulses --nt 2", "svg"}};
    const char *const magic[] = {"<svg", "%PDF", "PNG", "<svg"};
    const char *name = "it's `touch x` $(touch x)";
    setenv("NAME", name, 1);
    const shell_result result =
        shell("ssksim %s --plot \"$NAME.%s\"", commands[_i][0], commands[_i][1]);
    ck_assert_str_eq(result.err, "");
    shell_ok("rm \"$NAME.%s\" && gnuplot \"$NAME.gp\"", commands[_i][1]);
    ck_contains(read_file(text_of("%s.%s", name, commands[_i][1])), magic[_i]);
    ck_that(result.status == 0 && !file_exists("x"));
}
END_TEST

START_TEST(without_gnuplot_the_numbers_still_come)
{
    const shell_result result =
        shell("PATH=/nowhere " BUILD_DIR "/ssksim abep --snr 0,10 --plot a.svg --format csv");
    ck_that(result.status == 0 && table_parse(result.out).rows == 2 && file_exists("a.gp") &&
            file_exists("a.dat"));
    ck_contains(result.err, "install gnuplot");
}
END_TEST

/* 12 pilots and 4 data symbols, of 4 samples on 2 antennas. Each symbol is 1 / 2 on a channel of
 * ones. */
START_TEST(a_frame_is_saved_as_sigmf)
{
    shell_ok("ssksim link --fidelity waveform --fading none --pulse rectangular "
             "--samples-per-symbol 4 --bytes 1 --snr 120 --packets 1 --sigmf f");
    ck_assert_str_eq(shell_ok("wc -c < f.sigmf-data"), "1024\n");
    float last[2];
    memcpy(last, read_file("f.sigmf-data") + 1016, sizeof last);
    ck_near(last[0], 0.5, 1e-4);
    ck_assert_str_eq(
        shell_ok("/usr/bin/python3 -c 'import json; m = json.load(open(\"f.sigmf-meta\")); g = "
                 "m[\"global\"]; "
                 "print(g[\"core:datatype\"], g[\"core:sample_rate\"], g[\"core:num_channels\"], "
                 "m[\"annotations\"][1][\"core:sample_start\"])'"),
        "cf32_le 4000000.0 2 48\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, lists_make_one_row_for_each_combination);
    tcase_add_test(tests, a_range_has_two_spellings);
    tcase_add_test(tests, the_logarithm_holds_where_the_abep_underflows);
    tcase_add_test(tests, required_gives_the_textbooks_bpsk);
    tcase_add_test(tests, link_repeats_to_the_byte);
    tcase_add_test(tests, no_errors_still_give_an_interval);
    tcase_add_test(tests, channels_come_from_files_and_from_the_command_line);
    tcase_add_loop_test(tests, bad_input_exits_with_2_and_prints_no_result, 0, SSK_COUNT(refusals));
    tcase_add_test(tests, abep_says_where_it_misses_doppler);
    tcase_add_test(tests, other_failures_have_their_own_status);
    tcase_add_test(tests, json_holds_the_same_rows);
    tcase_add_loop_test(tests, plots_keep_their_script_and_data, 0, 4);
    tcase_add_test(tests, without_gnuplot_the_numbers_still_come);
    tcase_add_test(tests, a_frame_is_saved_as_sigmf);
}
