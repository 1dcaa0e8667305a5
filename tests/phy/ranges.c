/* Every public function of the PHY, with each member or argument out of range. */
#include "phy/links.h"

#include <ssk/phy/format_queries.h>
#include <ssk/phy/pulse.h>

#include <stddef.h>

typedef struct bad_value {
    size_t offset;
    char type; /* z for size_t, e for an enum, d for double. */
    double value;
    const char *words;
} bad_value;

#define AT(member) offsetof(ssk_measure_config, member)

/* As a size, -1 is SIZE_MAX. */
static const bad_value bad_formats[] = {
    {AT(format.scheme), 'e', 99, "unknown scheme"},
    {AT(format.scheme), 'e', -1, "unknown scheme"},
    {AT(format.mapping), 'e', 2, "mapping"},
    {AT(format.pulse), 'e', 5, "unknown pulse"},
    {AT(format.pilot_sequence), 'e', 2, "pilot_sequence"},
    {AT(format.nt), 'z', 0, "nt must"},
    {AT(format.nt), 'z', 3, "nt must"},
    {AT(format.nt), 'z', 2048, "nt must"},
    {AT(format.pilots), 'z', -1, "pilots"},
    {AT(format.preamble_symbols), 'z', -1, "preamble"},
    {AT(format.pilot_ratio), 'd', 0, "pilot_ratio"},
    {AT(format.pilot_ratio), 'd', NAN, "pilot_ratio"},
    {AT(format.pilot_ratio), 'd', INFINITY, "pilot_ratio"},
};

/* Of a Rician channel. */
static const bad_value bad_channels[] = {
    {AT(link.nr), 'z', 0, "nr must"},
    {AT(link.nr), 'z', -1, "nr must"},
    {AT(link.fading.model), 'e', 6, "unknown channel.fading.model"},
    {AT(link.fading.model), 'e', SSK_FADING_SAMPLES, "needs channels"},
    {AT(link.fading.rice_k), 'd', -1, "rice_k"},
    {AT(link.fading.rice_k), 'd', NAN, "rice_k"},
    {AT(link.fading.rho_tx), 'd', 1.5, "rho_tx"},
    {AT(link.fading.rho_rx), 'd', NAN, "rho_rx"},
    {AT(link.fading.departure_deg), 'd', INFINITY, "departure_angle"},
    {AT(link.fading.arrival_deg), 'd', NAN, "arrival_angle"},
    {AT(link.fading.angles), 'e', 3, "unknown channel.fading.angles"},
    {AT(link.fading.spacing), 'd', NAN, "antenna_spacing"},
};

/* Of a waveform link under Doppler. */
static const bad_value bad_measurements[] = {
    {AT(link.fidelity), 'e', 99, "unknown fidelity"},
    {AT(link.samples_per_symbol), 'z', -1, "samples_per_symbol"},
    {AT(link.fading.model), 'e', SSK_FADING_MGF, "MGF"},
    {AT(link.fading.model), 'e', SSK_FADING_NAKAGAMI, "doppler is defined"},
    {AT(bytes), 'z', 0, "bytes"},
    {AT(bytes), 'z', -1, "bytes"},
    {AT(bytes), 'z', SSK_MAX_BYTES, "limit"},
    {AT(snr_db), 'd', NAN, "SNR"},
    {AT(snr_db), 'd', 301, "SNR"},
    {AT(motion.doppler), 'd', -1, "doppler"},
    {AT(motion.doppler), 'd', 0.06, "doppler"},
    {AT(motion.doppler), 'd', NAN, "doppler"},
    {AT(motion.cycles), 'd', INFINITY, "cycles"},
    {AT(link.interference), 'e', 2, "unknown interference"},
    {AT(sir_db), 'd', NAN, "SIR"},
    {AT(interferer_offset), 'd', INFINITY, "offset"},
    {AT(packets), 'z', 0, "a packet"},
    {AT(precision), 'd', -1, "precision"},
    {AT(precision), 'd', NAN, "precision"},
    {AT(sampling), 'e', 3, "unknown sampling"},
    {AT(sampling), 'e', SSK_SAMPLING_IMPORTANCE, "importance"},
};

static void spoil(void *object, const bad_value *bad)
{
    const size_t size = bad->type == 'z' ? (size_t)(int64_t)bad->value : 0;
    const int choice = bad->type == 'e' ? (int)bad->value : 0;
    char *at = (char *)object + bad->offset;
    if (bad->type == 'z') {
        memcpy(at, &size, sizeof size);
    } else if (bad->type == 'e') {
        memcpy(at, &choice, sizeof choice);
    } else {
        memcpy(at, &bad->value, sizeof bad->value);
    }
}

