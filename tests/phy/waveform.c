/* What is on the samples. */
#include "phy/links.h"

static ssk_link_config unfaded(size_t nr)
{
    ssk_link_config config = {.fidelity = SSK_FIDELITY_WAVEFORM,
                              .nr = nr,
                              .samples_per_symbol = 32,
                              .fading = ssk_fading_defaults()};
    config.fading.model = SSK_FADING_NONE;
    return config;
}

START_TEST(the_receiver_decodes_what_the_transmitter_sent)
{
    const uint8_t data[] = "Any bytes at all, and some padding";
    ssk_format format = format_of(_i % 4, _i < 4 ? 8 : 32, 2);
    format.block_symbols = 10;
    format.preamble_symbols = 3;
    format.pilot_ratio = 2;
    const ssk_layout layout = ssk_format_layout(&format, sizeof data);
    const size_t length = 33 * layout.symbols;
    const ssk_samples sent = {test_keep(calloc(layout.antennas * length, sizeof(ssk_sample))),
                              layout.antennas, length};
    const ssk_samples received = {test_keep(calloc(length, sizeof(ssk_sample))), 1, length};
    ssk_transmitter *transmitter = NULL;
    ssk_receiver *receiver = NULL;
    ck_ok(ssk_transmitter_create(&format, 33, &transmitter, &test_error));
    ck_ok(ssk_receiver_create(&format, 33, 1, &receiver, &test_error));
    ck_ok(ssk_transmitter_send(transmitter, data, sizeof data, sent, &test_error));
    /* Antenna t has the gain (t + 1) (0.6 + 0.8j). */
    for (size_t i = 0; i < layout.antennas * length; i++) {
        const size_t gain = i / length + 1;
        received.values[i % length].re +=
            (float)gain * (0.6F * sent.values[i].re - 0.8F * sent.values[i].im);
        received.values[i % length].im +=
            (float)gain * (0.8F * sent.values[i].re + 0.6F * sent.values[i].im);
    }
    uint8_t decoded[sizeof data];
    ssk_complex *channels = test_keep(calloc(layout.blocks * layout.antennas, sizeof *channels));
    ck_ok(ssk_receiver_decode(receiver, received, channels, decoded, sizeof data, &test_error));
    ck_that(memcmp(decoded, data, sizeof data) == 0);
    ck_near(channels[layout.blocks * layout.antennas - 1].im, 0.8 * (double)layout.antennas, 1e-4);
    ck_refused(ssk_receiver_decode(receiver, received, NULL, decoded, 999, &test_error),
               "the buffer has");
    ssk_transmitter_destroy(transmitter);
    ssk_receiver_destroy(receiver);
}
END_TEST

/* On a channel of ones, the samples without noise tell what was sent. The public receiver must then
 * make the very errors that the fidelity's kernels report. */
START_TEST(the_fidelity_decides_as_the_plain_receiver_does)
{
    enum {
        BYTES = 40
    };
    ssk_format format = format_of(1 + _i % 3, 4, 2);
    format.block_symbols = 22;
    format.preamble_symbols = 3;
    ssk_link *link = open_link(unfaded(2));
    ssk_receiver *receiver = NULL;
    ck_ok(ssk_receiver_create(&format, 32, 2, &receiver, &test_error));
    uint8_t decoded[2][BYTES];
    uint8_t wrong[BYTES];
    ssk_outcome outcome = {0};
    for (int noisy = 0; noisy < 2; noisy++) {
        const ssk_signal interferer = {.format = &format,
                                       .bytes = 9,
                                       .snr_lin = 1,
                                       .start = _i < 3 ? -7.3 : 150.9,
                                       .sender = 1};
        const ssk_reception reception = {
            .frame = {.format = &format, .bytes = BYTES, .snr_lin = noisy ? 1 : 1e9},
            .interferers = &interferer,
            .interferer_count = 1,
            .wrong_bits = wrong};
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        ck_ok(ssk_receiver_decode(receiver, ssk_link_samples(link), NULL, decoded[noisy], BYTES,
                                  &test_error));
    }
    ck_that(outcome.bit_errors > 3);
    for (size_t i = 0; i < BYTES; i++) {
        ck_that((decoded[0][i] ^ decoded[1][i]) == wrong[i]);
    }
    ssk_receiver_destroy(receiver);
    ssk_link_destroy(link);
}
END_TEST

