/* Error rates of coded links: against an independent simulation, and one fidelity against another.
 */
#include "phy/links.h"

#include "code/code.h"

#include <ssk/phy/format_queries.h>

static ssk_format coded(ssk_format format, ssk_code code, ssk_code_rate rate)
{
    format.code = code;
    format.code_rate = rate;
    return format;
}

static void expect_reference(const table *rows, size_t row, const char *rate, ssk_interval measured)
{
    const double expected = table_number(rows, row, rate);
    const double error = table_number(rows, row, text_of("%s_stderr", rate));
    ck_near(measured.value, expected, 4 * hypot(error, error_of(measured)) + 0.05 * expected);
}

START_TEST(coded_links_match_the_reference)
{
    const table rows = REFERENCE("coded.csv");
    const size_t row = (size_t)_i / 3;
    const ssk_fidelity fidelity = SSK_FIDELITY_BLOCK + _i % 3;
    ck_that(rows.rows == 5);
    const ssk_scheme scheme = index_of(ssk_scheme_names, table_text(&rows, row, "scheme"));
    const double size =
        table_number(&rows, row, ssk_scheme_reads(scheme, SSK_PARAMETER_ORDER) ? "order" : "nt");
    ssk_format format = coded(format_of(scheme, (size_t)size, pilots_in(&rows, row)),
                              index_of(ssk_code_names, table_text(&rows, row, "code")),
                              index_of(ssk_code_rate_names, table_text(&rows, row, "code_rate")));
    format.block_symbols = (size_t)table_number(&rows, row, "block_symbols");
    const ssk_measure_config config =
        link_of(format, (size_t)table_number(&rows, row, "nr"), table_number(&rows, row, "snr"),
                (size_t)table_number(&rows, row, "bytes"),
                fidelity == SSK_FIDELITY_WAVEFORM ? 8000 : 20000);
    const ssk_measurement result = measure(config, fidelity);
    expect_reference(&rows, row, "per", result.per);
    expect_reference(&rows, row, "ber", result.ber);
}
END_TEST

/* The weak rate 5/6 and short frames make losses depend on the few wrong words, and on the noise of
 * the right ones. In the cases without fading, the first pass thins. */
static const struct {
    ssk_scheme scheme;
    ssk_code code;
    size_t size;
    size_t pilots;
    size_t block_symbols;
    size_t bytes;
    double snr_db;
    ssk_fading_model fading;
    double doppler;
    double sir_db; /* 0 for no interferer. */
    double offset;
    uint64_t packets;
} hard_cases[] = {
    {SSK_SCHEME_QAM, SSK_CODE_CONV, 2, 0, 0, 1, -3, SSK_FADING_NONE, 0, 0, 0, 100000},
    {SSK_SCHEME_QAM, SSK_CODE_CONV, 2, 0, 0, 32, 0.7, SSK_FADING_NONE, 0, 0, 0, 80000},
    {SSK_SCHEME_QAM, SSK_CODE_CONV, 4, 4, 0, 32, 5.5, SSK_FADING_NONE, 0, 11, 40.3, 60000},
    {SSK_SCHEME_SSK, SSK_CODE_CONV, 4, 1, 8, 4, 11, SSK_FADING_RAYLEIGH, 0, 0, 0, 60000},
    {SSK_SCHEME_SSK, SSK_CODE_CONV, 2, 2, 32, 12, 14, SSK_FADING_RAYLEIGH, 0, 7, 50.5, 40000},
    {SSK_SCHEME_SSK, SSK_CODE_CONV, 4, 2, 0, 32, 13.5, SSK_FADING_RAYLEIGH, 3e-4, 0, 0, 15000},
    {SSK_SCHEME_TOSD, SSK_CODE_CONV, 4, 2, 24, 8, 8, SSK_FADING_RAYLEIGH, 1e-3, 6, -9.7, 15000},
    {SSK_SCHEME_ALAMOUTI, SSK_CODE_CONV, 16, 0, 0, 16, 10, SSK_FADING_RAYLEIGH, 2e-3, 12, 7, 15000},
    {SSK_SCHEME_QAM, SSK_CODE_LDPC, 16, 2, 64, 100, 17, SSK_FADING_RAYLEIGH, 2e-4, 14, 90.4, 10000},
    /* The interferer, not the noise, sets the soft values of the right words. */
    {SSK_SCHEME_QAM, SSK_CODE_CONV, 2, 0, 0, 1, 8, SSK_FADING_NONE, 0, -4, 0, 300000},
};

static ssk_measure_config hard_case(int index)
{
    ssk_format format =
        coded(format_of(hard_cases[index].scheme, hard_cases[index].size, hard_cases[index].pilots),
              hard_cases[index].code, SSK_CODE_RATE_5_6);
    format.block_symbols = hard_cases[index].block_symbols;
    ssk_measure_config config = link_of(format, 2, hard_cases[index].snr_db,
                                        hard_cases[index].bytes, hard_cases[index].packets);
    config.link.fading.model = hard_cases[index].fading;
    config.motion = (ssk_motion){.continuous = hard_cases[index].doppler > 0,
                                 .doppler = hard_cases[index].doppler};
    config.has_interferer = hard_cases[index].sir_db != 0;
    config.sir_db = hard_cases[index].sir_db;
    config.interferer_offset = hard_cases[index].offset;
    return config;
}