static void expect_no_measurement(const ssk_measure_config *config, const char *words)
{
    ssk_sampling sampling = SSK_SAMPLING_AUTO;
    ssk_measurement measurement;
    ck_refused(ssk_measure_check(config, &sampling, &test_error), words);
    ck_refused(ssk_measure(config, &measurement, &test_error), words);
}

START_TEST(a_bad_format_is_refused_everywhere)
{
    const char *words = bad_formats[_i].words;
    ssk_measure_config config = ssk_measure_defaults();
    spoil(&config, &bad_formats[_i]);
    const ssk_format *format = &config.format;
    expect_no_measurement(&config, words);
    ssk_analysis *analysis = NULL;
    ssk_transmitter *transmitter = NULL;
    ssk_receiver *receiver = NULL;
    double number = 0;
    ck_refused(ssk_format_check(format, &test_error), words);
    ck_refused(ssk_format_bandwidth(format, &number, &test_error), words);
    ck_refused(ssk_analysis_create(format, 2, &config.link.fading, &analysis, &test_error), words);
    ck_refused(ssk_transmitter_create(format, 16, &transmitter, &test_error), words);
    ck_refused(ssk_receiver_create(format, 16, 2, &receiver, &test_error), words);
    ck_that(!analysis && !transmitter && !receiver);

    const ssk_format good = ssk_format_defaults();
    const ssk_signal interferer = {.format = format, .bytes = 8, .snr_lin = 1};
    const ssk_reception reception = {.frame = {.format = &good, .bytes = 8, .snr_lin = 1},
                                     .interferers = &interferer,
                                     .interferer_count = 1};
    ssk_link *link = open_link(config.link);
    ck_refused(ssk_link_prepare(link, format, 8, &test_error), words);
    ck_refused(ssk_link_sinr(link, &reception, &number, &test_error), words);
    ssk_link_destroy(link);

    /* These have no error to give. */
    ck_that(ssk_format_layout(format, 8).symbols == 0);
    ck_that(isnan(ssk_level_offset_db(format, SSK_LEVEL_EB_N0)));
    ck_that(ssk_default_samples_per_symbol(format) == 16);
    ck_that(!ssk_scheme_reads(format->scheme, SSK_PARAMETER_ORDER));
    ck_that(!ssk_fading_hides_antennas(&config.link.fading, format));
}
END_TEST

START_TEST(a_bad_channel_is_refused_everywhere)
{
    const char *words = bad_channels[_i].words;
    ssk_measure_config config = ssk_measure_defaults();
    config.link.fading.model = SSK_FADING_RICIAN;
    spoil(&config, &bad_channels[_i]);
    expect_no_measurement(&config, words);
    ssk_analysis *analysis = NULL;
    ck_refused(check_fading(&config.link.fading, config.link.nr, 4, &test_error), words);
    ck_refused(ssk_analysis_create(&config.format, config.link.nr, &config.link.fading, &analysis,
                                   &test_error),
               words);
}
END_TEST

START_TEST(the_check_approves_only_what_can_be_measured)
{
    ssk_measure_config config = ssk_measure_defaults();
    config.link.fidelity = SSK_FIDELITY_WAVEFORM;
    config.motion = (ssk_motion){.continuous = true, .doppler = 1e-3};
    config.packets = 1;
    config.has_interferer = true;
    config.jobs = _i % 2 ? 0 : SIZE_MAX;
    ck_that(measure(config, SSK_FIDELITY_WAVEFORM).packets == 1);
    spoil(&config, &bad_measurements[_i]);
    expect_no_measurement(&config, bad_measurements[_i].words);
}
END_TEST

#define OF_SIGNAL(member) offsetof(ssk_signal, member)

static const bad_value bad_signals[] = {
    {OF_SIGNAL(bytes), 'z', 0, "bytes"},
    {OF_SIGNAL(snr_lin), 'd', -1, "snr_lin"},
    {OF_SIGNAL(snr_lin), 'd', INFINITY, "finite"},
    {OF_SIGNAL(start), 'd', NAN, ""},
    {OF_SIGNAL(length), 'd', NAN, "finite"},
    {OF_SIGNAL(band_low), 'd', -INFINITY, "finite"},
    {OF_SIGNAL(band_high), 'd', NAN, "finite"},
    {OF_SIGNAL(motion.doppler), 'd', 1, "doppler"},
    {OF_SIGNAL(motion.cycles), 'd', NAN, "cycles"},
};

