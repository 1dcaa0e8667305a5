/* Links under interference, against reference values and theory. */
#include "phy/links.h"

#include <ssk/phy/format_queries.h>

#define ROWS 9
#define REFERENCE_PACKETS 40000.0

static ssk_measure_config reference_link(const table *rows, size_t i, uint64_t packets)
{
    const ssk_scheme scheme = index_of(ssk_scheme_names, table_text(rows, i, "scheme"));
    const double size =
        table_number(rows, i, ssk_scheme_reads(scheme, SSK_PARAMETER_ORDER) ? "order" : "nt");
    ssk_format format = format_of(scheme, (size_t)size, pilots_in(rows, i));
    format.block_symbols = (size_t)table_number(rows, i, "block_symbols");
    format.pulse = index_of(ssk_pulse_names, table_text(rows, i, "pulse"));
    format.pilot_sequence =
        index_of(ssk_pilot_sequence_names, table_text(rows, i, "pilot_sequence"));
    ssk_measure_config config =
        link_of(format, (size_t)table_number(rows, i, "nr"), table_number(rows, i, "snr"),
                (size_t)table_number(rows, i, "bytes"), packets);
    config.has_interferer = true;
    config.sir_db = table_number(rows, i, "sir");
    config.interferer_offset = table_number(rows, i, "interferer_offset");
    return config;
}

START_TEST(block_symbol_and_waveform_give_the_reference)
{
    const table rows = REFERENCE("interference.csv");
    ck_that(rows.rows == ROWS);
    for (ssk_fidelity fidelity = SSK_FIDELITY_BLOCK; fidelity <= SSK_FIDELITY_WAVEFORM;
         fidelity++) {
        const uint64_t packets = fidelity == SSK_FIDELITY_WAVEFORM ? 15000 : 60000;
        const ssk_measurement result = measure(reference_link(&rows, _i, packets), fidelity);
        const double combined = 4 * sqrt(1 + REFERENCE_PACKETS / (double)packets);
        ck_near(result.per.value, table_number(&rows, _i, "per"),
                combined * table_number(&rows, _i, "per_stderr"));
        ck_near(result.ber.value, table_number(&rows, _i, "ber"),
                combined * table_number(&rows, _i, "ber_stderr"));
    }
}
END_TEST

static double q_function(double x)
{
    return erfc(x / M_SQRT2) / 2;
}

static ssk_measure_config unfaded_bpsk(size_t pilots, double snr_db, size_t bytes, uint64_t packets)
{
    ssk_measure_config config =
        link_of(format_of(SSK_SCHEME_QAM, 2, pilots), 1, snr_db, bytes, packets);
    config.format.pulse = SSK_PULSE_RECTANGULAR;
    config.link.samples_per_symbol = 4;
    config.link.fading.model = SSK_FADING_NONE;
    config.has_interferer = true;
    return config;
}

/* With rectangular pulses, an interferer of amplitude a and carrier phase p that is a quarter of a
 * symbol late adds a cos p (3/4 u[k] + 1/4 u[k-1]). Errors are rare enough for `block` to thin. */
START_TEST(an_unfaded_interferer_has_a_uniform_carrier_phase)
{
    enum {
        PHASES = 200
    };
    const double snr_db = 11;
    const ssk_fidelity fidelity = SSK_FIDELITY_BLOCK + _i;
    ssk_measure_config config = unfaded_bpsk(SSK_PERFECT, snr_db, 200, _i < 2 ? 40000 : 10000);
    config.sir_db = 9;
    config.interferer_offset = 0.25;
    const double scale = sqrt(2 * ssk_db_to_lin(snr_db));
    double ber = 0;
    for (int i = 0; i < PHASES; i++) {
        const double a = sqrt(ssk_db_to_lin(-config.sir_db)) * cos(2 * M_PI * (i + 0.5) / PHASES);
        ber += (q_function(scale * (1 + a)) + q_function(scale * (1 + a / 2))) / 2 / PHASES;
    }
    const ssk_measurement result = measure(config, fidelity);
    ck_near(result.ber.value, ber, 4 * error_of(result.ber));
    ck_that(error_of(result.ber) < 0.04 * ber);
}
END_TEST

/* As noise, and half a symbol late, it adds half its power. */
START_TEST(the_gaussian_approximation_adds_its_mean_power_to_the_noise)
{
    ssk_measure_config config = unfaded_bpsk(SSK_PERFECT, 11, 200, 5000);
    config.sir_db = 9;
    config.link.interference = SSK_INTERFERENCE_GAUSSIAN;
    config.interferer_offset = -0.5;
    const double sinr = 1 / (ssk_db_to_lin(-11) + 0.5 * ssk_db_to_lin(-9));
    ck_share(measure(config, _i).ber.value, q_function(sqrt(2 * sinr)), 5000 * 1600.0);
}
END_TEST

