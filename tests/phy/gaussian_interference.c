/* Signals that count as noise, against BPSK's closed forms. Of rectangular pulses that are f of a
 * symbol late, a filter collects the share f^2 + (1 - f)^2. */
#include "phy/links.h"

#include <ssk/phy/pulse.h>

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
        .format = &other, .bytes = 900, .snr_lin = 4, .start = -7.5, .sender = 1};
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
    const double inr[] = {12.0 / 4, 6, 12 * 0.902823 / 2};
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

/* The mean of head^2 + tail^2 over the filters and the pulses sent, by the midpoint rule. */
static double integrated_share(ssk_pulse filter_family, size_t filters, ssk_pulse sent_family,
                               size_t sent, double delay)
{
    enum {
        STEPS = 1000
    };
    ssk_pulses *w = NULL;
    ssk_pulses *v = NULL;
    ck_ok(ssk_pulses_create(filter_family, filters, &w, &test_error));
    ck_ok(ssk_pulses_create(sent_family, sent, &v, &test_error));
    double sum = 0;
    for (size_t pair = 0; pair < filters * sent; pair++) {
        double parts[2] = {0};
        for (int i = 0; i < STEPS; i++) {
            const double time = (i + 0.5) / STEPS;
            const int is_tail = time < delay;
            parts[is_tail] += ssk_pulses_value(w, pair / sent, time - 0.5) *
                              ssk_pulses_value(v, pair % sent, time - delay + is_tail - 0.5) /
                              STEPS;
        }
        sum += parts[0] * parts[0] + parts[1] * parts[1];
    }
    ssk_pulses_destroy(w);
    ssk_pulses_destroy(v);
    return sum / (double)(filters * sent);
}

static ssk_format with_pulses(ssk_pulse family, size_t count)
{
    ssk_format format = count > 1 ? format_of(SSK_SCHEME_TOSD, count, 1) : bpsk(1);
    format.pulse = family;
    return format;
}

/* Every pair of pulse sets. The interferer covers the whole frame. */
START_TEST(an_interferer_counts_by_its_true_delay)
{
    static const struct {
        ssk_pulse family;
        size_t count;
    } sets[] = {{SSK_PULSE_PROLATE, 1},       {SSK_PULSE_RECTANGULAR, 1}, {SSK_PULSE_HALF_SINE, 1},
                {SSK_PULSE_RAISED_COSINE, 1}, {SSK_PULSE_HERMITE, 1},     {SSK_PULSE_HERMITE, 4},
                {SSK_PULSE_PROLATE, 4}};
    static const double delays[] = {0, 0.013, 0.21, 0.5, 0.83};
    const int ours = _i / 7;
    const int theirs = _i % 7;
    const ssk_format format = with_pulses(sets[ours].family, sets[ours].count);
    const ssk_format other = with_pulses(sets[theirs].family, sets[theirs].count);
    ssk_link *link = open_link(ssk_link_defaults());
    for (size_t i = 0; i < 5; i++) {
        const ssk_signal interferer = {
            .format = &other, .bytes = 100, .snr_lin = 50, .start = delays[i] - 3, .sender = 1};
        const ssk_reception reception = {.frame = {.format = &format, .bytes = 4, .snr_lin = 100},
                                         .interferers = &interferer,
                                         .interferer_count = 1};
        double sinr_lin = 0;
        ck_ok(ssk_link_sinr(link, &reception, &sinr_lin, &test_error));
        const double share = integrated_share(sets[ours].family, sets[ours].count,
                                              sets[theirs].family, sets[theirs].count, delays[i]);
        ck_near((100 / sinr_lin - 1) / 50, share, 2e-3 * share + 1e-5);
    }
    ssk_link_destroy(link);
}
END_TEST

/* The ratio g of two Rayleigh powers has the density s / (g + s)^2 at the SIR s, and 128 bits are
 * all right with (1 - Q(sqrt(2 g)))^128. Under `abep` the noise does not fade. */
START_TEST(an_aligned_interferer_counts_whole)
{
    ssk_measure_config config =
        link_of(format_of(SSK_SCHEME_QAM, 2, SSK_PERFECT), 1, 80, 16, 40000);
    config.link.interference = SSK_INTERFERENCE_GAUSSIAN;
    config.has_interferer = true;
    config.sir_db = 15;
    const double sir = ssk_db_to_lin(15);
    double per = 0;
    for (int i = 0; i < 3000; i++) {
        const double g = (i + 0.5) / 100;
        per += (1 - pow(1 - erfc(sqrt(g)) / 2, 128)) * sir / pow(g + sir, 2) / 100;
    }
    ck_share(measure(config, SSK_FIDELITY_BLOCK).per.value, per, 40000);
    ck_share(measure(config, SSK_FIDELITY_ABEP).ber.value, (1 - sqrt(sir / (1 + sir))) / 2,
             40000 * 128.0);
}
END_TEST

/* 2/3 of a background of 6 makes the noise 5 times as strong, beside white noise of 3. */
START_TEST(a_background_adds_to_the_noise)
{
    const ssk_format format = bpsk(SSK_PERFECT);
    const ssk_signal white = {.snr_lin = 3, .length = 80};
    ssk_reception reception = {.frame = {.format = &format, .bytes = 10, .snr_lin = 16},
                               .interferers = &white,
                               .interferer_count = 1,
                               .background_lin = 6};
    const ssk_link_config config = {.fidelity = _i, .nr = 1, .fading = {.model = SSK_FADING_NONE}};
    ck_share(wrong_share(config, reception, 3000).mean, erfc(sqrt(2)) / 2, 3000 * 80.0);
    ssk_link *link = open_link(config);
    double sinr_lin = 0;
    ck_ok(ssk_link_sinr(link, &reception, &sinr_lin, &test_error));
    ck_near(sinr_lin, 2, 1e-4);
    reception.background_lin = -1;
    ck_that(ssk_link_sinr(link, &reception, &sinr_lin, &test_error) == SSK_INVALID);
    ssk_link_destroy(link);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, an_interferer_counts_by_its_true_delay, 49, 4);
    tcase_add_test(tests, an_aligned_interferer_counts_whole);
    tcase_add_loop_test(tests, a_background_adds_to_the_noise, 0, 4);
    tcase_add_loop_test(tests, each_antenna_gets_the_power_of_its_own_paths, 0, 4);
    add_long_loop(tests, pilots_meet_the_mean_of_the_noise_over_them, 4, 3);
    tcase_add_loop_test(tests, the_sinr_weights_a_signal_by_its_overlap_in_time_and_frequency, 0,
                        3);
}
