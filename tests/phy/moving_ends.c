/* A channel whose two ends both move, and the slow one of nodes at rest. */
#include "phy/links.h"

#include <ssk/core/array.h>

#include <complex.h>
#include <string.h>

#define SPEED_OF_LIGHT 299792458.0
#define AMBIENT_SPEED (3 / 3.6)

/* With no noise and one sample a symbol, a pilot's sample is the channel. */
static ssk_link *open_probe(size_t nr)
{
    return open_link((ssk_link_config){.fidelity = SSK_FIDELITY_WAVEFORM,
                                       .nr = nr,
                                       .samples_per_symbol = 1,
                                       .fading = ssk_fading_defaults()});
}

static ssk_samples pilots_of(ssk_link *link, uint64_t sender, size_t pilots, ssk_motion motion)
{
    const ssk_format format = format_of(SSK_SCHEME_QAM, 256, pilots);
    const ssk_reception reception = {
        .frame = {
            .format = &format, .bytes = 1, .snr_lin = 1e12, .sender = sender, .motion = motion}};
    ssk_outcome outcome;
    ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
    return ssk_link_samples(link);
}

static double complex channel_at(ssk_link *link, uint64_t sender, double sender_cycles,
                                 double receiver_cycles)
{
    const ssk_motion motion = {.continuous = true,
                               .cycles = sender_cycles + receiver_cycles,
                               .receiver_cycles = receiver_cycles};
    const ssk_sample h = pilots_of(link, sender, 1, motion).values[0];
    return h.re + I * h.im;
}

/* Over seeds, and along one link's time. The lags are each end's cycles, however it spent them. */
START_TEST(the_autocorrelation_is_a_product_of_two_j0)
{
    enum {
        TRIALS = 12000
    };
    static const double lags[][2] = {{0, 0},     {0, 0.25},    {0, 0.61},    {0.2, 0.2},
                                     {0.1, 0.3}, {0.61, 0.61}, {0.15, 0.61}, {1.12, 0.2}};
    ssk_link *link = open_probe(1);
    double complex sums[SSK_COUNT(lags)] = {0};
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        const uint64_t sender = _i ? 0 : trial;
        const double s = _i ? 41.37 * (double)trial : 0;
        const double r = _i ? 1e9 + 29.9 * (double)trial : 0;
        const double complex first = channel_at(link, sender, s, r);
        for (size_t i = 0; i < SSK_COUNT(lags); i++) {
            sums[i] += first * conj(channel_at(link, sender, s + lags[i][0], r + lags[i][1]));
        }
    }
    for (size_t i = 0; i < SSK_COUNT(lags); i++) {
        const double expected = j0(2 * M_PI * lags[i][0]) * j0(2 * M_PI * lags[i][1]);
        ck_near(creal(sums[i]) / TRIALS, expected,
                4 * sqrt((1 + expected * expected) / 2 / TRIALS));
        ck_near(cimag(sums[i]) / TRIALS, 0, 4 * sqrt(0.5 / TRIALS));
    }
    ssk_link_destroy(link);
}
END_TEST

/* A frame meets the channel that its integrals name, also across a window's edge, and from the
 * moment at which a receiver starts to move. Straight segments may miss it by 0.005. */
START_TEST(a_change_of_speed_does_not_break_the_channel)
{
    enum {
        PILOTS = 200
    };
    const double r = _i ? 20 : 0;
    const double s = 31.9 - r;
    ssk_link *link = open_probe(1);
    const ssk_motion motion = {.continuous = true,
                               .doppler = 1e-3,
                               .cycles = s + r,
                               .receiver_doppler = 4e-4,
                               .receiver_cycles = r};
    ssk_sample within[PILOTS];
    memcpy(within, pilots_of(link, 1, PILOTS, motion).values, sizeof within);
    for (int k = 0; k < PILOTS; k++) {
        const double complex h = channel_at(link, 1, s + 6e-4 * k, r + 4e-4 * k);
        ck_near(cabs(h - (within[k].re + I * within[k].im)), 0, 0.005);
        ck_that(k == 0 ||
                hypotf(within[k].re - within[k - 1].re, within[k].im - within[k - 1].im) < 0.02);
    }
    ssk_link_destroy(link);
}
END_TEST

