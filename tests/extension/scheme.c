/* A scheme is one file and one line of a list. This adds both to a copy of the sources, builds the
 * program from it, and uses the scheme wherever a user would. The same copy gets the new setting
 * of setting.c. */
#include "extension/setting.h"
#include "support/test.h"

static void build_with_the_new_scheme_and_setting(void)
{
    shell_ok("mkdir source && cd '" SOURCE_DIR "' && cp -r CMakeLists.txt LICENSE README.md cmake "
             "core phy models scenarios adapters campaign app docs \"$OLDPWD/source\"");
    shell_ok("cp '" SOURCE_DIR "/tests/extension/spatial_qam.c' source/phy/src/schemes");
    write_file("line", "    LINE(SSK_SCHEME_SPATIAL_QAM, \"spatial-qam\", ssk_scheme_spatial_qam, "
                       "SSK_PARAMETER_NT | SSK_PARAMETER_ORDER, extra) \\\n");
    shell_ok("sed -i '/define SSK_SCHEME_LIST/,/The end of the list/{/The end of the list/e cat "
             "line\n}' source/phy/include/ssk/phy/format.h");
    const char *programs = add_the_setting();
    shell_ok("cmake -S source -B build -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS=-O0 "
             "-DCMAKE_CXX_FLAGS=-O0 "
             "-DSSK_PORTABLE_ONLY=ON -DSSK_BUILD_TESTS=OFF -DSSK_INSTALL=OFF -DSSK_WITH_NS3=%d "
             "-DSSK_WITH_SIMGRID=%d -DSSK_WITH_MPI=OFF && cmake --build build --target ssksim %s",
             HAS_NS3, HAS_SIMGRID, programs);
}

static const char *options_of(const table *reference, size_t row)
{
    return text_of(
        "--scheme spatial-qam --nt %s --order %s --nr %s --pilots %s --snr %s --format csv",
        table_text(reference, row, "nt"), table_text(reference, row, "order"),
        table_text(reference, row, "nr"), table_text(reference, row, "pilots"),
        table_text(reference, row, "snr"));
}

static void expect_rate(const table *reference, size_t row, const char *rate, double value,
                        double packets)
{
    const double error = table_number(reference, row, text_of("%s_stderr", rate));
    ck_near(value, table_number(reference, row, rate), 4 * error * sqrt(1 + 40000 / packets));
}

static void use_on_a_link(const table *reference, size_t row)
{
    const char *options = options_of(reference, row);
    const double abep = table_number(reference, row, "abep");
    const double bytes = table_number(reference, row, "bytes");
    const table analysis = table_parse(shell_ok(PROGRAM " abep %s", options));
    ck_near(table_number(&analysis, 0, "abep") / abep, 1, 1e-6);
    ck_that(table_is(&analysis, 0, "kind", "bound"));

    const table rates = table_parse(shell_ok(
        PROGRAM " link %s --bytes %g --block-symbols %s --packets 20000 --samples-per-symbol 2 "
                "--fidelity abep,block,symbol,waveform",
        options, bytes, table_text(reference, row, "block_symbols")));
    ck_that(rates.rows == 4);
    ck_share(table_number(&rates, 0, "ber"), abep, 20000 * 8 * bytes);
    for (size_t i = 1; i < rates.rows; i++) {
        expect_rate(reference, row, "per", table_number(&rates, i, "per"), 20000);
        expect_rate(reference, row, "ber", table_number(&rates, i, "ber"), 20000);
    }
}

/* Long blocks are thinned, and must follow the law of `symbol`. */
static void use_the_thinning(void)
{
    const table rates = table_parse(
        shell_ok(PROGRAM " link --scheme spatial-qam --nt 2 --order 4 --snr 19 --bytes 600 "
                         "--packets 10000 --fidelity block,symbol --format csv"));
    const double per = table_number(&rates, 1, "per");
    ck_that(per > 0.05);
    ck_near(table_number(&rates, 0, "per"), per, 4 * M_SQRT2 * standard_error(per, 10000));
}

/* Soft values come from the codebook. With a new channel for each symbol, they lose far fewer
 * packets than the hard decisions of abep. */
static void use_with_a_code(void)
{
    const table rates = table_parse(shell_ok(
        PROGRAM " link --scheme spatial-qam --nt 2 --order 4 --snr 6 --bytes 16 --block-symbols 1 "
                "--code conv --packets 2000 --samples-per-symbol 2 "
                "--fidelity abep,block,symbol,waveform --format csv"));
    const double per = table_number(&rates, 2, "per");
    ck_that(per > 0.01 && per < table_number(&rates, 0, "per") / 4);
    ck_share(table_number(&rates, 1, "per"), per, 2000 / 2.0);
    ck_share(table_number(&rates, 3, "per"), per, 2000 / 2.0);
}

/* The reference's first link. */
static void use_in_a_scenario(const table *reference)
{
    write_file("link.yaml", "duration: 2s\nreplications: 1\n"
                            "radio: {scheme: spatial-qam, nt: 4, order: 4, block_symbols: 64}\n"
                            "channel: {path_loss: {model: fixed, snr: 20dB}}\n"
                            "mac: {type: tdma, retries: 0, header: 0B}\n"
                            "nodes: [{name: a}, {name: b}]\n"
                            "flows: [{from: a, to: b, traffic: saturated, size: 32B}]\n");
    const shell_result run = shell(PROGRAM " run link.yaml --format csv");
    ck_that(run.status == 0 && !strstr(run.err, "radio.nt") && !strstr(run.err, "radio.order"));
    const table summary = table_parse(run.out);
    const double frames = table_number(&summary, 0, "frames");
    ck_that(frames > 10000);
    expect_rate(reference, 0, "per", table_number(&summary, 0, "frame_error_rate"), frames);
    ck_contains(shell(PROGRAM " check link.yaml --set radio.mapping=natural").err, "radio.mapping");
}

START_TEST(a_scheme_is_one_file_and_a_setting_is_one_row)
{
    build_with_the_new_scheme_and_setting();
    const table reference = REFERENCE("spatial-modulation.csv");
    ck_that(reference.rows == 3);
    for (size_t row = 0; row < reference.rows; row++) {
        use_on_a_link(&reference, row);
    }
    use_the_thinning();
    use_with_a_code();
    use_in_a_scenario(&reference);
    ck_contains(shell_ok(PROGRAM " manual keys | grep 'radio.order\\|`order`'"), "spatial-qam");
    ck_contains(shell_ok(PROGRAM " schema"), "spatial-qam");
    ck_contains(
        shell(PROGRAM " abep --scheme spatial-qam --fading nakagami --nakagami-m 2 --snr 9").err,
        "rayleigh and rician");
    ck_contains(shell(PROGRAM " link --scheme spatial-qam --nt 1024 --order 256 --snr 9").err,
                "2^18 words");
    use_the_setting();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_set_timeout(tests, 900);
    tcase_add_test(tests, a_scheme_is_one_file_and_a_setting_is_one_row);
}
