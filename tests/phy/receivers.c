/* The receivers beyond least squares: one law at every fidelity, and their analyses. */
#include "phy/links.h"

#define LS SSK_ESTIMATOR_LS
#define LMMSE SSK_ESTIMATOR_LMMSE
#define DATA_AIDED SSK_ESTIMATOR_DATA_AIDED

static const struct {
    ssk_scheme scheme;
    ssk_estimator estimator;
    size_t size;
    size_t pilots;
    size_t block_symbols;
    size_t bytes;
    double snr_db;
    double doppler;
    double offset;
    double sir_db; /* 0 for no interferer. */
    ssk_code code;
    float rice_k;
} cases[] = {
    /* Slow enough for `block` to thin under a moving estimate, or a turning channel. */
    {SSK_SCHEME_SSK, LMMSE, 4, 2, 256, 128, 18, 3e-5, 0, 0, SSK_CODE_NONE, 0},
    {SSK_SCHEME_QAM, LMMSE, 4, 1, 256, 128, 14, 2e-5, 3e-5, 0, SSK_CODE_NONE, 0},
    {SSK_SCHEME_QAM, LS, 4, 2, 256, 128, 15, 0, 1e-4, 0, SSK_CODE_NONE, 0},
    {SSK_SCHEME_ALAMOUTI, LMMSE, 16, 1, 18, 16, 19, 2e-3, 0, 20, SSK_CODE_NONE, 3},
    {SSK_SCHEME_SM, LMMSE, 4, 1, 16, 16, 12, 1e-3, 0, 12, SSK_CODE_CONV, 0},
    {SSK_SCHEME_GSM, DATA_AIDED, 4, 1, 24, 24, 24, 1e-4, 2e-4, 25, SSK_CODE_NONE, 0},
    {SSK_SCHEME_ALAMOUTI, DATA_AIDED, 4, 1, 32, 16, 3, 0, 0, 0, SSK_CODE_CONV, 0},
    {SSK_SCHEME_TOSD, DATA_AIDED, 4, 1, 64, 27, 2, 0, 0, 9, SSK_CODE_LDPC, 0},
    {SSK_SCHEME_TOSD, LS, 4, SSK_NO_PILOTS, 32, 16, 7, 1e-3, 1e-3, 10, SSK_CODE_CONV, 0},
    {SSK_SCHEME_QSM, LS, 4, SSK_PERFECT, 32, 12, 20, 0, 5e-3, 0, SSK_CODE_NONE, 0},
    /* Long enough for `block` to thin a codebook that has no accelerators. */
    {SSK_SCHEME_GSSK, LS, 5, 4, 512, 192, 22, 0, 0, 30, SSK_CODE_NONE, 0},
    {SSK_SCHEME_VBLAST, LMMSE, 2, 2, 512, 128, 15, 0, 0, 0, SSK_CODE_NONE, 0},
};

static ssk_measure_config case_at(int index, uint64_t packets)
{
    ssk_format format = format_of(cases[index].scheme, cases[index].size, cases[index].pilots);
    format.block_symbols = cases[index].block_symbols;
    format.code = cases[index].code;
    format.pilot_sequence = index % 2 ? SSK_PILOTS_RANDOM : SSK_PILOTS_SHARED;
    ssk_measure_config config =
        link_of(format, 2, cases[index].snr_db, cases[index].bytes, packets);
    config.link.estimator = cases[index].estimator;
    config.link.frequency_offset = cases[index].offset;
    config.motion =
        (ssk_motion){.continuous = cases[index].doppler > 0, .doppler = cases[index].doppler};
    config.has_interferer = cases[index].sir_db != 0;
    config.sir_db = cases[index].sir_db;
    config.interferer_offset = 5.3;
    if (cases[index].rice_k > 0) {
        config.link.fading.model = SSK_FADING_RICIAN;
        config.link.fading.rice_k = cases[index].rice_k;
        config.link.fading.rho_rx = 0.5;
    }
    return config;
}

START_TEST(the_fidelities_follow_one_law)
{
    const ssk_measure_config config = case_at(_i, 12000);
    const ssk_measurement symbol = measure(config, SSK_FIDELITY_SYMBOL);
    ck_that(symbol.per.value > 0.02 && symbol.per.value < 0.7);
    for (int i = 0; i < 2; i++) {
        const ssk_measurement other =
            measure(config, i ? SSK_FIDELITY_WAVEFORM : SSK_FIDELITY_BLOCK);
        ck_agree(other.per, symbol.per);
        ck_agree(other.ber, symbol.ber);
    }
}
END_TEST

START_TEST(threads_and_kernels_change_no_count)
{
    for (ssk_fidelity fidelity = SSK_FIDELITY_BLOCK; fidelity <= SSK_FIDELITY_WAVEFORM;
         fidelity++) {
        expect_same_counts_everywhere(case_at(_i, 120), fidelity);
    }
}
END_TEST

static ssk_abep analyse(const ssk_measure_config *config)
{
    ssk_analysis *analysis = NULL;
    ssk_abep abep = {0};
    ck_ok(ssk_analysis_create_for_link(&config->format, &config->link, &analysis, &test_error));
    ck_ok(ssk_analysis_abep(analysis, config->snr_db, &abep, &test_error));
    ssk_analysis_destroy(analysis);
    return abep;
}

/* Square-law combining of two orthogonal signals in Rayleigh fading, with p = 1 / (2 + SNR):
 * p^L times the sum over k < L of (L - 1 + k choose k) (1 - p)^k (Proakis and Salehi, 13.4). */