static double wrong_share(ssk_link_config config, ssk_reception reception, ssk_signal interferer,
                          uint64_t packets)
{
    ssk_link *link = open_link(config);
    double wrong = 0;
    reception.interferers = &interferer;
    reception.interferer_count = 1;
    for (uint64_t packet = 0; packet < packets; packet++) {
        ssk_outcome outcome;
        reception.frame.id = interferer.id = packet;
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        wrong += (double)outcome.bit_errors;
    }
    ssk_link_destroy(link);
    return wrong / (double)packets / (8 * (double)reception.frame.bytes);
}

/* The whole wanted frame lies under the interferer's pilots, which have four times its data's
 * energy. As noise they add 4 * 1/2 of its power; exactly, a constant of twice its amplitude. */
START_TEST(an_interferer_sends_its_pilots_at_its_pilot_ratio)
{
    enum {
        PACKETS = 8000,
        PHASES = 200
    };
    const bool gaussian = _i < 3;
    ssk_measure_config config = unfaded_bpsk(SSK_PERFECT, 10, 20, 0);
    config.link.fidelity = gaussian ? _i : _i - 2;
    config.link.interference = gaussian ? SSK_INTERFERENCE_GAUSSIAN : SSK_INTERFERENCE_EXACT;
    ssk_format other = config.format;
    other.pilots = 500;
    other.pilot_ratio = 4;
    other.preamble_symbols = 9;
    const ssk_signal interferer = {
        .format = &other, .bytes = 1, .snr_lin = 0.5, .start = -20.5, .sender = 1};
    double ber = gaussian ? q_function(sqrt(2 * 10 / (1 + 4 * 0.5 / 2))) : 0;
    double squares = 0;
    for (int i = 0; i < PHASES && !gaussian; i++) {
        const double a = 2 * sqrt(0.05) * cos(2 * M_PI * (i + 0.5) / PHASES);
        const double given_phase =
            (q_function(sqrt(20) * (1 + a)) + q_function(sqrt(20) * (1 - a))) / 2;
        ber += given_phase / PHASES;
        squares += given_phase * given_phase / PHASES;
    }
    const double variance = ber / 160 + (gaussian ? 0 : squares - ber * ber);
    ck_near(wrong_share(config.link, ssk_measure_packet(&config, 0), interferer, PACKETS), ber,
            4 * sqrt(variance / PACKETS));
}
END_TEST

/* An aligned interferer lies on the pilots alone, and there is no noise. Its channel adds to the
 * estimate, whole if the pilots are shared. BPSK then errs with (1 - correlation) / 2. Random
 * pilots, on either side, leave a share S of its power, where 4 S is |the sum of two QPSK
 * points|^2: 0, 2 or 4. */
START_TEST(shared_pilots_contaminate_fully_and_random_ones_average_out)
{
    enum {
        PACKETS = 40000
    };
    ssk_measure_config config = link_of(format_of(SSK_SCHEME_QAM, 2, 2), 1, 90, 1, 0);
    config.link.fidelity = SSK_FIDELITY_BLOCK + _i / 4;
    config.format.pilot_sequence = _i % 2;
    ssk_format other = config.format;
    other.pilot_sequence = _i / 2 % 2;
    other.order = 256;
    /* Its one data symbol falls on our first, so that bit is left out. */
    ssk_signal interferer = {.format = &other, .bytes = 1, .snr_lin = 1e9, .sender = 1};
    ssk_link *link = open_link(config.link);
    double lost = 0;
    for (uint64_t packet = 0; packet < PACKETS; packet++) {
        uint8_t wrong = 0;
        ssk_reception reception = ssk_measure_packet(&config, 0);
        ssk_outcome outcome;
        reception.frame.id = interferer.id = packet;
        reception.interferers = &interferer;
        reception.interferer_count = 1;
        reception.wrong_bits = &wrong;
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        lost += wrong & 1;
    }
    ssk_link_destroy(link);
    const double whole = (1 - 1 / sqrt(2)) / 2;
    const double half = (1 - 1 / sqrt(1.5)) / 2;
    ck_share(lost / PACKETS, _i % 4 ? whole / 4 + half / 2 : whole, PACKETS);
}
END_TEST

/* Long blocks at a high SINR, so that `block` thins, under interferers of other formats that start
 * and end within the frame. */
