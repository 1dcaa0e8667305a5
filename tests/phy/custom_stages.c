/* A caller's detector and estimator on one link. */
#include "support/custom_stages.h"
#include "phy/links.h"

static const ssk_custom_detector ml = {"plain-ml", plain_ml, NULL};
static const ssk_custom_estimator ls = {"plain-ls", plain_ls, NULL};

static const ssk_fidelity fidelities[] = {SSK_FIDELITY_BLOCK, SSK_FIDELITY_SYMBOL,
                                          SSK_FIDELITY_WAVEFORM};
static const ssk_scheme schemes[] = {SSK_SCHEME_SSK, SSK_SCHEME_TOSD, SSK_SCHEME_QAM,
                                     SSK_SCHEME_ALAMOUTI, SSK_SCHEME_SM};

static ssk_measure_config weak_link(ssk_scheme scheme, ssk_code code, uint64_t packets)
{
    ssk_format format = format_of(scheme, scheme == SSK_SCHEME_QAM ? 16 : 4, 2);
    format.block_symbols = 20;
    format.pilot_ratio = 2;
    format.code = code;
    const double snr_db[] = {[SSK_CODE_NONE] = 6, [SSK_CODE_CONV] = 0, [SSK_CODE_LDPC] = -3};
    const double more_bits_db = scheme == SSK_SCHEME_QAM || scheme == SSK_SCHEME_SM ? 4 : 0;
    return link_of(format, 2, snr_db[code] + more_bits_db, 12, packets);
}

/* Under `waveform` the samples are the same whatever follows them, so only rounding can tell the
 * two receivers apart. */
START_TEST(plain_stages_make_the_errors_of_the_built_in_ones_on_the_same_samples)
{
    ssk_measure_config config = weak_link(schemes[_i / 3], SSK_CODE_NONE, 100);
    config.has_interferer = true;
    config.sir_db = 10;
    config.format.pilot_sequence = SSK_PILOTS_RANDOM;
    config.motion = (ssk_motion){.continuous = _i % 3 == 1, .doppler = 2e-3};
    config.link.estimator = _i % 3;
    const ssk_measurement built_in = measure(config, SSK_FIDELITY_WAVEFORM);
    config.link.custom_detector = &ml;
    config.link.custom_estimator = config.link.estimator == SSK_ESTIMATOR_LS ? &ls : NULL;
    const ssk_measurement custom = measure(config, SSK_FIDELITY_WAVEFORM);
    ck_that(built_in.bit_errors > 20);
    ck_near((double)custom.bit_errors, (double)built_in.bit_errors, 2);
    ck_near(custom.mse / built_in.mse, 1, 1e-4);
}
END_TEST

/* The decoder does not depend on the scale of the soft values. */
START_TEST(plain_stages_agree_with_the_built_in_ones_at_every_fidelity)
{
    const ssk_fidelity fidelity = fidelities[_i % 3];
    ssk_measure_config config = weak_link(schemes[_i % 5], _i / 3 % 3, 1500);
    const ssk_measurement built_in = measure(config, fidelity);
    float scale = _i % 2 ? 1e-9F : 1e9F;
    const ssk_custom_detector scaled = {"scaled-ml", plain_ml, &scale};
    config.link.custom_detector = _i < 9 ? &scaled : NULL;
    config.link.custom_estimator = &ls;
    const ssk_measurement custom = measure(config, fidelity);
    ck_that(built_in.packet_errors > 30 && built_in.packet_errors < 1490);
    ck_agree(custom.per, built_in.per);
    ck_agree(custom.ber, built_in.ber);
}
END_TEST

/* One pilot of two has twice the squared error, 1 / (SNR pilot_ratio). A detector with the wrong
 * sign gets wrong just those bits that the right one gets right. */
