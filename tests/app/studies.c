/* compare, pilots, and the report. */
#include "app/runs.h"

START_TEST(compare_passes_block_and_flags_abep)
{
    const shell_result result =
        shell("ssksim compare " SOURCE_DIR "/scenarios/abep-misleads.yaml --format csv --out o");
    const table rows = table_parse(result.out);
    ck_that(rows.rows == 3 && table_is(&rows, 1, "verdict", "agrees") &&
            table_is(&rows, 2, "verdict", "reference"));
    ck_contains(table_text(&rows, 0, "verdict"), "differs by -99.");
    /* The true rate is 0.0857, and independent bit errors would give 0.998. */
    ck_near(table_number(&rows, 0, "frame_error_rate_diff"), 0.9985 - 0.0857,
            2 * table_number(&rows, 0, "frame_error_rate_diff_ci95"));
    /* The channels are shared, so the difference is known better than either rate. */
    ck_that(table_number(&rows, 1, "frame_error_rate_diff_ci95") <
            table_number(&rows, 1, "frame_error_rate_ci95"));
    ck_contains(result.err, "speed-up of block over waveform");
    ck_contains(read_file("o/timing.csv"), "speed_up");
}
END_TEST

START_TEST(compare_knows_when_it_cannot_tell)
{
    write_file("s.yaml", _i ? "duration: 1s\nreplications: 1\n" LOSSY_LINK
                            : "duration: 2ms\nreplications: 3\n" LOSSY_LINK);
    const table rows = csv("ssksim compare s.yaml --fidelity symbol,block --format csv");
    ck_that(table_is(&rows, 0, "fidelity", "block") &&
            table_is(&rows, 0, "verdict", "too few samples to tell"));
}
END_TEST

/* abep loses 1.7 % of these packets, and the true link 0.016 %. Both are within 5 points of 0. */
START_TEST(a_hundredfold_error_rate_never_agrees)
{
    write_file("s.yaml", "duration: 0.5s\n" LOSSY_LINK);
    const table rows =
        csv("ssksim compare s.yaml --fidelity abep,block --format csv --set radio.nt=2 "
            "--set radio.pilots=3 --set flows.0.size=1500 --set channel.path_loss.em_n0=33 "
            "--set 'sweep={seed: \"1:20\"}'");
    size_t significant = 0;
    for (size_t i = 0; i < rows.rows; i += 2) {
        if (table_number(&rows, i, "frame_error_rate_diff") >
            fmax(table_number(&rows, i, "frame_error_rate_diff_ci95"), 0.008)) {
            significant++;
            ck_that(!table_is(&rows, i, "verdict", "agrees"));
        }
    }
    ck_that(significant > 0);
}
END_TEST

START_TEST(compare_passes_block_beside_an_interferer)
{
    const table rows =
        csv("ssksim compare " SOURCE_DIR
            "/scenarios/interference.yaml --set cases=null --set duration=1s "
            "--set nodes.neighbour.position=[25,0] --set nodes.partner.position=[35,0] --fidelity "
            "block,waveform --format csv --out o");
    ck_that(table_is(&rows, 0, "verdict", "agrees"));
}
END_TEST

static size_t best_row(const table *rows)
{
    size_t best = SIZE_MAX;
    for (size_t i = 0; i < rows->rows; i++) {
        ck_that(best == SIZE_MAX || table_is(rows, i, "best", "0"));
        best = table_is(rows, i, "best", "1") ? i : best;
    }
    return best;
}

/* Here one pilot delivers far fewer packets than eight do, and most runs deliver nothing. */
START_TEST(pilots_counts_the_energy_of_runs_that_deliver_nothing)
{
    write_file("s.yaml", "duration: 5ms\nreplications: 2000\n" LOSSY_LINK);
    const table rows = csv("ssksim pilots s.yaml --objective energy --pilots 1,8 --format csv "
                           "--set channel.path_loss.em_n0=11");
    ck_that(best_row(&rows) == 1 && table_is(&rows, 0, "tied", "0"));
    ck_near(table_number(&rows, 1, "loss_airtime") + table_number(&rows, 1, "loss_estimation"),
            table_number(&rows, 1, "loss"), 1e-8);
}
END_TEST

