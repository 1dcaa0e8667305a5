/* The estimators' mean squared errors, measured and in theory, against the textbook's sums. */
#include "phy/links.h"

#include <string.h>

#define MOST_PILOTS 256

/* SSK on two antennas, with two pilots each: a block is 4 pilots and then its data. */
static ssk_measure_config moving_link(size_t blocks, size_t data, double snr_db, double doppler)
{
    ssk_measure_config config =
        link_of(format_of(SSK_SCHEME_SSK, 2, 2), 2, snr_db, blocks * data / 8, 40000 / blocks);
    config.format.block_symbols = data;
    config.motion = (ssk_motion){.continuous = true, .doppler = doppler};
    return config;
}

static double correlation(ssk_motion motion, double lag)
{
    return j0(2 * SSK_PI * (motion.doppler - motion.receiver_doppler) * lag) *
           j0(2 * SSK_PI * motion.receiver_doppler * lag);
}

/* The measurement may differ by its own spread, and by the 0.005 dB of the channel's segments. */
static void expect_mse(ssk_measure_config config, double expected, double theory_tolerance)
{
    for (ssk_fidelity fidelity = SSK_FIDELITY_BLOCK; fidelity <= SSK_FIDELITY_WAVEFORM;
         fidelity++) {
        const ssk_measurement result = measure(config, fidelity);
        ck_near(result.mse_theory, expected, theory_tolerance * expected);
        ck_near(result.mse, expected, (0.025 + theory_tolerance) * expected);
    }
}

/* E |h(k) - (h(p) + h(p + 1)) / 2|^2, from the autocorrelation. */
START_TEST(least_squares_has_noise_and_ageing)
{
    const double doppler = _i == 1 ? 0 : 1e-3;
    const double offset = _i == 0 ? 0 : -7e-4;
    ssk_measure_config config = moving_link(2, 32, 20, doppler);
    config.motion.continuous = _i != 1;
    config.motion.receiver_doppler = _i == 3 ? 4e-4 : 0;
    config.link.frequency_offset = offset;
    double ageing = 0;
    for (int pilot = 0; pilot < 4; pilot++) {
        for (int lag = 4 - pilot; lag < 36 - pilot; lag++) {
            ageing += 1.5 + 0.5 * correlation(config.motion, 1) * cos(2 * SSK_PI * offset) -
                      2 * correlation(config.motion, lag) * cos(2 * SSK_PI * offset * lag);
        }
    }
    expect_mse(config, 0.01 / 2 + ageing / (4 * 32), 1e-9);
}
END_TEST

/* 1 - r* (R + noise I)^-1 r over one antenna's pilots of the whole frame, averaged over the data.
 */
static double wiener_error(size_t blocks, size_t data, double noise, ssk_motion motion,
                           size_t antenna)
{
    static double lower[MOST_PILOTS][MOST_PILOTS];
    double times[MOST_PILOTS];
    const size_t pilots = 2 * blocks;
    for (size_t i = 0; i < pilots; i++) {
        const size_t symbol = i / 2 * (4 + data) + 2 * antenna + i % 2;
        times[i] = (double)symbol;
        for (size_t j = 0; j <= i; j++) {
            double sum = correlation(motion, times[i] - times[j]) + (i == j ? noise : 0);
            for (size_t k = 0; k < j; k++) {
                sum -= lower[i][k] * lower[j][k];
            }
            lower[i][j] = i == j ? sqrt(sum) : sum / lower[j][j];
        }
    }
    double error = 0;
    for (size_t index = 0; index < blocks * data; index++) {
        const size_t symbol = index + 4 * (index / data + 1);
        double solved[MOST_PILOTS];
        error += 1;
        for (size_t i = 0; i < pilots; i++) {
            solved[i] = correlation(motion, (double)symbol - times[i]);
            for (size_t k = 0; k < i; k++) {
                solved[i] -= lower[i][k] * solved[k];
            }
            solved[i] /= lower[i][i];
            error -= solved[i] * solved[i];
        }
    }
    return error / (double)(blocks * data);
}

/* Two frames are 20 Doppler cycles long, so that the estimator leaves far pilots out. That
 * costs up to 2 %. */
START_TEST(lmmse_is_the_wiener_filter_over_the_frame)
{
    static const struct {
        size_t blocks;
        size_t data;
        double doppler;
        double receiver_share;
        double tolerance;
    } frames[] = {{4, 16, 0, 0, 1e-6},         {8, 32, 1e-3, 0, 1e-6},    {3, 24, 8e-3, 0, 1e-6},
                  {100, 16, 1e-2, 0, 0.02},    {8, 32, 1e-3, 0.5, 1e-6},  {3, 24, 8e-3, 1, 1e-6},
                  {15, 16, 1.9e-2, 0.2, 1e-6}, {100, 16, 1e-2, 0.6, 0.02}};
    const size_t blocks = frames[_i].blocks;
    ssk_measure_config config = moving_link(blocks, frames[_i].data, 15, frames[_i].doppler);
    config.link.estimator = SSK_ESTIMATOR_LMMSE;
    config.motion.receiver_doppler = frames[_i].receiver_share * frames[_i].doppler;
    double expected = 0;
    for (size_t antenna = 0; antenna < 2; antenna++) {
        expected +=
            wiener_error(blocks, frames[_i].data, ssk_db_to_lin(-15), config.motion, antenna) / 2;
    }
    expect_mse(config, expected, frames[_i].tolerance);
}
END_TEST

/* The simulated channel must be as smooth as the filter expects, also where a frame of 74 cycles
 * passes from one set of rays to the next. The slow frame has 0.13 cycles. */
