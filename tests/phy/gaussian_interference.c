/* Signals that count as noise, against BPSK's closed forms. Pulses are rectangular, so a filter
 * collects 2/3 of a frame's power. */
#include "phy/links.h"

static ssk_format bpsk(size_t pilots)
{
    ssk_format format = format_of(SSK_SCHEME_QAM, 2, pilots);
    format.pulse = SSK_PULSE_RECTANGULAR;
    return format;
}

static ssk_mean wrong_share(ssk_link_config config, ssk_reception reception, uint64_t packets)
{
    config.interference = SSK_INTERFERENCE_GAUSSIAN;
    ssk_link *link = open_link(config);
    ssk_mean wrong = {0};
    for (reception.frame.id = 0; reception.frame.id < packets; reception.frame.id++) {
        ssk_outcome outcome;
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        ssk_mean_add(&wrong, (double)outcome.bit_errors / (8 * (double)reception.frame.bytes));
    }
    ssk_link_destroy(link);
    return wrong;
}

/* Both signals meet the channel h. Antenna r then has the noise (1 + INR |h_r|^2) / SNR, which the
 * combiner weights by |h_r|^2. On a channel of ones, four sending antennas add no more than one. */
START_TEST(each_antenna_gets_the_power_of_its_own_paths)
{
    static const ssk_complex h[] = {{0.5, 0}, {0, 1.5}};
    const bool ones = _i >= 2;
    const ssk_format format = bpsk(SSK_PERFECT);
    ssk_format other = ones ? format_of(SSK_SCHEME_SSK, 4, 1) : format;
    other.pulse = SSK_PULSE_RECTANGULAR;
    ssk_link_config config = {
        .fidelity = SSK_FIDELITY_BLOCK + _i % 2, .nr = 2, .fading = {.model = SSK_FADING_NONE}};
    if (!ones) {
        config.fading.channels = (ssk_matrices){h, 1, 2, 1};
    }
    const ssk_signal interferer = {
        .format = &other, .bytes = 900, .snr_lin = 3, .start = -7.5, .sender = 1};
    const ssk_reception reception = {.frame = {.format = &format, .bytes = 100, .snr_lin = 8},
                                     .interferers = &interferer,
                                     .interferer_count = 1};
    const double powers[] = {ones ? 1 : 0.25, ones ? 1 : 2.25};
    const double noise = (powers[0] * (1 + 2 * powers[0]) + powers[1] * (1 + 2 * powers[1])) / 8;
    const double ber = erfc((powers[0] + powers[1]) / sqrt(noise)) / 2;
    ck_share(wrong_share(config, reception, 4000).mean, ber, 4000 * 800.0);
}
END_TEST

/* A burst covers a pilot and a half of four. The estimate has the mean of their noise, over 4. */
START_TEST(pilots_meet_the_mean_of_the_noise_over_them)
{
    const ssk_format format = bpsk(4);
    const ssk_signal burst = {.snr_lin = 40, .start = 0.75, .length = 1.5};
    const ssk_reception reception = {.frame = {.format = &format, .bytes = 2, .snr_lin = 20},
                                     .interferers = &burst,
                                     .interferer_count = 1};
    const ssk_link_config config = {
        .fidelity = _i, .nr = 1, .samples_per_symbol = 1, .fading = ssk_fading_defaults()};
    const double mismatch = (1 + 40 * 1.5 / 4) / 20 / 4;
    const ssk_mean wrong = wrong_share(config, reception, 60000);
    ck_near(wrong.mean, (1 - 1 / sqrt((1 + 1 / 20.0) * (1 + mismatch))) / 2,
            2 * ssk_mean_half_width(&wrong));
}
END_TEST

/* Over 80 symbols. The main lobe of sinc^2 holds 0.902823 of its energy, and is 2 wide. */
START_TEST(the_sinr_weights_a_signal_by_its_overlap_in_time_and_frequency)
{
    const ssk_format format = bpsk(SSK_PERFECT);
    const ssk_signal signals[] = {
        {.format = &format, .bytes = 10, .snr_lin = 12, .start = 60, .sender = 1},
        {.snr_lin = 12, .start = -5, .length = 45},
        {.snr_lin = 12, .start = 0, .length = 80, .band_low = -1, .band_high = 1},
    };
    const double inr[] = {12 * 2.0 / 3 / 4, 6, 12 * 0.902823 / 2};
    const ssk_reception reception = {.frame = {.format = &format, .bytes = 10, .snr_lin = 100},
                                     .interferers = &signals[_i],
                                     .interferer_count = 1};
    ssk_link *link = open_link(ssk_link_defaults());
    double sinr_lin = 0;
    ck_ok(ssk_link_sinr(link, &reception, &sinr_lin, &test_error));
    ck_near(sinr_lin, 100 / (1 + inr[_i]), 1e-3);
    ssk_link_destroy(link);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_antenna_gets_the_power_of_its_own_paths, 0, 4);
    add_long_loop(tests, pilots_meet_the_mean_of_the_noise_over_them, 4, 3);
    tcase_add_loop_test(tests, the_sinr_weights_a_signal_by_its_overlap_in_time_and_frequency, 0,
                        3);
}
