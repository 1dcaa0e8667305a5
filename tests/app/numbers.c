/* Numbers and names as people are shown them. */
#include "app/runs.h"

#include <ssk/campaign/column_words.h>
#include <ssk/campaign/rounding.h>

static const struct {
    double value;
    double half_width;
    const char *unit;
    const char *text;
} estimates[] = {
    {402534, 5426, "b/s", "402.5 \u00b1 5.4 kb/s"},
    {0.00117, 6.1e-5, "", "0.001170 \u00b1 0.000061"},
    {0, 3.7e-5, "", "0 \u00b1 3.7e-05"},
    {0.002149, 9.8e-05, "s", "2.15 \u00b1 0.10 ms"},
    {0.9783, 0.0041, "%", "97.83 \u00b1 0.41 %"},
    {3.52e-4, 1.24e-4, "J", "350 \u00b1 120 \u00b5J"},
    {-0.00001, 0.02, "%", "0.0 \u00b1 2.0 %"},
    {1, 0, "%", "100 %"},
    {1 - 1e-16, 1e-16, "%", "100 %"},
    {0.99999496, 3.1e-6, "%", "99.99950 \u00b1 0.00031 %"},
    {0.9999622, NAN, "%", "99.9962 %"},
    {0.9999622, NAN, "", "0.999962"},
    {0.05848, 1e-17, "%", "5.848 %"},
    {1234567, NAN, "b/s", "1.235 Mb/s"},
    {0, 0, "b/s", "0 b/s"},
    {7200, 31, "s", "7200 \u00b1 31 s"},
    {2.47e-9, 3.1e-10, "", "2.47e-09 \u00b1 3.1e-10"},
    {123456789, NAN, "", "123456789"},
};

START_TEST(a_value_is_rounded_to_its_interval)
{
    char text[ROUNDED_SIZE];
    const shown_unit unit = unit_for(estimates[_i].unit, estimates[_i].value);
    ck_assert_str_eq(rounded_estimate(estimates[_i].value, estimates[_i].half_width, &unit, text),
                     estimates[_i].text);
}
END_TEST

START_TEST(a_share_looks_whole_or_empty_only_if_it_is)
{
    const double shares[] = {0, 3.2e-4, 0.1234, 0.99968, 1};
    const char *const texts[] = {"0.0 %", "0.03 %", "12.3 %", "99.97 %", "100.0 %"};
    for (size_t i = 0; i < SSK_COUNT(shares); i++) {
        char text[ROUNDED_SIZE];
        ck_assert_str_eq(rounded_share(shares[i], text), texts[i]);
    }
}
END_TEST

static const struct {
    double value;
    double below;
    double above;
    const char *unit;
    const char *text;
} intervals[] = {
    {0.992, 0.021, 0.007, "%", "99.2 (97.1 to 99.9) %"},
    {1, 0.0074, 0, "%", "100 (99.26 to 100) %"},
    {0, 0, 0.0074, "%", "0 (0 to 0.74) %"},
    {0.99997, 0.06, 0.00002, "%", "99.997 (94.0 to 100.0) %"},
    {0.061, 0.061, 0.088, "s", "61 (0 to 149) ms"},
    {402500, 4400, 5400, "b/s", "402.5 \u00b1 5.4 kb/s"},
    {402500, NAN, NAN, "b/s", "402.5 kb/s"},
};

START_TEST(an_uneven_interval_shows_both_ends)
{
    char text[ROUNDED_SIZE];
    const shown_unit unit = unit_for(intervals[_i].unit, intervals[_i].value);
    rounded_interval(intervals[_i].value, intervals[_i].below, intervals[_i].above, &unit, text);
    ck_assert_str_eq(text, intervals[_i].text);
}
END_TEST

static const char *const names[][2] = {
    {"delay_mean_s", "mean delay"},
    {"goodput_bps_diff", "goodput difference"},
    {"channel.path_loss.snr", "SNR"},
    {"radio.lock_snr", "lock threshold"},
    {"radio.code_rate", "code rate"},
    {"nodes.sensor.layout.radius", "sensor radius"},
    {"nodes.sink.radio.nr", "sink Rx antennas"},
    {"flows.1.rate", "flow 1 packet rate"},
};

START_TEST(a_key_gets_words)
{
    char words[WORDS_SIZE];
    ck_assert_str_eq(column_words(names[_i][0], words), names[_i][1]);
}
END_TEST

START_TEST(the_usual_table_is_one_piece_of_80_columns)
{
    write_file("s.yaml",
               "duration: 1s\nreplications: 3\nsweep: {radio.tx_power: [-3, 0, 3]}\n" STAR);
    const char *shown = shell_ok("ssksim run s.yaml | tee table");
    ck_contains(shown, "-3 dBm");
    ck_contains(shown, " Mb/s ");
    ck_assert_str_eq(shell_ok("wc -l < table; LC_ALL=C.UTF-8 grep -cE '^.{81}|_' table || true"),
                     "4\n0\n");
}
END_TEST

/* Of 100 packets at -10 dB all are lost, and the interval then starts at 0.025^(1/100) = 0.964. */
START_TEST(a_wide_table_of_links_folds_its_intervals)
{
    const char *shown =
        shell_ok("ssksim link --nr 1,2 --pilots 1,perfect --snr -10,10 --packets 100 "
                 "--scheme ssk,tosd | tee table");
    ck_contains(shown, "1.000\u00b10.036");
    ck_assert_str_eq(shell_ok("grep -c PER table; grep -c 'PER.*BER' table"), "1\n1\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_value_is_rounded_to_its_interval, 0, SSK_COUNT(estimates));
    tcase_add_test(tests, a_share_looks_whole_or_empty_only_if_it_is);
    tcase_add_loop_test(tests, an_uneven_interval_shows_both_ends, 0, SSK_COUNT(intervals));
    tcase_add_loop_test(tests, a_key_gets_words, 0, SSK_COUNT(names));
    tcase_add_test(tests, a_wide_table_of_links_folds_its_intervals);
    tcase_add_test(tests, the_usual_table_is_one_piece_of_80_columns);
}
