#include "phy/links.h"

/* With no noise and one sample a symbol, a pilot's sample is the channel. */
static ssk_sample channel_at(ssk_link *link, uint64_t sender, double cycles)
{
    static ssk_format format;
    format = format_of(SSK_SCHEME_QAM, 256, 1);
    const ssk_reception reception = {.frame = {.format = &format,
                                               .bytes = 1,
                                               .snr_lin = 1e12,
                                               .sender = sender,
                                               .motion = {.continuous = true, .cycles = cycles}}};
    ssk_outcome outcome;
    ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
    return ssk_link_samples(link).values[0];
}

/* Over seeds, and along one link's time. */
START_TEST(the_autocorrelation_is_j0)
{
    enum {
        TRIALS = 20000,
        LAGS = 7
    };
    const double lags[LAGS] = {0, 0.1, 0.25, 0.383, 0.61, 1.12, 2.6};
    ssk_link *link = open_link((ssk_link_config){.fidelity = SSK_FIDELITY_WAVEFORM,
                                                 .nr = 1,
                                                 .samples_per_symbol = 1,
                                                 .fading = ssk_fading_defaults()});
    double sums[LAGS] = {0};
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        const double start = (double)trial * 71.37;
        const ssk_sample first = channel_at(link, _i ? 0 : trial, start);
        for (size_t i = 0; i < LAGS; i++) {
            const ssk_sample later = channel_at(link, _i ? 0 : trial, start + lags[i]);
            sums[i] += first.re * later.re + first.im * later.im;
        }
    }
    for (size_t i = 0; i < LAGS; i++) {
        const double expected = j0(2 * M_PI * lags[i]);
        ck_near(sums[i] / TRIALS, expected, 4 * sqrt((1 + expected * expected) / 2 / TRIALS));
    }
    ssk_link_destroy(link);
}
END_TEST

/* With an estimate that correlates by r with the channel, BPSK errs with (1 - r) / 2, noise
 * included. */
START_TEST(an_ageing_estimate_gives_the_floor_of_theory)
{
    const double snr_db = _i % 2 ? 60 : 18;
    ssk_measure_config config =
        link_of(format_of(SSK_SCHEME_QAM, 2, 1), 1, snr_db, 16, _i < 4 ? 60000 : 15000);
    config.motion = (ssk_motion){.continuous = true, .doppler = 5e-4};
    config.link.samples_per_symbol = 2;
    double expected = 0;
    for (int age = 1; age <= 128; age++) {
        expected += (1 - j0(2 * M_PI * 5e-4 * age) / (1 + ssk_db_to_lin(-snr_db))) / 2 / 128;
    }
    const ssk_measurement result = measure(config, 1 + _i / 2);
    ck_near(result.ber.value, expected, 4 * error_of(result.ber));
}
END_TEST

START_TEST(block_agrees_with_symbol_on_a_moving_channel)
{
    ssk_measure_config config =
        link_of(format_of(_i % 4, 4, _i < 4 ? 2 : SSK_PERFECT), 2, _i % 2 ? 11 : 15, 128, 15000);
    config.motion = (ssk_motion){.continuous = true, .doppler = 6e-5};
    const ssk_measurement block = measure(config, SSK_FIDELITY_BLOCK);
    const ssk_measurement symbol = measure(config, SSK_FIDELITY_SYMBOL);
    ck_agree(block.per, symbol.per);
    ck_agree(block.ber, symbol.ber);
}
END_TEST

/* A receiver that always knows the channel, paying for pilots or not, has the error rate of a still
 * one. */
START_TEST(knowledge_does_not_age)
{
    ssk_measure_config config =
        link_of(format_of(SSK_SCHEME_QAM, 2, _i % 2 ? 3 : SSK_PERFECT), 1, 10, 16, 10000);
    config.format.ideal_estimate = _i % 2;
    config.motion = (ssk_motion){.continuous = true, .doppler = 2e-3};
    const ssk_measurement result = measure(config, 1 + _i / 2);
    ck_near(result.ber.value, (1 - sqrt(10.0 / 11)) / 2, 4 * error_of(result.ber));
}
END_TEST

START_TEST(a_frozen_channel_is_the_same_at_any_time)
{
    ssk_link *link = open_link((ssk_link_config){.fidelity = SSK_FIDELITY_WAVEFORM,
                                                 .nr = 1,
                                                 .samples_per_symbol = 1,
                                                 .fading = ssk_fading_defaults()});
    const ssk_sample first = channel_at(link, 1, 0);
    ck_that(fabsf(channel_at(link, 2, 0).re - first.re) > 1e-3);
    ck_near(channel_at(link, 1, 0).re, first.re, 1e-5);
    ssk_link_destroy(link);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, the_autocorrelation_is_j0, 2, 2);
    add_long_loop(tests, an_ageing_estimate_gives_the_floor_of_theory, 6, 5);
    add_long_loop(tests, block_agrees_with_symbol_on_a_moving_channel, 8, 7);
    add_long_loop(tests, knowledge_does_not_age, 6, 5);
    tcase_add_test(tests, a_frozen_channel_is_the_same_at_any_time);
}