/* As the wanted frame and as an interferer. The link serves on afterwards. */
START_TEST(a_bad_signal_is_refused)
{
    const ssk_format format = ssk_format_defaults();
    const ssk_signal good = {
        .format = &format, .bytes = 8, .snr_lin = 1e9, .motion = {.continuous = true}};
    ssk_signal bad = good;
    spoil(&bad, &bad_signals[_i]);
    for (ssk_fidelity fidelity = SSK_FIDELITY_BLOCK; fidelity <= SSK_FIDELITY_WAVEFORM;
         fidelity++) {
        ssk_link *link = open_link(
            (ssk_link_config){.fidelity = fidelity, .nr = 2, .fading = ssk_fading_defaults()});
        ssk_outcome outcome = {0};
        ssk_reception reception = {.frame = bad};
        ck_refused(ssk_link_receive(link, &reception, &outcome, &test_error),
                   bad_signals[_i].words);
        reception = (ssk_reception){.frame = good, .interferer_count = 1};
        ck_refused(ssk_link_receive(link, &reception, &outcome, &test_error), "no list");
        reception.interferers = &bad;
        ck_refused(ssk_link_receive(link, &reception, &outcome, &test_error),
                   bad_signals[_i].words);
        reception.interferer_count = 0;
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        ck_that(outcome.bit_errors == 0);
        ssk_link_destroy(link);
    }
}
END_TEST

START_TEST(numbers_out_of_range_give_an_error_or_nan)
{
    const ssk_format format = ssk_format_defaults();
    const ssk_fading fading = ssk_fading_defaults();
    ssk_analysis *analysis = NULL;
    ssk_abep abep;
    double snr_db = 0;
    ck_ok(ssk_analysis_create(&format, 2, &fading, &analysis, &test_error));
    ck_refused(ssk_analysis_abep(analysis, NAN, &abep, &test_error), "SNR");
    ck_refused(ssk_analysis_required(analysis, NAN, &snr_db, &test_error), "target");
    ck_refused(ssk_analysis_required(analysis, 0.5, &snr_db, &test_error), "target");
    ssk_analysis_destroy(analysis);
    ck_refused(ssk_fading_check_doppler(&(ssk_fading){.model = 9}, &test_error), "unknown");
    ck_that(ssk_format_layout(&format, 0).symbols == 0);
    ck_that(ssk_format_layout(&format, SIZE_MAX).symbols == 0);
    ck_that(isnan(ssk_level_offset_db(&format, 3)));

    ssk_pulses *pulses = NULL;
    ck_refused(ssk_pulses_create(SSK_PULSE_PROLATE, 0, &pulses, &test_error), "1 to");
    ck_ok(ssk_pulses_create(_i, 1, &pulses, &test_error));
    const double answers[] = {
        ssk_pulses_value(pulses, 1, 0),
        ssk_pulses_value(pulses, SSK_ALL_PULSES, 0),
        ssk_pulses_value(pulses, 0, NAN),
        ssk_pulses_density(pulses, 1, 0),
        ssk_pulses_density(pulses, 0, INFINITY),
        ssk_pulses_power_bandwidth(pulses, 1, 0.5),
        ssk_pulses_power_bandwidth(pulses, 0, 2),
        ssk_pulses_power_bandwidth(pulses, 0, NAN),
        ssk_pulses_density_bandwidth(pulses, 1, 30),
        ssk_pulses_density_bandwidth(pulses, 0, -3),
        ssk_pulses_share(pulses, NAN, 1),
    };
    for (size_t i = 0; i < SSK_COUNT(answers); i++) {
        ck_that(isnan(answers[i]));
    }
    ck_near(ssk_pulses_share(pulses, -INFINITY, INFINITY), 1, 1e-12);
    ssk_pulses_destroy(pulses);

    ssk_transmitter *transmitter = NULL;
    ssk_receiver *receiver = NULL;
    const uint8_t data = 0;
    ck_refused(ssk_transmitter_create(&format, 0, &transmitter, &test_error), "samples_per_symbol");
    ck_refused(ssk_receiver_create(&format, 4, 0, &receiver, &test_error), "nr from");
    ck_ok(ssk_transmitter_create(&format, 4, &transmitter, &test_error));
    ck_refused(ssk_transmitter_send(transmitter, &data, 0, (ssk_samples){0}, &test_error), "bytes");
    ck_refused(
        ssk_transmitter_send(transmitter, &data, 1, (ssk_samples){NULL, 4, 999}, &test_error),
        "NULL");
    ssk_transmitter_destroy(transmitter);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_bad_format_is_refused_everywhere, 0, SSK_COUNT(bad_formats));
    tcase_add_loop_test(tests, a_bad_channel_is_refused_everywhere, 0, SSK_COUNT(bad_channels));
    tcase_add_loop_test(tests, the_check_approves_only_what_can_be_measured, 0,
                        SSK_COUNT(bad_measurements));
    tcase_add_loop_test(tests, a_bad_signal_is_refused, 0, SSK_COUNT(bad_signals));
    tcase_add_loop_test(tests, numbers_out_of_range_give_an_error_or_nan, 0, SSK_PULSE_HERMITE + 1);
}
