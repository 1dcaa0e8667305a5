/* What the receiver knows of the channel, and what the pilots cost. */
#include "phy/links.h"

/* BPSK errs with (1 - r) / 2, where r correlates the estimate with the observation. */
START_TEST(the_estimates_error_falls_with_the_pilots_energy)
{
    ssk_measure_config config = link_of(format_of(SSK_SCHEME_QAM, 2, 3), 1, 13, 2, 60000);
    config.format.pilot_ratio = 0.1;
    config.link.samples_per_symbol = 1;
    const double noise = ssk_db_to_lin(-13);
    const ssk_measurement result = measure(config, _i);
    ck_near(result.ber.value, (1 - 1 / sqrt((1 + noise) * (1 + noise / 0.3))) / 2,
            4 * error_of(result.ber));
}
END_TEST

START_TEST(a_frames_energy_counts_pilots_at_their_ratio)
{
    ssk_format format = format_of(SSK_SCHEME_SSK, 4, 3);
    format.pilot_ratio = 2.5;
    format.preamble_symbols = 7;
    format.block_symbols = 30;
    const ssk_layout layout = ssk_format_layout(&format, 10);
    ck_that(layout.symbols == 7 + 24 + 40 && layout.energy == 7 + 2.5 * 24 + 40);
}
END_TEST

/* Without noise, over a pure line of sight that turns by so many cycles a symbol. */
static size_t errors_while_turning(ssk_fidelity fidelity, ssk_format format, size_t bytes,
                                   float doppler)
{
    ssk_link_config config = {.fidelity = fidelity, .nr = 1, .fading = ssk_fading_defaults()};
    config.fading.model = SSK_FADING_RICIAN;
    config.fading.rice_k = 1e9;
    const ssk_reception reception = {.frame = {.format = &format,
                                               .bytes = bytes,
                                               .snr_lin = 1e9,
                                               .motion = {.continuous = true},
                                               .line_of_sight = {.doppler = doppler}}};
    ssk_link *link = open_link(config);
    ssk_outcome outcome;
    ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
    ssk_link_destroy(link);
    return outcome.bit_errors;
}

/* BPSK is wrong from a quarter of a cycle after the middle of its pilots. With 41 of them, that is
 * from symbol 121 on, and the last is 200. */
START_TEST(an_estimate_is_the_channel_at_the_middle_of_its_pilots)
{
    ck_that(errors_while_turning(_i, format_of(SSK_SCHEME_QAM, 2, 1), 20, 0.25F / 100.5F) == 60);
    ck_that(errors_while_turning(_i, format_of(SSK_SCHEME_QAM, 2, 41), 20, 0.25F / 100.5F) == 80);
}
END_TEST

/* At 18 degrees a symbol, the CSI at the middle of Alamouti's word turns both symbols by 9 degrees,
 * which 16-QAM bears. The CSI of either end would also mix them. */
START_TEST(perfect_csi_is_the_channel_at_the_middle_of_a_word)
{
    ck_that(errors_while_turning(_i, format_of(SSK_SCHEME_ALAMOUTI, 16, SSK_PERFECT), 500, 0.05F) ==
            0);
}
END_TEST

/* On a frozen channel, only the carrier phase tells an interferer's frames apart. */
START_TEST(frames_on_one_channel_have_phases_of_their_own)
{
    enum {
        FRAMES = 2000
    };
    const ssk_format format = format_of(SSK_SCHEME_QAM, 2, 1);
    ssk_signal interferer = {.format = &format,
                             .bytes = 1,
                             .snr_lin = 1e12,
                             .sender = 1,
                             .motion = {.continuous = true}};
    const ssk_reception reception = {.frame = {.format = &format, .bytes = 1, .snr_lin = 1},
                                     .interferers = &interferer,
                                     .interferer_count = 1};
    ssk_link *link = open_link((ssk_link_config){.fidelity = SSK_FIDELITY_WAVEFORM,
                                                 .nr = 1,
                                                 .samples_per_symbol = 1,
                                                 .fading = ssk_fading_defaults()});
    double quadrants[4] = {0};
    for (; interferer.id < FRAMES; interferer.id++) {
        ssk_outcome outcome;
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        const ssk_sample pilot = ssk_link_samples(link).values[0];
        quadrants[2 * (pilot.re > 0) + (pilot.im > 0)]++;
    }
    for (size_t i = 0; i < 4; i++) {
        ck_share(quadrants[i] / FRAMES, 0.25, FRAMES);
    }
    ssk_link_destroy(link);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, the_estimates_error_falls_with_the_pilots_energy, 4, 3);
    tcase_add_test(tests, a_frames_energy_counts_pilots_at_their_ratio);
    tcase_add_loop_test(tests, an_estimate_is_the_channel_at_the_middle_of_its_pilots,
                        SSK_FIDELITY_BLOCK, SSK_FIDELITY_WAVEFORM + 1);
    tcase_add_loop_test(tests, perfect_csi_is_the_channel_at_the_middle_of_a_word,
                        SSK_FIDELITY_BLOCK, SSK_FIDELITY_WAVEFORM + 1);
    tcase_add_test(tests, frames_on_one_channel_have_phases_of_their_own);
}
