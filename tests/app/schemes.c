/* The spatial-modulation family, users' codebooks and the receivers, as a user meets them. */
#include "app/runs.h"

#include <string.h>

/* A row's cells as options, but for empty ones, those that `left_out` names, and those whose column
 * is not in the header. */
static const char *options_of(const table *rows, size_t row, const char *header,
                              const char *left_out)
{
    static const char *const columns[] = {
        "scheme",           "nt",     "active", "order",         "constellation", "nr",
        "pilots",           "snr",    "bytes",  "block_symbols", "estimator",     "doppler",
        "frequency_offset", "fading", "rice_k", "rho_tx",        "rho_rx",        "departure_angle",
        "arrival_angle"};
    const char *options = "";
    for (size_t i = 0; i < SSK_COUNT(columns); i++) {
        if (!strstr(header, text_of(",%s,", columns[i])) ||
            strstr(left_out, text_of(",%s,", columns[i])) || table_is(rows, row, columns[i], "")) {
            continue;
        }
        char *name = text_of("%s", columns[i]);
        for (char *at = strchr(name, '_'); at; at = strchr(at, '_')) {
            *at = '-';
        }
        options = text_of("%s --%s %s", options, name, table_text(rows, row, columns[i]));
    }
    return options;
}

static const char *path_of(const char *name)
{
    return text_of(SOURCE_DIR "/tests/reference/%s", name);
}

static const char *reference_options(const char *name, size_t row, const char *left_out)
{
    const table rows = table_read(path_of(name));
    return options_of(&rows, row, text_of(",%s", read_file(path_of(name))), left_out);
}

static void expect_rate(const table *reference, size_t row, const table *measured, size_t at,
                        const char *rate)
{
    const double value = table_number(measured, at, rate);
    const double error = (value - table_number(measured, at, text_of("%s_low", rate))) / 1.96;
    ck_near(value, table_number(reference, row, rate),
            4 * hypot(error, table_number(reference, row, text_of("%s_stderr", rate))));
}

START_TEST(links_match_the_references_at_three_fidelities)
{
    const char *name = _i < 8 ? "receivers.csv" : "schemes.csv";
    const size_t row = (size_t)_i % 8;
    const table reference = table_read(path_of(name));
    const table measured =
        csv("ssksim link %s --fidelity block,symbol,waveform --packets 20000 --format csv",
            reference_options(name, row, ""));
    ck_that(reference.rows == 8 && measured.rows == 3);
    for (size_t at = 0; at < measured.rows; at++) {
        expect_rate(&reference, row, &measured, at, "per");
        expect_rate(&reference, row, &measured, at, "ber");
    }
}
END_TEST

START_TEST(union_bounds_match_the_references)
{
    const char *name = _i ? "codebook-abep.csv" : "schemes.csv";
    const table reference = table_read(path_of(name));
    ck_that(reference.rows == (_i ? 15 : 8));
    for (size_t row = 0; row < reference.rows; row++) {
        const char *options = reference_options(name, row, ",bytes,block_symbols,");
        const table bound = csv("ssksim abep %s --format csv", options);
        const double expected = table_number(&reference, row, "abep");
        ck_near(table_number(&bound, 0, "abep"), expected, 1e-6 * expected);
        const table required =
            csv("ssksim required %s --target %.9g --format csv",
                reference_options(name, row, ",bytes,block_symbols,snr,"), expected);
        ck_near(table_number(&required, 0, "snr_db"), table_number(&reference, row, "snr"), 1e-3);
    }
}
END_TEST

/* SM with two antennas and 4-QAM, at a scale of its own. */
#define SPELLED_SM "-3-3j,0\n-3+3j,0\n3-3j,0\n3+3j,0\n0,-3-3j\n0,-3+3j\n0,3-3j\n0,3+3j\n"

#define SAME_LINK "ssksim link --packets 3000 --bytes 12 --sir 15 --format csv"

/* Two detectors round differently, so a word that lies on a boundary may fall to either side. The
 * other's count is then that of an SNR which differs by as little. */
static bool differs_by_a_tie(const char *options, const table *rows, size_t row, double bit_errors)
{
    const table beside = csv(SAME_LINK " %s --snr 11.9999,12.0001 --fidelity %s --code %s", options,
                             table_text(rows, row, "fidelity"), table_text(rows, row, "code"));
    return table_number(&beside, 0, "bit_errors") == bit_errors ||
           table_number(&beside, 1, "bit_errors") == bit_errors;
}

static void expect_same_results(const char *one, const char *other)
{
    const char *all = "--snr 12 --fidelity abep,block,symbol,waveform --code none,conv";
    const table first = csv(SAME_LINK " %s %s", all, one);
    const table second = csv(SAME_LINK " %s %s", all, other);
    ck_that(first.rows == 8 && second.rows == 8);
    for (size_t row = 0; row < first.rows; row++) {
        const double bit_errors = table_number(&second, row, "bit_errors");
        ck_that(table_number(&first, row, "bit_errors") == bit_errors ||
                differs_by_a_tie(one, &first, row, bit_errors));
    }
    ck_that(table_number(&first, 1, "bit_errors") > 1000);
}

START_TEST(the_same_words_by_another_name_give_the_same_errors)
{
    write_file("sm.csv", SPELLED_SM);
    expect_same_results("--scheme codebook --codebook sm.csv --nt 2", "--scheme sm --nt 2");
    expect_same_results("--scheme gsm --active 1 --nt 2", "--scheme sm --nt 2");
    expect_same_results("--scheme gsm --active 2 --nt 2", "--scheme vblast --nt 2");
    expect_same_results("--scheme gssk --active 1 --nt 8", "--scheme ssk --nt 8");
}
END_TEST

