#include "phy/links.h"

#include <ssk/phy/format_queries.h>

#include <complex.h>

START_TEST(the_reference_abeps)
{
    const table rows = REFERENCE("abep.csv");
    ck_that(rows.rows == 70);
    for (size_t i = 0; i < rows.rows; i++) {
        ssk_format format = format_of(index_of(ssk_scheme_names, table_text(&rows, i, "scheme")),
                                      (size_t)table_number(&rows, i, "nt"), pilots_in(&rows, i));
        ssk_fading fading = ssk_fading_defaults();
        format.pilot_ratio = table_number(&rows, i, "pilot_ratio");
        fading.model = index_of(ssk_fading_names, table_text(&rows, i, "fading"));
        fading.rice_k = table_number(&rows, i, "rice_k");
        fading.nakagami_m = table_number(&rows, i, "nakagami_m");
        fading.rho_tx = table_number(&rows, i, "rho_tx");
        fading.rho_rx = table_number(&rows, i, "rho_rx");
        const ssk_abep abep = abep_of(format, (size_t)table_number(&rows, i, "nr"), &fading,
                                      table_number(&rows, i, "em_n0_db") - EM_N0_DB);
        ck_near(abep.value / table_number(&rows, i, "abep"), 1, 1e-6);
        ck_that(abep.exact == (format.nt == 2));
        if (fading.model == SSK_FADING_RAYLEIGH) {
            fading.model = SSK_FADING_RICIAN;
            const ssk_abep inverted = abep_of(format, (size_t)table_number(&rows, i, "nr"), &fading,
                                              table_number(&rows, i, "em_n0_db") - EM_N0_DB);
            ck_near(inverted.value / abep.value, 1, 1e-9);
        }
    }
}
END_TEST

START_TEST(the_papers_table_two)
{
    const table rows = REFERENCE("table2.csv");
    ck_that(rows.rows == 160);
    for (size_t i = 0; i < rows.rows; i++) {
        ssk_format format =
            format_of(index_of(ssk_scheme_names, table_text(&rows, i, "scheme")),
                      1U << (int)table_number(&rows, i, "bits"), pilots_in(&rows, i));
        format.mapping = SSK_MAPPING_NATURAL;
        const double snr_db = required_db(format, (size_t)table_number(&rows, i, "nr"), NULL,
                                          table_number(&rows, i, "target_abep"));
        ck_near(snr_db + EM_N0_DB, table_number(&rows, i, "computed_em_n0_db"), 0.01);
    }
}
END_TEST

/* The textbook's BPSK on `branches` Rayleigh branches, as a logarithm. */
static double log10_of_combining(double snr_lin, int branches)
{
    const double root = sqrt(snr_lin / (1 + snr_lin));
    const double lower = 0.5 / (1 + snr_lin) / (1 + root);
    double sum = 0;
    double term = 1;
    for (int k = 0; k < branches; k++) {
        sum += term;
        term *= (1 - lower) * (branches + k) / (k + 1);
    }
    return branches * log10(lower) + log10(sum);
}

/* With perfect knowledge, binary SSK is BPSK at half the SNR. So is Alamouti's, on twice the
 * branches, and TOSD-SSK at a quarter. */
START_TEST(closed_forms_hold_far_below_underflow)
{
    const int nr = (int[]){1, 3, 32, 256}[_i % 4];
    /* Rician fading without a line of sight is the same law, but always takes the integral. */
    ssk_fading fading = ssk_fading_defaults();
    fading.model = _i < 4 ? SSK_FADING_RAYLEIGH : SSK_FADING_RICIAN;
    fading.rice_k = 0;
    for (int snr_db = -40; snr_db <= 150; snr_db += 19) {
        const double snr = ssk_db_to_lin(snr_db);
        const double expected[] = {log10_of_combining(snr / 2, nr),
                                   log10_of_combining(snr / 4, 2 * nr), log10_of_combining(snr, nr),
                                   log10_of_combining(snr / 2, 2 * nr)};
        for (ssk_scheme scheme = SSK_SCHEME_SSK; scheme <= SSK_SCHEME_ALAMOUTI; scheme++) {
            const ssk_abep abep = abep_of(format_of(scheme, 2, SSK_PERFECT), nr, &fading, snr_db);
            ck_near(abep.log10_value, expected[scheme],
                    (scheme < SSK_SCHEME_QAM ? 1e-9 : 1e-8) + 1e-12 * fabs(expected[scheme]));
            ck_that(fabs(abep.log10_value - expected[scheme]) * M_LN10 <=
                    abep.relative_error + 1e-12);
        }
    }
}
END_TEST

START_TEST(the_abep_is_finite_and_never_rises)
{
    const size_t sizes[][3] = {
        {2, 1, 1}, {4, 2, 3}, {16, 256, 1}, {256, 4, SSK_PERFECT}, {1024, 1, 1000}};
    const ssk_scheme scheme = _i % 4;
    ssk_fading fading = ssk_fading_defaults();
    fading.model = _i / 4;
    fading.rice_k = 8;
    fading.nakagami_m = 2.5;
    for (size_t i = 0; i < (_i < 2 ? 5 : 2); i++) {
        double before = log10(0.5);
        for (int snr_db = -50; snr_db <= 150; snr_db += _i < 2 ? 1 : 10) {
            const double now =
                abep_of(format_of(scheme, sizes[i][0], sizes[i][2]), sizes[i][1], &fading, snr_db)
                    .log10_value;
            ck_that(isfinite(now) && now <= before + 1e-15);
            before = now;
        }
    }
}
END_TEST