START_TEST(bad_stages_show)
{
    ssk_measure_config config = weak_link(SSK_SCHEME_SSK, SSK_CODE_NONE, 500);
    size_t used = 1;
    config.link.custom_estimator = &(ssk_custom_estimator){"one-pilot", plain_ls, &used};
    config.link.custom_detector = &ml;
    const ssk_measurement right = measure(config, fidelities[_i]);
    ck_near(right.mse * 2 * ssk_db_to_lin(config.snr_db), 1, 4 / sqrt(500 * 2 * 8));
    ck_that(isnan(right.mse_theory));
    float minus = -1;
    config.link.custom_detector = &(ssk_custom_detector){"contrary", plain_ml, &minus};
    ck_that(measure(config, fidelities[_i]).bit_errors + right.bit_errors == 500 * 8 * 12);
}
END_TEST

/* These write nothing, and fail if they have a context. */
/* NOLINTNEXTLINE(readability-non-const-parameter): the table of functions sets the type. */
static ssk_status idle_detector(void *context, const ssk_detector_input *input, float *soft,
                                ssk_error *error)
{
    (void)input;
    (void)soft;
    return context ? SSK_FAIL(error, SSK_INTERRUPTED, "%s", (const char *)context) : SSK_OK;
}

static ssk_status idle_estimator(void *context, const ssk_estimator_input *input, ssk_sample *h_hat,
                                 ssk_error *error)
{
    (void)input;
    (void)h_hat;
    return idle_detector(context, NULL, NULL, error);
}

static void expect_failure(ssk_measure_config config, const ssk_custom_detector *detector,
                           const ssk_custom_estimator *estimator, ssk_status status,
                           const char *words)
{
    ssk_measurement result;
    config.link.custom_detector = detector;
    config.link.custom_estimator = estimator;
    ck_that(ssk_measure(&config, &result, &test_error) == status);
    ck_contains(test_error.message, words);
}

START_TEST(a_failure_comes_back_with_its_message)
{
    ssk_measure_config config = weak_link(SSK_SCHEME_SSK, _i / 3, 10);
    config.link.fidelity = fidelities[_i % 3];
    char reason[] = "out of paper";
    expect_failure(config, &(ssk_custom_detector){"idle", idle_detector, NULL}, NULL, SSK_FAILED,
                   "detector idle gave NaN");
    expect_failure(config, &(ssk_custom_detector){"idle", idle_detector, reason}, NULL,
                   SSK_INTERRUPTED, "detector idle failed: out of paper");
    expect_failure(config, NULL, &(ssk_custom_estimator){"idle", idle_estimator, NULL}, SSK_FAILED,
                   "estimator idle gave NaN");
    expect_failure(config, NULL, &(ssk_custom_estimator){"idle", idle_estimator, reason},
                   SSK_INTERRUPTED, "estimator idle failed: out of paper");
    expect_failure(config, &(ssk_custom_detector){.name = "empty"}, NULL, SSK_INVALID,
                   "needs a name and a function");
    config.link.fidelity = SSK_FIDELITY_ABEP;
    expect_failure(config, &ml, NULL, SSK_INVALID, "cannot run the detector plain-ml");
    expect_failure(config, NULL, &ls, SSK_INVALID, "cannot run the estimator plain-ls");
}
END_TEST

START_TEST(threads_and_instruction_sets_change_nothing)
{
    ssk_measure_config config = weak_link(SSK_SCHEME_SSK, SSK_CODE_CONV, 1500);
    config.link.custom_detector = &ml;
    config.link.custom_estimator = &ls;
    expect_same_counts_everywhere(config, SSK_FIDELITY_BLOCK);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(
        tests, plain_stages_make_the_errors_of_the_built_in_ones_on_the_same_samples, 0, 15);
    add_long_loop(tests, plain_stages_agree_with_the_built_in_ones_at_every_fidelity, 15, 2);
    tcase_add_loop_test(tests, bad_stages_show, 0, 3);
    tcase_add_loop_test(tests, a_failure_comes_back_with_its_message, 0, 6);
    tcase_add_test(tests, threads_and_instruction_sets_change_nothing);
}