START_TEST(without_pilots_the_abep_is_that_of_square_law_combining)
{
    const size_t nr = (size_t)_i;
    for (int snr_db = 0; snr_db <= 60; snr_db += 20) {
        const double p = 1 / (2 + ssk_db_to_lin(snr_db));
        double sum = 0;
        double term = pow(p, (double)nr);
        for (size_t k = 0; k < nr; k++) {
            sum += term;
            term *= (1 - p) * (double)(nr + k) / (double)(k + 1);
        }
        const ssk_abep two =
            abep_of(format_of(SSK_SCHEME_TOSD, 2, SSK_NO_PILOTS), nr, NULL, snr_db);
        const ssk_abep eight =
            abep_of(format_of(SSK_SCHEME_TOSD, 8, SSK_NO_PILOTS), nr, NULL, snr_db);
        ck_near(two.value, sum, 1e-9 * sum);
        ck_near(eight.value, fmin(4 * sum, 0.5), 1e-9 * sum);
        ck_that(two.exact && !eight.exact);
    }
}
END_TEST

START_TEST(an_exact_analysis_meets_the_simulation)
{
    static const ssk_format formats[] = {
        {.scheme = SSK_SCHEME_QAM, .order = 16, .pilots = 1},
        {.scheme = SSK_SCHEME_ALAMOUTI, .order = 16, .pilots = 1},
        {.scheme = SSK_SCHEME_TOSD, .nt = 2, .pilots = 1},
        {.scheme = SSK_SCHEME_SSK, .nt = 2, .pilots = 1},
        {.scheme = SSK_SCHEME_TOSD, .nt = 2, .pilots = 1},
        {.scheme = SSK_SCHEME_TOSD, .nt = 2, .pilots = SSK_NO_PILOTS}};
    ssk_measure_config config = link_of(formats[_i], 2, 5, 1, 300000);
    config.format.pilot_ratio = 0.5;
    config.link.estimator = LMMSE;
    if (_i >= 3) {
        config.link.fading.model = SSK_FADING_RICIAN;
        config.link.fading.rice_k = 2;
        config.link.fading.departure_deg = 25;
        config.link.fading.rho_tx = config.link.fading.rho_rx = 0.6;
    }
    const ssk_abep abep = analyse(&config);
    const ssk_measurement result = measure(config, SSK_FIDELITY_SYMBOL);
    ck_that(abep.exact);
    ck_near(result.ber.value, abep.value, 4 * error_of(result.ber));
}
END_TEST

/* A correlation too small to matter leads from the closed form to the filter's matrices. */
START_TEST(both_ways_to_analyse_lmmse_agree)
{
    ssk_measure_config config =
        link_of(format_of(_i ? SSK_SCHEME_TOSD : SSK_SCHEME_SSK, 4, 1), 3, 0, 1, 1);
    config.link.estimator = LMMSE;
    for (int snr_db = 5; snr_db < 100; snr_db += 30) {
        config.snr_db = snr_db;
        config.link.fading.rho_tx = 0;
        const double closed_form = analyse(&config).value;
        config.link.fading.rho_tx = 1e-10;
        ck_near(analyse(&config).value, closed_form, 1e-7 * closed_form);
    }
}
END_TEST

START_TEST(what_cannot_be_done_is_refused)
{
    ssk_measure_config config = link_of(format_of(SSK_SCHEME_SSK, 4, 2), 2, 10, 4, 10);
    ssk_analysis *analysis = NULL;
    ssk_sampling sampling = SSK_SAMPLING_AUTO;
    config.link.estimator = DATA_AIDED;
    ck_refused(ssk_analysis_create_for_link(&config.format, &config.link, &analysis, &test_error),
               "no analysis for the estimator data-aided; simulate it with `ssksim link`");
    config.link.estimator = LMMSE;
    config.link.fading.model = SSK_FADING_NAKAGAMI;
    config.link.fading.nakagami_m = 2;
    ck_refused(ssk_analysis_create_for_link(&config.format, &config.link, &analysis, &test_error),
               "lmmse has an analytic ABEP in rayleigh and rician fading only");
    config.link = ssk_link_defaults();
    config.link.frequency_offset = 1e-4;
    ck_refused(ssk_analysis_create_for_link(&config.format, &config.link, &analysis, &test_error),
               "frequency_offset");
    config.sampling = SSK_SAMPLING_IMPORTANCE;
    ck_refused(ssk_measure_check(&config, &sampling, &test_error), "no frequency offset");
    config.sampling = SSK_SAMPLING_PLAIN;
    config.link.frequency_offset = NAN;
    ck_refused(ssk_measure_check(&config, &sampling, &test_error),
               "frequency_offset must be within");
    config.format.pilots = SSK_NO_PILOTS;
    ck_refused(ssk_format_check(&config.format, &test_error), "none only for tosd");
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, the_fidelities_follow_one_law, SSK_COUNT(cases), 7);
    tcase_add_loop_test(tests, threads_and_kernels_change_no_count, 0, SSK_COUNT(cases));
    tcase_add_loop_test(tests, without_pilots_the_abep_is_that_of_square_law_combining, 1, 5);
    add_long_loop(tests, an_exact_analysis_meets_the_simulation, 6, 5);
    tcase_add_loop_test(tests, both_ways_to_analyse_lmmse_agree, 0, 2);
    tcase_add_test(tests, what_cannot_be_done_is_refused);
}