/* With rectangular pulses and BPSK, an interferer's samples have one size for just as long as it
 * lasts. */
START_TEST(an_interferer_lies_where_its_delay_puts_it)
{
    ssk_format format = format_of(SSK_SCHEME_QAM, 2, SSK_PERFECT);
    format.pulse = SSK_PULSE_RECTANGULAR;
    const double start = (double[]){-23.75, -0.25, 0, 7.75, 8, 15.5, 47.75}[_i];
    const ssk_signal interferer = {
        .format = &format, .bytes = 3, .snr_lin = 32e12, .start = start, .sender = 1};
    const ssk_reception reception = {.frame = {.format = &format, .bytes = 6, .snr_lin = 1e6},
                                     .interferers = &interferer,
                                     .interferer_count = 1};
    ssk_link *link = open_link(unfaded(1));
    ssk_outcome outcome;
    ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
    const ssk_samples samples = ssk_link_samples(link);
    for (size_t i = 0; i < samples.length; i++) {
        ck_near(hypotf(samples.values[i].re, samples.values[i].im),
                i >= 32 * start && i < 32 * (start + 24) ? 1000 : 0, 1);
    }
    ssk_link_destroy(link);
}
END_TEST

/* The mean square of the estimates' errors on a channel of ones. */
static double estimate_error(ssk_receiver *receiver, ssk_samples samples, const ssk_layout *layout,
                             size_t bytes)
{
    const size_t count = layout->blocks * layout->antennas * samples.antennas;
    ssk_complex *channels = calloc(count, sizeof *channels);
    uint8_t data[64];
    ck_ok(ssk_receiver_decode(receiver, samples, channels, data, bytes, &test_error));
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += pow(channels[i].re - 1, 2) + pow(channels[i].im, 2);
    }
    free(channels);
    return sum / (double)count;
}

/* A symbol's samples hold the energy 1 + 32 / SNR, and the paper's (1) gives the estimate's error.
 */
START_TEST(the_samples_have_the_requested_snr_and_estimate)
{
    enum {
        PACKETS = 1500
    };
    ssk_format format = format_of(_i % 2, _i < 2 ? 2 : 16, 3);
    format.pilot_ratio = 2;
    format.block_symbols = 8;
    const ssk_layout layout = ssk_format_layout(&format, 8);
    const ssk_measure_config config = link_of(format, 2, 10, 8, 1);
    ssk_link *link = open_link(unfaded(2));
    ssk_receiver *receiver = NULL;
    ck_ok(ssk_receiver_create(&format, 32, 2, &receiver, &test_error));
    ssk_mean energy = {0};
    ssk_mean error = {0};
    for (uint64_t packet = 0; packet < PACKETS; packet++) {
        const ssk_reception reception = ssk_measure_packet(&config, packet);
        ssk_outcome outcome;
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        const ssk_samples samples = ssk_link_samples(link);
        double sum = 0;
        for (size_t i = 0; i < 2 * samples.length; i++) {
            sum += pow(samples.values[i].re, 2) + pow(samples.values[i].im, 2);
        }
        ssk_mean_add(&energy, (sum / 2 - (double)layout.data - 2 * (double)layout.pilots) /
                                  (double)samples.length);
        ssk_mean_add(&error, estimate_error(receiver, samples, &layout, 8));
    }
    ck_near(energy.mean, 0.1, 2 * ssk_mean_half_width(&energy));
    ck_near(error.mean, 0.1 / 6, 2 * ssk_mean_half_width(&error));
    ck_that(ssk_mean_half_width(&error) < 0.01 * error.mean);
    ssk_receiver_destroy(receiver);
    ssk_link_destroy(link);
}
END_TEST

/* A single pilot's error is what its matched filter collects. The interferer's symbols meet random
 * channels, or a constellation with no mean, so that neighbours add in power. */