START_TEST(block_agrees_with_symbol_where_it_thins)
{
    enum {
        PACKETS = 12000
    };
    ssk_format format = format_of(_i % 4, 4, 3);
    format.pilot_sequence = _i % 2;
    const ssk_format others[] = {format_of((_i + 1) % 4, 4, 1), format_of((_i + 2) % 4, 8, 5)};
    /* Alamouti is thinned only in longer segments. */
    const ssk_motion motion = {.continuous = _i >= 4, .doppler = _i == 7 ? 5e-6 : 2e-5};
    const double snr_lin = (double[]){200, 30, 70, 30}[_i % 4];
    ssk_mean errors[2] = {{0}, {0}};
    for (int i = 0; i < 2; i++) {
        ssk_link *link = open_link((ssk_link_config){
            .fidelity = SSK_FIDELITY_BLOCK + i, .nr = 2, .fading = ssk_fading_defaults()});
        for (uint64_t packet = 0; packet < PACKETS; packet++) {
            const ssk_signal interferers[] = {{.format = &others[0],
                                               .bytes = 200,
                                               .snr_lin = 1.5,
                                               .start = -300.6,
                                               .sender = 3 * packet + 1,
                                               .motion = motion},
                                              {.format = &others[1],
                                               .bytes = 300,
                                               .snr_lin = 2.5,
                                               .start = 399.2,
                                               .sender = 3 * packet + 2,
                                               .motion = motion}};
            const ssk_reception reception = {.frame = {.format = &format,
                                                       .bytes = 250,
                                                       .snr_lin = snr_lin,
                                                       .sender = 3 * packet,
                                                       .motion = motion},
                                             .interferers = interferers,
                                             .interferer_count = 2};
            ssk_outcome outcome;
            ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
            ssk_mean_add(&errors[i], fmin(3, (double)outcome.bit_errors));
        }
        ssk_link_destroy(link);
    }
    ck_that(errors[1].mean > 0.05);
    ck_near(errors[0].mean, errors[1].mean, 2 * M_SQRT2 * ssk_mean_half_width(&errors[1]));
}
END_TEST

START_TEST(threads_and_kernels_change_nothing)
{
    ssk_measure_config config = link_of(format_of(_i % 4, _i < 4 ? 4 : 32, 2), 2, 20, 75, 600);
    const bool thins = _i == 1 || _i == 2;
    config.format.block_symbols = thins ? SSK_ONE_BLOCK : 50;
    config.format.pilot_sequence = SSK_PILOTS_RANDOM;
    config.motion = (ssk_motion){.continuous = _i % 3 == 0, .doppler = 1e-3};
    config.has_interferer = true;
    config.sir_db = thins ? 13 : 3;
    config.interferer_offset = -13.7;
    const ssk_measurement first = measure(config, SSK_FIDELITY_BLOCK);
    ck_that(first.bit_errors > 0);
    for (ssk_simd simd = SSK_SIMD_SCALAR; simd <= SSK_SIMD_AVX512 && ssk_simd_available(simd);
         simd++) {
        setenv("SSK_SIMD", ssk_simd_names[simd], 1);
        config.jobs = 3;
        ck_that(measure(config, SSK_FIDELITY_BLOCK).bit_errors == first.bit_errors);
    }
}
END_TEST

START_TEST(the_public_receiver_takes_the_random_pilots_off)
{
    const uint8_t data[] = "Pilots";
    ssk_format format = format_of(SSK_SCHEME_QAM, 16, 40);
    format.pilot_sequence = SSK_PILOTS_RANDOM;
    ssk_sample values[40 + 2 * sizeof data];
    const ssk_samples samples = {values, 1, SSK_COUNT(values)};
    ssk_transmitter *transmitter = NULL;
    ssk_receiver *receiver = NULL;
    ck_ok(ssk_transmitter_create(&format, 1, &transmitter, &test_error));
    ck_ok(ssk_receiver_create(&format, 1, 1, &receiver, &test_error));
    ssk_transmitter_select_pilots(transmitter, (ssk_seed){1, 2}, 3, 4);
    ck_ok(ssk_transmitter_send(transmitter, data, sizeof data, samples, &test_error));
    uint8_t decoded[sizeof data];
    ssk_complex channel;
    ck_ok(ssk_receiver_decode(receiver, samples, &channel, decoded, sizeof data, &test_error));
    ck_that(hypot(channel.re, channel.im) < 4 / sqrt(40));
    ssk_receiver_select_pilots(receiver, (ssk_seed){1, 2}, 3, 4);
    ck_ok(ssk_receiver_decode(receiver, samples, &channel, decoded, sizeof data, &test_error));
    ck_near(channel.re, 1, 1e-6);
    ck_that(memcmp(decoded, data, sizeof data) == 0);
    ssk_transmitter_destroy(transmitter);
    ssk_receiver_destroy(receiver);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, block_symbol_and_waveform_give_the_reference, ROWS, 8);
    add_long_loop(tests, an_unfaded_interferer_has_a_uniform_carrier_phase, 3, 3);
    tcase_add_loop_test(tests, the_gaussian_approximation_adds_its_mean_power_to_the_noise, 0, 3);
    tcase_add_loop_test(tests, an_interferer_sends_its_pilots_at_its_pilot_ratio, 0, 6);
    add_long_loop(tests, shared_pilots_contaminate_fully_and_random_ones_average_out, 12, 5);
    add_long_loop(tests, block_agrees_with_symbol_where_it_thins, 8, 7);
    tcase_add_loop_test(tests, threads_and_kernels_change_nothing, 0, 8);
    tcase_add_test(tests, the_public_receiver_takes_the_random_pilots_off);
}