START_TEST(block_follows_the_law_of_symbol_under_interference_and_doppler)
{
    ssk_measure_config config = hard_case(_i);
    const ssk_measurement symbol = measure(config, SSK_FIDELITY_SYMBOL);
    const ssk_measurement block = measure(config, SSK_FIDELITY_BLOCK);
    ck_that(symbol.packet_errors > 500 && symbol.per.value < 0.5);
    ck_agree(block.per, symbol.per);
    ck_agree(block.ber, symbol.ber);
    /* This one sends real data, and so checks the argument for the all-zero codeword. */
    config.packets /= 5;
    const ssk_measurement waveform = measure(config, SSK_FIDELITY_WAVEFORM);
    ck_agree(waveform.per, symbol.per);
    ck_agree(waveform.ber, symbol.ber);
}
END_TEST

START_TEST(threads_and_kernels_change_no_count)
{
    ssk_measure_config config = hard_case(_i);
    config.packets = 250;
    for (ssk_fidelity fidelity = 0; ssk_fidelity_names[fidelity]; fidelity++) {
        expect_same_counts_everywhere(config, fidelity);
    }
}
END_TEST

/* BPSK without fading flips a bit with the probability erfc(sqrt(SNR)) / 2. */
START_TEST(under_abep_the_decoder_meets_a_binary_symmetric_channel)
{
    enum {
        PACKETS = 6000,
        BYTES = 40
    };
    const ssk_format format = coded(format_of(SSK_SCHEME_QAM, 2, SSK_PERFECT),
                                    _i ? SSK_CODE_LDPC : SSK_CODE_CONV, SSK_CODE_RATE_3_4);
    ssk_measure_config config = link_of(format, 1, _i ? 1.5 : 3.5, BYTES, PACKETS);
    config.link.fading.model = SSK_FADING_NONE;
    const double flip = erfc(sqrt(ssk_db_to_lin(config.snr_db))) / 2;

    const ssk_code_layout layout = ssk_code_fit(&format, BYTES);
    ssk_decoder decoder = {0};
    ssk_simd simd = SSK_SIMD_SCALAR;
    ck_ok(ssk_simd_select(&simd, &test_error));
    ck_ok(ssk_decoder_prepare(&decoder, &layout, simd, &test_error));
    ssk_soft *soft = test_keep(calloc(layout.coded_bits, sizeof *soft));
    uint8_t info[8 * BYTES];
    ssk_stream stream = ssk_stream_open((ssk_seed){2, 0}, (ssk_key){0});
    double lost = 0;
    for (int packet = 0; packet < PACKETS; packet++) {
        for (size_t bit = 0; bit < layout.coded_bits; bit++) {
            soft[bit] = ssk_stream_uniform(&stream) < flip ? -SSK_SOFT_MEAN : SSK_SOFT_MEAN;
        }
        ssk_decode_frame(&decoder, soft, info);
        lost += memchr(info, 1, sizeof info) != NULL;
    }
    ssk_decoder_free(&decoder);
    ck_that(lost > 100);
    ck_share(measure(config, SSK_FIDELITY_ABEP).per.value, lost / PACKETS, PACKETS / 2.0);
}
END_TEST

START_TEST(a_code_lengthens_the_frame_and_counts_in_eb_n0)
{
    /* 512 bits and 6 of tail, at 3/4: 172 periods of 4 coded bits, and 3 for the last two. */
    ssk_format format = coded(format_of(SSK_SCHEME_SSK, 16, 1), SSK_CODE_CONV, SSK_CODE_RATE_3_4);
    format.block_symbols = 64;
    ssk_layout layout = ssk_format_layout(&format, 64);
    ck_that(layout.coded_bits == 691 && layout.data == 173 && layout.symbols == 173 + 3 * 16);
    ck_near(ssk_level_offset_db(&format, SSK_LEVEL_EB_N0), -10 * log10(3), 1e-12);

    /* One codeword of 1296 bits at 1/2 holds 512, and sends its 648 parity bits. */
    format = coded(format, SSK_CODE_LDPC, SSK_CODE_RATE_1_2);
    layout = ssk_format_layout(&format, 64);
    ck_that(layout.coded_bits == 512 + 648 && layout.data == 290);
}
END_TEST

START_TEST(what_cannot_serve_a_code_says_so)
{
    ssk_measure_config config = link_of(format_of(SSK_SCHEME_SSK, 4, 3), 2, 40, 16, 1000);
    ssk_sampling sampling = SSK_SAMPLING_AUTO;
    config.precision = 0.1;
    ck_ok(ssk_measure_check(&config, &sampling, &test_error));
    ck_that(sampling == SSK_SAMPLING_IMPORTANCE);
    config.link.fidelity = SSK_FIDELITY_MIESM;

    config.format.code = SSK_CODE_LDPC;
    ck_ok(ssk_measure_check(&config, &sampling, &test_error));
    ck_that(sampling == SSK_SAMPLING_PLAIN);
    config.format.code_iterations = 5;
    ck_refused(ssk_measure_check(&config, &sampling, &test_error), "code_iterations");
    config.link.fidelity = SSK_FIDELITY_BLOCK;
    config.sampling = SSK_SAMPLING_IMPORTANCE;
    ck_refused(ssk_measure_check(&config, &sampling, &test_error), "no code");

    ssk_analysis *analysis = NULL;
    ck_refused(ssk_analysis_create(&config.format, 2, &config.link.fading, &analysis, &test_error),
               "before a decoder");
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, coded_links_match_the_reference, 15, 7);
    add_long_loop(tests, block_follows_the_law_of_symbol_under_interference_and_doppler,
                  SSK_COUNT(hard_cases), 6);
    tcase_add_loop_test(tests, threads_and_kernels_change_no_count, 0, SSK_COUNT(hard_cases));
    tcase_add_loop_test(tests, under_abep_the_decoder_meets_a_binary_symmetric_channel, 0, 2);
    tcase_add_test(tests, a_code_lengthens_the_frame_and_counts_in_eb_n0);
    tcase_add_test(tests, what_cannot_serve_a_code_says_so);
}