START_TEST(the_papers_claims_on_diversity_and_penalty)
{
    for (size_t nr = 1; nr <= 4; nr *= 2) {
        for (ssk_scheme scheme = SSK_SCHEME_SSK; scheme <= SSK_SCHEME_TOSD; scheme++) {
            const ssk_format one = format_of(scheme, 4, 1);
            const double slope =
                abep_of(one, nr, NULL, 60).log10_value - abep_of(one, nr, NULL, 70).log10_value;
            const double penalty = required_db(one, nr, NULL, 1e-4) -
                                   required_db(format_of(scheme, 4, SSK_PERFECT), nr, NULL, 1e-4);
            ck_near(slope, scheme == SSK_SCHEME_SSK ? nr : 2 * nr, 0.01);
            ck_near(penalty, scheme == SSK_SCHEME_SSK ? 3 : 2, 0.3);
        }
    }
}
END_TEST

/* Without fading, SSK's error probability is Q(|h1 - h2| sqrt(snr / 2)). */
START_TEST(a_fixed_channel_gives_the_gaussian_tail)
{
    const ssk_complex values[] = {{1, 0}, {0, 1}, {1, 0}, {-1, 0}};
    ssk_fading fading = ssk_fading_defaults();
    fading.model = SSK_FADING_NONE;
    fading.channels = (ssk_matrices){values, 1, 1, 2};
    const ssk_format format = format_of(SSK_SCHEME_SSK, 2, SSK_PERFECT);
    for (int snr_db = -10; snr_db <= 30; snr_db += 10) {
        const double snr = ssk_db_to_lin(snr_db);
        ck_near(abep_of(format, 1, &fading, snr_db).value / (erfc(sqrt(snr / 2)) / 2), 1, 1e-8);
    }
    fading.model = SSK_FADING_SAMPLES;
    fading.channels.count = 2;
    ck_near(abep_of(format, 1, &fading, 0).value, (erfc(sqrt(0.5)) + erfc(1)) / 4, 1e-9);
    fading = ssk_fading_defaults();
    fading.rho_tx = 1;
    ck_near(abep_of(format, 2, &fading, 30).value, 0.5, 1e-8);
    ck_that(isnan(required_db(format, 2, &fading, 1e-3)));
}
END_TEST

static ssk_complex rayleigh_moment(void *context, const ssk_mgf_query *query)
{
    (void)context;
    const double complex a = query->a.re + query->a.im * I;
    const double complex b = query->b.re + query->b.im * I;
    const double complex value = query->moment == SSK_MOMENT_DIFFERENCE ? clog(1 - 2 * a)
                                 : query->moment == SSK_MOMENT_PAIR     ? clog(1 - a) + clog(1 - b)
                                                                        : clog(1 - a);
    return (ssk_complex){-(double)query->nr * creal(value), -(double)query->nr * cimag(value)};
}

START_TEST(the_callers_mgf_serves_the_analysis_only)
{
    ssk_link_config config = ssk_link_defaults();
    config.fading.model = SSK_FADING_MGF;
    config.fading.mgf.log_moment = rayleigh_moment;
    /* The first row of the reference. */
    ssk_format format = format_of(SSK_SCHEME_SSK, 4, 1);
    format.pilot_ratio = 0.5;
    ck_near(abep_of(format, 8, &config.fading, 58 - EM_N0_DB).value / 3.361250362e-39, 1, 1e-6);
    ck_near(abep_of(format_of(SSK_SCHEME_TOSD, 2, SSK_PERFECT), 2, &config.fading, 10).log10_value,
            log10_of_combining(2.5, 4), 1e-9);
    ssk_link *link = NULL;
    ck_refused(ssk_link_create(&config, &link, &test_error), "fidelity abep");
}
END_TEST

START_TEST(bad_fading_is_refused_with_its_cause)
{
    const ssk_complex indefinite[] = {{1, 0}, {0, 1.2}, {0, -1.2}, {1, 0}};
    const ssk_complex lopsided[] = {{1, 0}, {0, 0.5}, {0, 0.5}, {1, 0}};
    const ssk_complex powers[] = {{1, 0}, {2, 0}, {3, 0}, {4, 0}};
    ssk_fading fading = ssk_fading_defaults();
    fading.tx_correlation = (ssk_matrices){indefinite, 1, 2, 2};
    ck_refused(check_fading(&fading, 2, 2, &test_error), "positive semidefinite");
    ck_refused(check_fading(&fading, 2, 4, &test_error), "shape 2 x 2");
    fading.tx_correlation.values = lopsided;
    ck_refused(check_fading(&fading, 2, 2, &test_error), "Hermitian");

    fading = ssk_fading_defaults();
    fading.model = SSK_FADING_NAKAGAMI;
    fading.path_powers = (ssk_matrices){powers, 1, 2, 2};
    const ssk_format format = format_of(SSK_SCHEME_SSK, 2, 1);
    ssk_analysis *analysis = NULL;
    ck_refused(ssk_analysis_create(&format, 2, &fading, &analysis, &test_error), "fidelity block");
    ck_refused(ssk_fading_check_doppler(&fading, &test_error), "rayleigh and rician");
    fading.rho_rx = 0.5;
    ck_refused(check_fading(&fading, 2, 2, &test_error), "correlation");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_reference_abeps);
    tcase_add_test(tests, the_papers_table_two);
    tcase_add_loop_test(tests, closed_forms_hold_far_below_underflow, 0, 8);
    tcase_add_loop_test(tests, the_abep_is_finite_and_never_rises, 0, 12);
    tcase_add_test(tests, the_papers_claims_on_diversity_and_penalty);
    tcase_add_test(tests, a_fixed_channel_gives_the_gaussian_tail);
    tcase_add_test(tests, the_callers_mgf_serves_the_analysis_only);
    tcase_add_test(tests, bad_fading_is_refused_with_its_cause);
}