/* The power of n paths has the Gamma law, far into its fades, although they share their rays'
 * angles. */
START_TEST(deep_fades_have_their_probability)
{
    enum {
        TRIALS = 60000
    };
    static const struct {
        size_t nr;
        double power;
    } fades[] = {{1, 0.004}, {4, 0.8}, {32, 20}};
    const size_t nr = fades[_i].nr;
    ssk_link *link = open_probe(nr);
    double count = 0;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        const ssk_motion motion = {.continuous = true,
                                   .doppler = 6.7e-6,
                                   .cycles = 7.25 * (double)trial,
                                   .receiver_cycles = _i ? 2.1 * (double)trial : 0};
        const ssk_samples samples = pilots_of(link, 0, 1, motion);
        double power = 0;
        for (size_t r = 0; r < nr; r++) {
            power += pow(hypotf(samples.values[r * samples.length].re,
                                samples.values[r * samples.length].im),
                         2);
        }
        count += power < fades[_i].power;
    }
    double expected = 1;
    for (size_t k = 0; k < nr; k++) {
        expected -= exp((double)k * log(fades[_i].power) - fades[_i].power - lgamma((double)k + 1));
    }
    ck_near(count / TRIALS, expected, 4 * sqrt(expected / TRIALS));
    ssk_link_destroy(link);
}
END_TEST

/* Over 20 cycles, the mean power has the variance of the mean of J0^2 J0^2 over all pairs of times.
 * Too few rays give more: 23 would give 1.5 and 2 times as much. */
START_TEST(a_long_frame_has_the_diversity_of_its_cycles)
{
    enum {
        TRIALS = 1500,
        PILOTS = 400
    };
    const double fr = _i ? 0.025 : 0;
    const double fs = 0.05 - fr;
    ssk_link *link = open_probe(1);
    double variance = 0;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        const ssk_motion motion = {.continuous = true,
                                   .doppler = fs + fr,
                                   .cycles = 0.37 * (double)trial,
                                   .receiver_doppler = fr};
        const ssk_sample *h = pilots_of(link, trial, PILOTS, motion).values;
        double power = 0;
        for (size_t k = 0; k < PILOTS; k++) {
            power += (h[k].re * h[k].re + h[k].im * h[k].im) / PILOTS;
        }
        variance += (power - 1) * (power - 1) / TRIALS;
    }
    double expected = 0;
    for (int lag = 1 - PILOTS; lag < PILOTS; lag++) {
        expected += pow(j0(2 * M_PI * fs * lag) * j0(2 * M_PI * fr * lag) / PILOTS, 2) *
                    (PILOTS - abs(lag));
    }
    ck_near(variance / expected, 1, 4 * sqrt(2.5 / TRIALS) + 0.1);
    ssk_link_destroy(link);
}
END_TEST

/* A link keeps the rays of many senders. More of them come, and come back, than it has room for. */
START_TEST(the_channel_does_not_depend_on_what_was_read_before)
{
    ssk_link *busy = open_probe(1);
    ssk_stream stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){0});
    for (int i = 0; i < 40000; i++) {
        const uint64_t sender = ssk_stream_below(&stream, 6000);
        const double s = 70 * ssk_stream_uniform(&stream);
        const double r = (double)ssk_stream_below(&stream, 2);
        const double complex h = channel_at(busy, sender, s, r);
        if (i % 100 == 0) {
            ssk_link *fresh = open_probe(1);
            ck_that(h == channel_at(fresh, sender, s, r));
            ssk_link_destroy(fresh);
        }
    }
    ssk_link_destroy(busy);
}
END_TEST