START_TEST(lmmse_keeps_to_its_theory_at_a_high_snr)
{
    const double snr_db = 40 + 20 * (_i % 3);
    const bool slow = _i < 3;
    ssk_measure_config config = moving_link(slow ? 36 : 512, 32, snr_db, slow ? 1e-4 : 4e-3);
    config.packets = slow ? 1500 : 12;
    config.link.estimator = SSK_ESTIMATOR_LMMSE;
    config.motion.receiver_doppler = _i == 4 ? 1e-3 : 0;
    const ssk_measurement result = measure(config, SSK_FIDELITY_BLOCK);
    ck_near(result.mse / result.mse_theory, 1, 0.04);
    if (slow) {
        const double expected = wiener_error(36, 32, ssk_db_to_lin(-snr_db), config.motion, 0);
        ck_near(result.mse_theory, expected, 0.01 * expected);
    }
}
END_TEST

/* Against the measured error of the estimates. */
START_TEST(doppler_matters_once_ageing_costs_a_fifth_of_a_decibel)
{
    ssk_measure_config config = moving_link(4, 64, 20, _i ? 1e-3 : 1e-4);
    const double noise = 0.01;
    const double mse = measure(config, SSK_FIDELITY_BLOCK).mse;
    double loss_db = 0;
    ck_that(ssk_doppler_matters(&config.format, config.bytes, 100, config.motion.doppler,
                                &loss_db) == _i);
    ck_near(loss_db, ssk_lin_to_db((noise + mse) / (1.5 * noise)), 0.02 + 0.01 * loss_db);
    config.format.pilots = SSK_PERFECT;
    ck_that(!ssk_doppler_matters(&config.format, config.bytes, 100, 0.05, NULL));
}
END_TEST

/* An eigenvalue v of the second moments leaves the error v noise / (v + noise). */
START_TEST(lmmse_knows_the_second_moments)
{
    ssk_measure_config config = link_of(format_of(SSK_SCHEME_SSK, 2, 1), 2, 3, 1, 20000);
    config.link.estimator = SSK_ESTIMATOR_LMMSE;
    ssk_fading *fading = &config.link.fading;
    double eigenvalues[4] = {1, 1, 1, 1};
    if (_i == 0) {
        fading->rho_tx = 0.9;
        fading->rho_rx = 0.5;
        memcpy(eigenvalues, (double[]){1.9 * 1.5, 1.9 * 0.5, 0.1 * 1.5, 0.1 * 0.5},
               sizeof eigenvalues);
    } else if (_i == 1) {
        fading->model = SSK_FADING_RICIAN;
        fading->rice_k = 4;
        fading->departure_deg = 35;
        memcpy(eigenvalues, (double[]){0.2 + 4 * 0.8, 0.2, 0.2, 0.2}, sizeof eigenvalues);
    } else if (_i == 2) {
        fading->model = SSK_FADING_NAKAGAMI;
        fading->nakagami_m = 3;
    } else {
        fading->model = SSK_FADING_NONE;
        memcpy(eigenvalues, (double[]){4, 0, 0, 0}, sizeof eigenvalues);
    }
    const double noise = ssk_db_to_lin(-3);
    double expected = 0;
    for (size_t i = 0; i < 4; i++) {
        expected += eigenvalues[i] * noise / (eigenvalues[i] + noise) / 4;
    }
    expect_mse(config, expected, 1e-9);
}
END_TEST

/* Where no first decision is wrong, each symbol of constant energy is one more pilot. Alamouti's
 * antennas each get half of it. */
START_TEST(right_decisions_count_as_pilots)
{
    const ssk_scheme scheme = _i ? SSK_SCHEME_ALAMOUTI : SSK_SCHEME_QAM;
    ssk_measure_config config = link_of(format_of(scheme, 4, 3), 4, 30, 10, 8000);
    config.link.estimator = SSK_ESTIMATOR_DATA_AIDED;
    expect_mse(config, 1e-3 / (3 + (_i ? 20 : 40)), 1e-6);
}
END_TEST

START_TEST(what_has_no_estimate_or_no_theory_says_so)
{
    ssk_measure_config config = link_of(format_of(SSK_SCHEME_TOSD, 2, SSK_PERFECT), 2, 10, 4, 10);
    ck_that(measure(config, SSK_FIDELITY_BLOCK).mse == 0);
    config.format.pilots = SSK_NO_PILOTS;
    ck_that(isnan(measure(config, SSK_FIDELITY_BLOCK).mse));
    config.format.pilots = 2;
    ck_that(isnan(measure(config, SSK_FIDELITY_ABEP).mse));

    /* An aligned interferer's shared pilots add its whole channel to the estimate. */
    config.has_interferer = true;
    config.sir_db = 10;
    config.packets = 20000;
    const ssk_measurement contaminated = measure(config, SSK_FIDELITY_BLOCK);
    ck_near(contaminated.mse, 0.05 + 0.1, 0.003);
    ck_that(isnan(contaminated.mse_theory));
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, least_squares_has_noise_and_ageing, 4, 3);
    add_long_loop(tests, lmmse_is_the_wiener_filter_over_the_frame, 8, 3);
    add_long_loop(tests, lmmse_keeps_to_its_theory_at_a_high_snr, 6, 5);
    tcase_add_loop_test(tests, doppler_matters_once_ageing_costs_a_fifth_of_a_decibel, 0, 2);
    tcase_add_loop_test(tests, lmmse_knows_the_second_moments, 0, 4);
    tcase_add_loop_test(tests, right_decisions_count_as_pilots, 0, 2);
    tcase_add_test(tests, what_has_no_estimate_or_no_theory_says_so);
}