START_TEST(the_filters_collect_the_interference_that_the_gaussian_approximation_assumes)
{
    enum {
        PACKETS = 6000
    };
    const bool sets = _i >= 5;
    ssk_format wanted = format_of(sets ? SSK_SCHEME_TOSD : SSK_SCHEME_QAM, 4, 1);
    wanted.pulse = sets ? (_i == 6 ? SSK_PULSE_HERMITE : SSK_PULSE_PROLATE) : _i;
    wanted.block_symbols = 1;
    ssk_format other = format_of(SSK_SCHEME_QAM, 4, SSK_PERFECT);
    other.pulse = _i == 7 ? SSK_PULSE_RECTANGULAR : wanted.pulse;
    const ssk_layout layout = ssk_format_layout(&wanted, 2);
    ssk_link *link = open_link(unfaded(1));
    ssk_receiver *receiver = NULL;
    ck_ok(ssk_receiver_create(&wanted, 32, 1, &receiver, &test_error));
    ssk_mean power = {0};
    ssk_mean assumed = {0};
    ssk_outcome outcome = {0};
    for (uint64_t packet = 0; packet < PACKETS; packet++) {
        const ssk_signal interferer = {.format = &other,
                                       .bytes = 16,
                                       .snr_lin = 1e9,
                                       .start = -2 - ((double)packet + 0.5) / PACKETS,
                                       .sender = 1,
                                       .id = packet};
        const ssk_reception reception = {
            .frame = {.format = &wanted, .bytes = 2, .snr_lin = 1e9, .id = packet},
            .interferers = &interferer,
            .interferer_count = 1};
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        ssk_mean_add(&power, estimate_error(receiver, ssk_link_samples(link), &layout, 2));
        ssk_mean_add(&assumed, 1 / outcome.sinr_lin);
    }
    ck_near(power.mean / assumed.mean, 1, 0.015);
    ssk_receiver_destroy(receiver);
    ssk_link_destroy(link);
}
END_TEST

/* The same for a set of pulses that interferes, whose mean over the pulse sent is assumed. */
START_TEST(an_interfering_set_counts_by_its_mean_pulse)
{
    enum {
        PACKETS = 20000
    };
    ssk_format format = format_of(SSK_SCHEME_TOSD, 4, 1);
    format.pulse = _i ? SSK_PULSE_HERMITE : SSK_PULSE_PROLATE;
    ssk_format other = format;
    other.pilots = SSK_PERFECT;
    other.block_symbols = 1;
    ssk_link_config config = unfaded(1);
    config.fading.model = SSK_FADING_RAYLEIGH;
    ssk_link *link = open_link(config);
    ssk_receiver *receiver = NULL;
    ck_ok(ssk_receiver_create(&format, 32, 1, &receiver, &test_error));
    ssk_mean power = {0};
    ssk_mean assumed = {0};
    ssk_outcome outcome = {0};
    for (uint64_t packet = 0; packet < PACKETS; packet++) {
        const ssk_signal interferer = {.format = &other,
                                       .bytes = 3,
                                       .snr_lin = 1e12,
                                       .start = -((double)packet + 0.5) / PACKETS,
                                       .sender = 1,
                                       .id = packet};
        const ssk_reception reception = {
            .frame = {.format = &format, .bytes = 1, .snr_lin = 1e4, .id = packet},
            .interferers = &interferer,
            .interferer_count = 1};
        ssk_complex channels[4];
        uint8_t data = 0;
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        ck_ok(
            ssk_receiver_decode(receiver, ssk_link_samples(link), channels, &data, 1, &test_error));
        for (size_t t = 0; t < 4; t++) {
            ssk_mean_add(&power, pow(channels[t].re, 2) + pow(channels[t].im, 2));
        }
        ssk_mean_add(&assumed, 1 / outcome.sinr_lin);
    }
    ck_near(power.mean / assumed.mean, 1, 0.03);
    /* The Hermite set collects about 9 dB less than the whole. */
    ck_that(!_i || fabs(ssk_lin_to_db(1e8 / assumed.mean) - 9) < 0.6);
    ssk_receiver_destroy(receiver);
    ssk_link_destroy(link);
}
END_TEST

static double bpsk_ber(double snr_lin, double pilot_snr_lin)
{
    return (1 - 1 / sqrt((1 + 1 / snr_lin) * (1 + 1 / pilot_snr_lin))) / 2;
}