START_TEST(a_search_keeps_each_candidates_trace)
{
    write_file("s.yaml", "duration: 20ms\nreplications: 3\ntrace: true\n" LOSSY_LINK);
    shell_ok("ssksim pilots s.yaml --out o --set channel.path_loss.em_n0=15");
    const table rows = table_read("o/timing.csv");
    for (size_t i = 0; i < rows.rows; i++) {
        const table frames =
            table_read(text_of("o/traces/%s-run1-frames.csv", table_text(&rows, i, "hash")));
        ck_near(table_number(&frames, 0, "time_s"),
                (512 + 4 * table_number(&rows, i, "radio.pilots")) * 1e-6, 1e-9);
    }
}
END_TEST

/* A frame of Np pilots lasts 4 Np + `data` symbols, and arrives with the chance 1 - PER. */
START_TEST(pilots_finds_what_airtime_and_per_predict)
{
    const int bytes = _i ? 256 : 16;
    const double data = 4 * bytes;
    write_file("s.yaml", "duration: 1.5s\n" LOSSY_LINK);
    const table link = csv("ssksim link --pilots 1:48 --em-n0 12 --bytes %d --packets "
                           "20000 --seed 9 --format csv",
                           bytes);
    const table rows = csv("ssksim pilots s.yaml --set channel.path_loss.em_n0=12 --set "
                           "flows.0.size=%d --set duration=%g --format csv",
                           bytes, _i ? 2 : 0.2);
    double goodputs[48];
    double most = 0;
    for (size_t i = 0; i < 48; i++) {
        goodputs[i] =
            (1 - table_number(&link, i, "per")) * 8e6 * bytes / (data + 4 * (double)(i + 1));
        most = fmax(most, goodputs[i]);
    }
    const size_t best = best_row(&rows);
    const size_t pilots = (size_t)table_number(&rows, best, "radio.pilots");
    const double noise = 2 * M_SQRT2 * table_number(&rows, best, "goodput_bps_ci95");
    ck_that(pilots <= 48 && most - goodputs[0] > 3 * noise && most - goodputs[47] > 0);
    ck_near(goodputs[pilots - 1], most, noise / 2);
    ck_near(table_number(&rows, best, "goodput_bps"), most, noise);
    /* The search has closed in on it from both sides, to one pilot or to an eighth. */
    for (size_t row = best - 1; row <= best; row++) {
        const double fewer = table_number(&rows, row, "radio.pilots");
        ck_that(table_number(&rows, row + 1, "radio.pilots") - fewer <= fmax(fewer / 8, 1));
    }
    ck_that(table_is(&rows, best, "tied", "1") && table_is(&rows, 0, "tied", "0"));
    const double airtime = table_number(&rows, best, "loss_airtime");
    ck_near(airtime, 4.0 * pilots / (data + 4.0 * pilots),
            2 * table_number(&rows, best, "loss_airtime_ci95"));
    ck_near(airtime + table_number(&rows, best, "loss_estimation"),
            table_number(&rows, best, "loss"), 1e-8);
}
END_TEST

START_TEST(the_best_block_is_finite_and_shrinks_with_doppler)
{
    write_file("s.yaml", "duration: 0.3s\nreplications: 3\n" LOSSY_LINK);
    const char *search = "ssksim pilots s.yaml --set channel.path_loss.em_n0=30 --set "
                         "flows.0.size=512 --pilots 1 --block-symbols auto --format csv";
    double before = 2048;
    for (int doppler = 40; doppler <= 1000; doppler *= 5) {
        const table rows = csv("%s --set channel.fading.doppler=%d", search, doppler);
        const double length = table_number(&rows, best_row(&rows), "radio.block_symbols");
        ck_that(length < before && length > 8);
        before = length;
    }
    ck_contains(shell("%s", search).err, "needs channel.fading.doppler");
}
END_TEST

/* At a fixed mean power, a frame's energy is its airtime. */
START_TEST(stronger_pilots_are_searched_at_fixed_mean_power)
{
    write_file("s.yaml", "duration: 0.5s\n" LOSSY_LINK);
    const table rows = csv(
        "ssksim pilots s.yaml --objective energy --max-pilot-ratio 3 --pilots 1,2 --format csv");
    ck_that(rows.rows == 8 && table_is(&rows, best_row(&rows), "radio.pilot_ratio", "3"));
    for (size_t i = 0; i < rows.rows; i++) {
        ck_near(table_number(&rows, i, "energy_per_bit_j") * table_number(&rows, i, "goodput_bps"),
                1e-3, 3e-6);
    }
}
END_TEST

