/* The fidelity miesm, held against symbol, which decodes. */
#include "phy/links.h"

/* Each SNR loses from 1 % to 10 % of the packets. */
static const struct {
    ssk_scheme scheme;
    ssk_code code;
    ssk_code_rate rate;
    ssk_estimator estimator;
    size_t size;
    size_t pilots;
    size_t block_symbols;
    size_t bytes;
    double snr_db;
    double doppler;
    double rho;    /* At both ends. */
    double sir_db; /* 0 for no interferer. */
    double offset;
} links[] = {
#define CONV(rate) SSK_CODE_CONV, SSK_CODE_RATE_##rate
#define LDPC(rate) SSK_CODE_LDPC, SSK_CODE_RATE_##rate
#define LS SSK_ESTIMATOR_LS
    {SSK_SCHEME_SSK, CONV(1_2), LS, 4, 1, 32, 128, 7.5, 0, 0, 0, 0},
    {SSK_SCHEME_SSK, LDPC(3_4), LS, 16, 1, 64, 128, 12, 0, 0, 0, 0},
    {SSK_SCHEME_TOSD, LDPC(1_2), LS, 4, 3, 32, 128, 1.9, 0, 0, 0, 0},
    {SSK_SCHEME_QAM, CONV(5_6), LS, 16, 2, 256, 128, 18, 0, 0, 0, 0},
    {SSK_SCHEME_ALAMOUTI, CONV(2_3), LS, 4, 1, 32, 128, 7, 0, 0, 0, 0},
    /* Correlation, and a frame of three codewords. */
    {SSK_SCHEME_SM, LDPC(2_3), LS, 4, 2, 0, 400, 15, 0, 0.6, 0, 0},
    {SSK_SCHEME_SSK, CONV(1_2), LS, 4, 2, 0, 128, 14.5, 0, 0.7, 0, 0},
    /* Doppler: the estimate ages within one segment of the channel, and over many. */
    {SSK_SCHEME_QAM, LDPC(5_6), LS, 256, 16, 0, 400, 31, 2e-5, 0, 0, 0},
    {SSK_SCHEME_SSK, CONV(1_2), LS, 4, 3, 256, 128, 8, 3e-4, 0, 0, 0},
    /* Interferers: on the whole frame, with other blocks, and a strong one on its last 4 % alone.
     */
    {SSK_SCHEME_QAM, LDPC(1_2), LS, 4, 4, 0, 128, 8, 0, 0, 10, 0.5},
    {SSK_SCHEME_SSK, CONV(1_2), LS, 4, 3, 256, 128, 6.5, 0, 0, 5, 800.5},
    {SSK_SCHEME_QAM, LDPC(2_3), LS, 4, 4, 0, 160, 10, 0, 0, -10, 930.5},
    {SSK_SCHEME_QAM, CONV(2_3), LS, 4, 4, 0, 160, 12, 0, 0, -7, 930.5},
    /* All three at once. */
    {SSK_SCHEME_ALAMOUTI, LDPC(1_2), LS, 4, 4, 64, 128, 5, 2e-4, 0.5, 8, 100.3},
    /* An estimator that sees all pilots first, and one that needs y at every place. */
    {SSK_SCHEME_SSK, LDPC(1_2), SSK_ESTIMATOR_LMMSE, 4, 1, 64, 64, 5, 3e-4, 0, 0, 0},
    {SSK_SCHEME_SSK, CONV(3_4), SSK_ESTIMATOR_DATA_AIDED, 4, 1, 0, 64, 10, 0, 0, 0, 0},
};

static ssk_measure_config link_at(int index, uint64_t packets)
{
    ssk_format format = format_of(links[index].scheme, links[index].size, links[index].pilots);
    format.code = links[index].code;
    format.code_rate = links[index].rate;
    format.block_symbols = links[index].block_symbols;
    ssk_measure_config config =
        link_of(format, 2, links[index].snr_db, links[index].bytes, packets);
    config.link.estimator = links[index].estimator;
    config.link.fading.rho_tx = config.link.fading.rho_rx = links[index].rho;
    config.motion =
        (ssk_motion){.continuous = links[index].doppler > 0, .doppler = links[index].doppler};
    config.has_interferer = links[index].sir_db != 0;
    config.sir_db = links[index].sir_db;
    config.interferer_offset = links[index].offset;
    return config;
}

/* The wanted signal alone changes its level. Both fidelities meet the same channels. */
static ssk_measurement miesm_beside(ssk_measure_config config, double gain_db)
{
    config.snr_db += gain_db;
    config.sir_db += gain_db;
    return measure(config, SSK_FIDELITY_MIESM);
}

START_TEST(it_is_within_0_6_db_of_symbol)
{
    const ssk_measure_config config = link_at(_i, 6000);
    const double per = measure(config, SSK_FIDELITY_SYMBOL).per.value;
    const ssk_measurement above = miesm_beside(config, 0.6);
    ck_that(per > 0.01 && per < 0.1);
    ck_that(miesm_beside(config, -0.6).per.value > per);
    ck_that(above.per.value < per && isnan(above.ber.value));
}
END_TEST

START_TEST(threads_and_kernels_change_no_count)
{
    ssk_measure_config config = link_at(_i, 200);
    config.snr_db -= 2;
    const ssk_measurement first = measure(config, SSK_FIDELITY_MIESM);
    config.jobs = 2;
    for (int simd = 0; ssk_simd_names[simd] && ssk_simd_available(simd); simd++) {
        setenv("SSK_SIMD", ssk_simd_names[simd], 1);
        const ssk_measurement again = measure(config, SSK_FIDELITY_MIESM);
        ck_that(first.packet_errors > 0 && again.packet_errors == first.packet_errors);
    }
}
END_TEST

START_TEST(without_a_code_it_is_block)
{
    const ssk_measure_config config = link_of(format_of(SSK_SCHEME_SSK, 4, 2), 2, 15, 32, 2000);
    const ssk_measurement block = measure(config, SSK_FIDELITY_BLOCK);
    const ssk_measurement miesm = measure(config, SSK_FIDELITY_MIESM);
    ck_that(block.bit_errors > 0 && miesm.bit_errors == block.bit_errors &&
            miesm.ber.value == block.ber.value);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, it_is_within_0_6_db_of_symbol, SSK_COUNT(links), 5);
    tcase_add_loop_test(tests, threads_and_kernels_change_no_count, 0, SSK_COUNT(links));
    tcase_add_test(tests, without_a_code_it_is_block);
}