/* White interference over the pilot, or over part of the data. */
START_TEST(interference_acts_stretch_by_stretch)
{
    enum {
        PACKETS = 30000
    };
    const ssk_format format = format_of(SSK_SCHEME_QAM, 2, 1);
    const bool on_pilot = _i >= 4;
    const ssk_signal burst = {
        .snr_lin = 9, .start = on_pilot ? -5 : 33, .length = on_pilot ? 6 : 500};
    ssk_link *link = open_link((ssk_link_config){
        .fidelity = _i % 4, .nr = 1, .samples_per_symbol = 2, .fading = ssk_fading_defaults()});
    ssk_mean halves[2] = {{0}, {0}};
    for (uint64_t packet = 0; packet < PACKETS; packet++) {
        uint32_t wrong[2];
        const ssk_reception reception = {
            .frame = {.format = &format, .bytes = 8, .snr_lin = 30, .id = packet},
            .interferers = &burst,
            .interferer_count = 1,
            .wrong_bits = (uint8_t *)wrong};
        ssk_outcome outcome;
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        ssk_mean_add(&halves[0], __builtin_popcount(wrong[0]) / 32.0);
        ssk_mean_add(&halves[1], __builtin_popcount(wrong[1]) / 32.0);
    }
    ck_near(halves[0].mean, bpsk_ber(30, on_pilot ? 3 : 30), 2 * ssk_mean_half_width(&halves[0]));
    ck_near(halves[1].mean, on_pilot ? bpsk_ber(30, 3) : bpsk_ber(3, 30),
            2 * ssk_mean_half_width(&halves[1]));
    ssk_link_destroy(link);
}
END_TEST

/* As Gaussian noise, interferers fade by antenna, so the noise is unequal where block thins. */
START_TEST(block_agrees_with_symbol_under_faded_interferers)
{
    const ssk_format format = format_of(_i, 4, 2);
    ssk_format other = format_of(SSK_SCHEME_QAM, 4, 3);
    other.block_symbols = 100;
    other.pilot_ratio = 4;
    ssk_mean errors[2] = {{0}, {0}};
    for (int i = 0; i < 2; i++) {
        ssk_link *link = open_link((ssk_link_config){.fidelity = SSK_FIDELITY_BLOCK + i,
                                                     .nr = 3,
                                                     .fading = ssk_fading_defaults(),
                                                     .interference = SSK_INTERFERENCE_GAUSSIAN});
        for (uint64_t packet = 0; packet < 30000; packet++) {
            const ssk_signal interferer = {.format = &other,
                                           .bytes = 64,
                                           .snr_lin = 12,
                                           .start = 40.3,
                                           .sender = 1,
                                           .id = packet};
            const ssk_reception reception = {.frame = {.format = &format,
                                                       .bytes = 96,
                                                       .snr_lin = _i % 2 ? 35 : 100,
                                                       .id = packet},
                                             .interferers = &interferer,
                                             .interferer_count = 1};
            ssk_outcome outcome;
            ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
            ssk_mean_add(&errors[i], fmin(3, (double)outcome.bit_errors));
        }
        ssk_link_destroy(link);
    }
    ck_that(errors[0].mean > 0.02);
    ck_near(errors[0].mean, errors[1].mean, 2 * M_SQRT2 * ssk_mean_half_width(&errors[1]));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_receiver_decodes_what_the_transmitter_sent, 0, 8);
    tcase_add_loop_test(tests, the_fidelity_decides_as_the_plain_receiver_does, 0, 6);
    tcase_add_loop_test(tests, an_interferer_lies_where_its_delay_puts_it, 0, 7);
    add_long_loop(tests, the_samples_have_the_requested_snr_and_estimate, 4, 4);
    add_long_loop(
        tests, the_filters_collect_the_interference_that_the_gaussian_approximation_assumes, 8, 6);
    add_long_loop(tests, an_interfering_set_counts_by_its_mean_pulse, 2, 2);
    add_long_loop(tests, interference_acts_stretch_by_stretch, 8, 3);
    add_long_loop(tests, block_agrees_with_symbol_under_faded_interferers, 4, 3);
}