/* Each row at `block`, with either end the faster, and at `symbol`. */
START_TEST(frame_error_rates_follow_both_speeds)
{
    const table rows = REFERENCE("speeds.csv");
    const size_t row = (size_t)_i % 4;
    const bool qam = table_is(&rows, row, "scheme", "qam");
    ssk_format format =
        format_of(qam ? SSK_SCHEME_QAM : SSK_SCHEME_SSK,
                  (size_t)table_number(&rows, row, qam ? "order" : "nt"), pilots_in(&rows, row));
    format.block_symbols = 256;
    ssk_measure_config config =
        link_of(format, (size_t)table_number(&rows, row, "nr"), table_number(&rows, row, "snr"),
                (size_t)table_number(&rows, row, "bytes"), 20000);
    const double per_speed = table_number(&rows, row, "frequency_hz") / SPEED_OF_LIGHT / 1e6;
    const double faster = per_speed * fmax(table_number(&rows, row, "sender_speed"), AMBIENT_SPEED);
    const double slower = per_speed * table_number(&rows, row, "receiver_speed");
    config.motion = (ssk_motion){.continuous = true,
                                 .doppler = faster + slower,
                                 .cycles = 100,
                                 .receiver_doppler = _i / 4 == 1 ? faster : slower,
                                 .receiver_cycles = 40};
    const ssk_measurement result =
        measure(config, _i < 8 ? SSK_FIDELITY_BLOCK : SSK_FIDELITY_SYMBOL);
    ck_near(result.per.value, table_number(&rows, row, "frame_error_rate"),
            4 * hypot(error_of(result.per), table_number(&rows, row, "stderr")));
}
END_TEST

START_TEST(all_fidelities_agree_under_an_interferer)
{
    ssk_measure_config config = link_of(format_of(SSK_SCHEME_SSK, 2, 2), 2, 22, 16, 8000);
    config.format.block_symbols = 64;
    config.link.estimator = _i ? SSK_ESTIMATOR_LMMSE : SSK_ESTIMATOR_LS;
    config.motion = (ssk_motion){.continuous = true, .doppler = 8e-4, .receiver_doppler = 3e-4};
    config.has_interferer = true;
    config.sir_db = 12;
    config.interferer_offset = 10.3;
    const ssk_measurement block = measure(config, SSK_FIDELITY_BLOCK);
    ck_agree(block.per, measure(config, SSK_FIDELITY_SYMBOL).per);
    ck_agree(block.per, measure(config, SSK_FIDELITY_WAVEFORM).per);
    config.packets = 500;
    expect_same_counts_everywhere(config, SSK_FIDELITY_BLOCK);
}
END_TEST

START_TEST(a_receiver_cannot_move_more_than_both_ends)
{
    static const ssk_motion motions[] = {{true, 1e-3, 0, 2e-3, 0},
                                         {true, 1e-3, 0, -1e-4, 0},
                                         {true, 1e-3, 0, NAN, 0},
                                         {true, 1e-3, 0, 0, INFINITY}};
    ssk_measure_config config = link_of(format_of(SSK_SCHEME_SSK, 2, 2), 2, 22, 16, 1);
    config.motion = motions[_i];
    ssk_measurement result;
    ck_that(ssk_measure(&config, &result, &test_error) == SSK_INVALID);
    ck_that(strstr(test_error.message, _i < 3 ? "receiver_doppler" : "receiver_cycles"));
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, the_autocorrelation_is_a_product_of_two_j0, 2, 2);
    tcase_add_loop_test(tests, a_change_of_speed_does_not_break_the_channel, 0, 2);
    add_long_loop(tests, deep_fades_have_their_probability, 3, 3);
    add_long_loop(tests, a_long_frame_has_the_diversity_of_its_cycles, 2, 2);
    tcase_add_test(tests, the_channel_does_not_depend_on_what_was_read_before);
    add_long_loop(tests, frame_error_rates_follow_both_speeds, 12, 5);
    add_long_loop(tests, all_fidelities_agree_under_an_interferer, 2, 2);
    tcase_add_loop_test(tests, a_receiver_cannot_move_more_than_both_ends, 0, 4);
}