START_TEST(text_stays_text_everywhere)
{
    write_file("s.yaml",
               "name: \"" HOSTILE "\"\nduration: 0.1s\nreplications: 2\ntrace: true\nnodes: "
               "[{name: '=1+1'}, {name: \"../" HOSTILE "\"}]\n"
               "flows: [{from: '=1+1', to: \"../" HOSTILE
               "\", rate: 99}]\nsweep: {radio.nr: [1, 2]}\n"
               "cases: [{name: '@SUM(A1)'}, {name: \"" HOSTILE "\\n\\e[31m\"}]");
    const char *printed = shell_ok("ssksim run s.yaml --out o --plot p.svg");
    const table flows = table_read("o/flows.csv");
    ck_that(table_is(&flows, 0, "from", "'=1+1") && table_is(&flows, 0, "case", "'@SUM(A1)") &&
            table_is(&flows, 0, "to", "../" HOSTILE));
    ck_that(!strchr(printed, '\033') && !file_exists("x") && !strstr(read_file("p.svg"), "<img"));
    /* The two cases have the same settings, and so share their runs in the store. */
    ck_assert_str_eq(
        shell_ok("sqlite3 o/runs.sqlite 'SELECT count(*) FROM runs'; ls o/traces | wc -l"),
        "4\n8\n");
    ck_that(!strstr(read_file("o/report.html"), "<img"));
}
END_TEST

/* Each as YAML in double quotes, and as the picture must hold it. */
static const char *const labels[][2] = {
    {"'tis Bob's ''net''", "'tis Bob's ''net''"},
    {"50% load, %s %d%%", "50% load, %s %d%%"},
    {"a\\\"b\\\\n \\\\101 end\\\\", "a\"b\\n \\101 end\\"},
    {"19\\\"123 it's `1", "19\"123 it's `1"},
    {"`touch x` @data $1 # ; x", "`touch x` @data $1 # ; x"},
    {"x_1^2 {/b c} <&> \\u00b5\\n", "x_1^2 {/b c} &lt;&amp;> \u00b5 "},
};

/* As the title, as a tick's label, and then in the key. The script draws the same again. */
START_TEST(gnuplot_shows_text_as_it_was_written)
{
    write_file("s.yaml",
               text_of("name: \"T %s\"\nduration: 5ms\ncases: [{name: \"%s\"}, {name: b}]\n" STAR,
                       labels[_i][0], labels[_i][0]));
    for (int in_key = 0; in_key < 2; in_key++) {
        shell_ok("ssksim run s.yaml --plot \"'p.svg\" %s",
                 in_key ? "--set 'sweep.radio.nr=[1, 2]'" : "");
        const char *picture = read_file("'p.svg");
        ck_contains(picture, text_of(">T %s<", labels[_i][1]));
        ck_contains(picture, text_of(">%s<", labels[_i][1]));
        ck_that(strcmp(shell_ok("rm ?p.svg; gnuplot ?p.gp; cat ?p.svg"), picture) == 0 &&
                !file_exists("x"));
    }
}
END_TEST

/* Half a character would keep a browser from showing the picture at all. */
START_TEST(long_labels_are_cut_between_characters)
{
    const char *name = "a";
    for (int i = 0; i < 40; i++) {
        name = text_of("%s%s", name, _i ? "%\u4e2d" : "\u00b5");
    }
    write_file("s.yaml", text_of("duration: 5ms\ncases: [{name: %s}, {name: b}]\n" STAR, name));
    shell_ok("ssksim run s.yaml --plot a.svg && ssksim run s.yaml --plot b.svg --set "
             "'sweep.radio.nr=[1, 2]'");
    shell_ok("iconv -f UTF-8 -t UTF-16 a.svg b.svg b.gp out/s/report.html > /dev/null");
    ck_contains(read_file("a.svg"), "\u2026");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_hundredfold_error_rate_never_agrees);
    tcase_add_test(tests, pilots_counts_the_energy_of_runs_that_deliver_nothing);
    tcase_add_test(tests, a_search_keeps_each_candidates_trace);
    tcase_add_test(tests, compare_passes_block_and_flags_abep);
    tcase_add_loop_test(tests, compare_knows_when_it_cannot_tell, 0, 2);
    tcase_add_test(tests, compare_passes_block_beside_an_interferer);
    add_long_loop(tests, pilots_finds_what_airtime_and_per_predict, 2, 2);
    tcase_add_test(tests, the_best_block_is_finite_and_shrinks_with_doppler);
    tcase_add_test(tests, stronger_pilots_are_searched_at_fixed_mean_power);
    tcase_add_test(tests, text_stays_text_everywhere);
    tcase_add_loop_test(tests, gnuplot_shows_text_as_it_was_written, 0, SSK_COUNT(labels));
    tcase_add_loop_test(tests, long_labels_are_cut_between_characters, 0, 2);
}
