/* Cases in which each step of the thinning's argument matters, against closed forms. */
#include "phy/links.h"

/* Unfaded TOSD-SSK is orthogonal signalling. A word is right with the probability
 *
 *     integral of density(x) (1 - Q(x + sqrt(2 SNR)))^(M - 1) dx,
 *
 * and a wrong one has M / (2 (M - 1)) of its bits wrong. Here several competitors often beat a word
 * at once, and the union bound is a fifth too high: each such error must count only once. */
START_TEST(an_error_that_several_competitors_win_counts_once)
{
    enum {
        WORDS = 16
    };
    const double snr_lin = 9.6;
    double wrong = 1;
    for (int i = -800; i <= 800; i++) {
        const double x = i / 100.0;
        const double beaten = erfc((x + sqrt(2 * snr_lin)) / M_SQRT2) / 2;
        wrong -= exp(-x * x / 2) / sqrt(2 * M_PI) * pow(1 - beaten, WORDS - 1) / 100;
    }
    ssk_measure_config config = link_of(format_of(SSK_SCHEME_TOSD, WORDS, SSK_PERFECT), 1,
                                        ssk_lin_to_db(snr_lin), 100, 10000);
    config.link.fading.model = SSK_FADING_NONE;
    const ssk_measurement result = measure(config, SSK_FIDELITY_BLOCK);
    ck_near(result.ber.value, wrong * WORDS / (2 * (WORDS - 1)), 4 * error_of(result.ber));
}
END_TEST

/* Two antennas lie a quarter of a cycle apart. The turn costs one of them a tenth of its margin by
 * the end of one segment of the channel, where nearly all errors then lie. The thinning must allow
 * for that drift. */
START_TEST(the_thinning_allows_for_the_drift)
{
    enum {
        PACKETS = 300000,
        SYMBOLS = 2000
    };
    const double doppler = 0.0999 / (2 * M_PI) / (SYMBOLS + 2);
    const double snr_lin = 22;
    ssk_format format = format_of(SSK_SCHEME_SSK, 2, 1);
    format.pilot_ratio = 1e6;
    ssk_link_config config = ssk_link_defaults();
    config.nr = 1;
    config.fading.model = SSK_FADING_RICIAN;
    config.fading.rice_k = 1e9;
    config.fading.departure_deg = 30;
    ssk_link *link = open_link(config);
    double wrong = 0;
    for (uint64_t packet = 0; packet < PACKETS; packet++) {
        const ssk_reception reception = {.frame = {.format = &format,
                                                   .bytes = SYMBOLS / 8,
                                                   .snr_lin = snr_lin,
                                                   .id = packet,
                                                   .motion = {.continuous = true},
                                                   .line_of_sight = {.doppler = (float)doppler}}};
        ssk_outcome outcome;
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        wrong += (double)outcome.bit_errors;
    }
    ssk_link_destroy(link);
    double expected = 0;
    for (int k = 1; k <= SYMBOLS; k++) {
        const double angle = M_PI / 4 + 2 * M_PI * doppler * k;
        expected +=
            PACKETS * (erfc(sqrt(snr_lin) * cos(angle)) + erfc(sqrt(snr_lin) * sin(angle))) / 4;
    }
    ck_that(expected > 500);
    ck_near(wrong, expected, 4 * sqrt(expected));
}
END_TEST

/* With perfect CSI, motion leaves BPSK's error rate as it is. At this SNR a fade is far shorter
 * than a segment of the channel, and is mostly not at its middle. */
START_TEST(it_finds_the_fades_within_a_segment)
{
    const double snr_lin = 1e4;
    ssk_measure_config config =
        link_of(format_of(SSK_SCHEME_QAM, 2, SSK_PERFECT), 1, 40, 16, 600000);
    config.motion = (ssk_motion){.continuous = true, .doppler = 0.0999 / (2 * M_PI) / 128};
    const ssk_measurement result = measure(config, SSK_FIDELITY_BLOCK);
    ck_near(result.ber.value, (1 - sqrt(snr_lin / (1 + snr_lin))) / 2, 4 * error_of(result.ber));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_error_that_several_competitors_win_counts_once);
    tcase_add_test(tests, the_thinning_allows_for_the_drift);
    tcase_add_test(tests, it_finds_the_fades_within_a_segment);
}