START_TEST(what_makes_no_codebook_is_refused_by_its_cause)
{
    static const char *const cases[][2] = {
        {"--scheme codebook", "needs a codebook"},
        {"--codebook '[[1],[2]]'", "--codebook needs --scheme codebook"},
        {"--scheme codebook --codebook '[[1,0],[0,1],[1,1]]'", "has 3 rows"},
        {"--scheme codebook --codebook '[[1,0],[0,1],[1,1],[-0,1]]'",
         "rows 2 and 4 of the codebook are equal"},
        {"--scheme codebook --codebook '[[1,0],[0,1]]' --nt 4",
         "nt is 4, but the codebook has 2 columns"},
        {"--scheme qsm --order 2", "a point on an axis"},
        {"--scheme qsm --constellation psk --order 8", "a point on an axis"},
        {"--scheme sm --nt 5", "nt must be a power of two"},
        {"--scheme gssk --nt 3 --active 3", "make active less than nt"},
        {"--scheme gsm --nt 3 --active 4", "active must be from 1 to 3"},
        {"--scheme vblast --nt 1000 --order 256", "2^8000 words"},
        {"--scheme gssk --nt 1024 --active 64", "at most 2^16 = 65536"},
        {"--scheme vblast --nt 7", "the union bound takes at most 8192"},
        {"--scheme sm --fading nakagami --nakagami-m 2", "`ssksim link`"},
        {"--estimator data-aided", "`ssksim link`"},
        {"--frequency-offset 100Hz", "`ssksim link`"},
        {"--pilots none", "none only for tosd"},
    };
    for (size_t i = 0; i < SSK_COUNT(cases); i++) {
        const shell_result run = shell("ssksim abep --snr 10 %s", cases[i][0]);
        ck_that(run.status == 2);
        ck_contains(run.err, cases[i][1]);
    }
}
END_TEST

#define ONE_LINK(snr, size)                                                                        \
    "mac: {type: tdma, retries: 0, header: 0B}\n"                                                  \
    "nodes: [{name: a}, {name: b}]\n"                                                              \
    "flows: [{from: a, to: b, traffic: saturated, size: " size "}]\n"                              \
    "channel: {path_loss: {model: fixed, snr: " snr "}, fading: {doppler: none}}\n"

static void expect_frame_error_rate(const table *summary, size_t at, const char *name, size_t row)
{
    const table reference = table_read(path_of(name));
    const double per = table_number(&reference, row, "per");
    ck_near(table_number(summary, at, "frame_error_rate"), per,
            4 * hypot(standard_error(per, table_number(summary, at, "frames")),
                      table_number(&reference, row, "per_stderr")));
}

START_TEST(scenarios_give_the_references)
{
    write_file("aided.yaml",
               "duration: 3s\nradio: {nt: 16, pilots: 1, estimator: data-aided}\n" ONE_LINK(
                   "20dB", "128B"));
    const shell_result compared = shell("ssksim compare aided.yaml --format csv");
    ck_contains(compared.err, "abep is left out");
    const table aided = table_parse(compared.out);
    ck_that(compared.status == 0 && aided.rows == 2 && table_is(&aided, 0, "fidelity", "block"));
    expect_frame_error_rate(&aided, 0, "receivers.csv", 5);

    write_file(
        "offset.yaml",
        "duration: 3s\nradio: {pilots: 2, block_symbols: 128, frequency_offset: 500Hz}\n" ONE_LINK(
            "22dB", "32B"));
    const table offset = csv("ssksim run offset.yaml --format csv");
    expect_frame_error_rate(&offset, 0, "receivers.csv", 4);

    write_file(
        "gssk.yaml",
        "duration: 3s\nradio: {scheme: gssk, nt: 5, pilots: 2, block_symbols: 64}\n" ONE_LINK(
            "24dB", "24B"));
    const table gssk = csv("ssksim run gssk.yaml --format csv");
    expect_frame_error_rate(&gssk, 0, "schemes.csv", 3);
}
END_TEST

START_TEST(a_pilot_study_takes_a_codebook_file)
{
    write_file("sm.csv", SPELLED_SM);
    write_file(
        "own.yaml",
        "duration: 200ms\nradio: {scheme: codebook, codebook: sm.csv, estimator: lmmse}\n" ONE_LINK(
            "16dB", "64B"));
    write_file(
        "sm.yaml",
        "duration: 200ms\nradio: {scheme: sm, nt: 2, estimator: lmmse}\n" ONE_LINK("16dB", "64B"));
    const table own = csv("ssksim pilots own.yaml --pilots 1,4 --format csv");
    const table sm = csv("ssksim pilots sm.yaml --pilots 1,4 --format csv");
    ck_that(own.rows == sm.rows && own.rows >= 2);
    for (size_t row = 0; row < own.rows; row++) {
        ck_that(table_number(&own, row, "goodput_bps") == table_number(&sm, row, "goodput_bps"));
    }
    const shell_result narrow = shell("ssksim check own.yaml --set radio.nt=4");
    ck_contains(narrow.err, "radio.nt: nt is 4, but the codebook has 2 columns");
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, links_match_the_references_at_three_fidelities, 16, 6);
    tcase_add_loop_test(tests, union_bounds_match_the_references, 0, 2);
    tcase_add_test(tests, the_same_words_by_another_name_give_the_same_errors);
    tcase_add_test(tests, what_makes_no_codebook_is_refused_by_its_cause);
    tcase_add_test(tests, scenarios_give_the_references);
    tcase_add_test(tests, a_pilot_study_takes_a_codebook_file);
}
